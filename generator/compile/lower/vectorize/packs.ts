import { present } from "../../../model/collections.js";
import { bitsOf, type ElementType, type Relation, relativeOf } from "../../../model/element-types.js";
import type { Expression } from "../../ir/nodes.js";
import { type Interval, isWithin, rangeOfElement } from "../../ir/ranges.js";
import { isVectorType, type VectorParts, vectorParts } from "../../ir/types.js";

/** One value in every lane, as vectors or masks of one type, lowest lanes first. Wider elements need more of them. */
export type Pack = readonly Expression[];

/** The code has no vector form. The message says what it does, after "it", and what to write instead. */
export class NoVectorForm extends Error {}

export const TOO_LONG = "is too long; split it into several loops";

function partsOf([first]: Pack): VectorParts {
  if (first && isVectorType(first.type)) return vectorParts(first.type);
  throw new Error("Internal error: a pack that holds no vectors.");
}

export const elementOf = (pack: Pack): ElementType => partsOf(pack).element;
export const isMask = (pack: Pack): boolean => partsOf(pack).role === "mask";

export function relative(element: ElementType, relation: Relation): ElementType {
  return present(relativeOf(element, relation), `the ${relation} type of ${element}`);
}

const INTEGER_LANES = ["i8", "u8", "i16", "u16", "i32", "u32"] as const;

export function holds(element: ElementType, range: Interval | undefined): boolean {
  const limits = rangeOfElement(element);
  return limits !== undefined && isWithin(range, limits);
}

/** The narrowest integer type of at least so many bits that holds the range. */
export function elementFor(range: Interval | undefined, leastBits: number): ElementType | undefined {
  return INTEGER_LANES.find((element) => bitsOf(element) >= leastBits && holds(element, range));
}

export function pairsOf(pack: Pack): readonly (readonly [Expression, Expression])[] {
  return pack.flatMap((low, position) =>
    position % 2 === 0 ? [[low, present(pack[position + 1], "a high half")]] : [],
  );
}
