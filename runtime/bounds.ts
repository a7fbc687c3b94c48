import type { int, TypedArray } from "./element-types.js";

/** An index that is not a 32-bit integer is outside every array, whatever lane offset is added to it. */
export function toIndex(value: number): int {
  return (value | 0) === value ? value | 0 : -(2 ** 31);
}

/**
 * Throws a `RangeError` unless the `count` elements from `start` are inside the array. A count of 0 always passes.
 * In a compiled kernel, later accesses that a check with a constant count covers are not checked again.
 */
export function checkRange(array: TypedArray, start: int, count: int): void {
  const [first, size] = [toIndex(start), count | 0];
  if (size === 0 || (size > 0 && first >= 0 && first + size <= array.length)) return;
  throw new RangeError(`An access of ${size} from index ${start} is outside an array of length ${array.length}.`);
}
