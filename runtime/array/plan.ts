import type { Fold, Signature } from "./declaration.js";
import type { Dispatcher } from "./function.js";

export type Implementation = (dispatcher: Dispatcher, args: readonly unknown[], options: unknown) => unknown;

/** How to carry out a function: the general way, and what the quick way for its kind needs to know. */
export interface Plan {
  readonly general: Implementation;
  readonly arity: number;
  /** Which arguments may be arrays, with the first in bit 0. */
  readonly arrays: number;
  /** Element-wise: which of those show the element type, and which may be arrays in the `uniform` kernels, if any. */
  readonly leads?: number;
  readonly uniformArrays?: number | undefined;
  /** Of a function that gives one value. One that gives a position has no start. */
  readonly start?: Fold["start"] | undefined;
  readonly finish?: Fold["finish"] | undefined;
  /** Its result is rounded, so a long array is reduced in the same parts with threads and without. */
  readonly isAlwaysCut?: boolean;
  /**
   * Of one that gives an array: the room for that, or 0 if the arguments do not agree. It is given the length of the
   * first argument, and the second argument or its length.
   */
  readonly roomFor?: (length: number, second: unknown) => number;
  /** Its kernel gives how much of that room it filled. */
  readonly counts?: boolean;
}

export function bitsWhere<T>(items: readonly T[], test: (item: T) => boolean): number {
  return items.reduce((bits, item, position) => bits | (Number(test(item)) << position), 0);
}

export function planFor({ params }: Signature, rest: Omit<Plan, "arity" | "arrays">): Plan {
  const roles = Object.values(params);
  return { arity: roles.length, arrays: bitsWhere(roles, (role) => /array|mask|bits/.test(role)), ...rest };
}
