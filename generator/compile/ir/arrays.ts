import { ARRAY_CONSTRUCTORS, ELEMENT_TYPES } from "../../model/element-types.js";
import type { ArrayRef, Expression, Statement } from "./nodes.js";
import { forEachStatement } from "./walk.js";

/** A class of typed arrays. */
export type ArrayClass = Pick<ArrayRef, "element" | "isClamped">;

export function classNameOf({ element, isClamped }: ArrayClass): string {
  return isClamped ? Uint8ClampedArray.name : ARRAY_CONSTRUCTORS[element].name;
}

/** By their names. */
export const ARRAY_CLASSES: ReadonlyMap<string, ArrayClass> = new Map(
  [...ELEMENT_TYPES.map((element) => ({ element })), { element: "u8", isClamped: true } as const].map((type) => [
    classNameOf(type),
    type,
  ]),
);

/** The array that owns the memory: itself, unless it is a view. */
export function rootOf(array: ArrayRef): ArrayRef {
  return array.base ? rootOf(array.base) : array;
}

export function isParameter({ base, values, isLocal }: ArrayRef): boolean {
  return !base && !values && !isLocal;
}

export function addressOf(array: ArrayRef): Expression {
  return { kind: "address", type: "i64", array };
}

/** The arrays that the statements make. In a loop, each round makes them anew. */
export function arraysDeclaredIn(statements: readonly Statement[]): ReadonlySet<ArrayRef> {
  const arrays = new Set<ArrayRef>();
  forEachStatement(statements, (statement) => {
    if (statement.kind === "view" || statement.kind === "allocate") arrays.add(statement.array);
  });
  return arrays;
}
