import { present } from "../../model/collections.js";
import { isVectorRole, type Parameter, VECTOR_ROLES, type VectorRole } from "../../model/definitions.js";
import { bitsOf, ELEMENT_TYPES, type ElementType } from "../../model/element-types.js";
import { type Instance, resolveType } from "../../model/library.js";
import { vectorKindOf } from "../../model/signature.js";

/**
 * How a JavaScript value is held. `i32`, `u32`, `f32` and `f64` each hold a `number`, exactly; `i64` and `u64` hold a
 * `bigint`.
 */
export type NumberType = "i32" | "u32" | "f32" | "f64";
export type BigIntType = "i64" | "u64";
export type ScalarType = "bool" | NumberType | BigIntType;
export type VectorType = `${VectorRole}<${ElementType}>`;
export type Type = ScalarType | VectorType;

export interface VectorParts {
  readonly role: VectorRole;
  readonly element: ElementType;
}

const VECTOR_PARTS = new Map<string, VectorParts>(
  VECTOR_ROLES.flatMap((role) =>
    ELEMENT_TYPES.map((element) => [vectorKindOf(role)(element), { role, element }] as const),
  ),
);

export function isVectorType(type: Type): type is VectorType {
  return VECTOR_PARTS.has(type);
}

export function vectorParts(type: VectorType): VectorParts {
  return present(VECTOR_PARTS.get(type), type);
}

export function isNumberType(type: Type): type is NumberType {
  return type === "i32" || type === "u32" || type === "f32" || type === "f64";
}

export function isFloatType(type: Type): type is "f32" | "f64" {
  return type === "f32" || type === "f64";
}

export function isBigIntType(type: Type): type is BigIntType {
  return type === "i64" || type === "u64";
}

/** Elements narrower than 32 bits are held extended, according to their sign. */
export function scalarTypeOf(element: ElementType): NumberType | BigIntType {
  return element === "i8" || element === "u8" || element === "i16" || element === "u16" ? "i32" : element;
}

export function bytesOf(element: ElementType): number {
  return bitsOf(element) / 8;
}

/** The type of a primitive's parameter or result. An array gives the type of its items. */
export function typeOfSlot(instance: Instance, { role, of }: Pick<Parameter, "role" | "of">): Type {
  if (isVectorRole(role)) return vectorKindOf(role)(resolveType(instance, of));
  if (role === "element" || role === "array") return scalarTypeOf(resolveType(instance, of));
  return role === "boolean" ? "bool" : "i32";
}
