import type { Type } from "../../compile/ir/types.js";

/** The names that `templates/c/kernel.h` has for what crosses between JavaScript and C. */
const BOUNDARY_TYPES: Readonly<Partial<Record<Type, BoundaryType>>> = {
  f64: "number",
  i32: "int",
  i64: "bigint",
  u64: "biguint",
  bool: "boolean",
};

export type BoundaryType = "number" | "int" | "bigint" | "biguint" | "boolean" | "void";

export function boundaryTypeOf(type: Type | undefined): BoundaryType {
  return (type && BOUNDARY_TYPES[type]) ?? "void";
}
