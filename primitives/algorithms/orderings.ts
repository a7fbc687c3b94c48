import { type ArrayOf, i32, type int, type Simd, type UnsignedInteger, type Vec } from "lanesmith/simd";
import type { ArrayFunction } from "../../runtime/array/declaration.js";
import { mapAll } from "./loops.js";
import { quicksort } from "./quicksort.js";
import { radixSort } from "./radix-sort.js";

// Elements are sorted as keys: unsigned integers of their width that are in the same order.

/** Turns the bits of elements into keys, or back. Every NaN gets one key, which is the last. */
function recode<T extends UnsignedInteger>(
  V: Simd<T>,
  bits: ArrayOf<T>,
  isSigned: boolean,
  isFloat: boolean,
  descends: boolean,
  isBack: boolean,
): void {
  const top = V.shiftLeft(V.fromInt(1), V.bits - 1);
  const [sign, reversal] = [V.and(top, V.fromInt(isSigned ? -1 : 0)), V.fromInt(descends ? -1 : 0)];
  const each = (f: (x: Vec<T>) => Vec<T>): void => mapAll(V, bits, [bits], (read) => f(read(bits)), false);
  if (V.bits < 32 || !isFloat) {
    each((x) => V.xor(x, V.xor(sign, reversal)));
    return;
  }
  // The greater the magnitude of a negative float, the less it is.
  const flipped = (x: Vec<T>): Vec<T> => V.xor(x, V.zeroUnless(V.greaterEqual(x, top), V.not(top)));
  const infinity = V.bits === 32 ? V.shiftLeft(V.fromInt(0xff), 23) : V.shiftLeft(V.fromInt(0x7ff), 52);
  const nan = V.or(infinity, V.shiftRight(infinity, 1));
  const tidied = (x: Vec<T>): Vec<T> => V.select(V.greaterThan(V.andNot(x, top), infinity), nan, x);
  if (isBack) each((key) => flipped(V.xor(key, V.xor(top, reversal))));
  else each((x) => V.xor(flipped(tidied(x)), V.xor(top, reversal)));
}

/** Sorts the first half of `keys`, and gives where they now begin. */
function sortKeys<T extends UnsignedInteger>(V: Simd<T>, keys: ArrayOf<T>, counts: Int32Array): int {
  const half = keys.length >> 1;
  // With fewer lanes, or keys of one or two digits, counting is the quicker.
  if (V.bits < 32 || V.lanes < 8 || V.lanes > 16) return radixSort(V, keys, counts, [0, half, half], () => {});
  quicksort(V, keys, counts);
  return 0;
}

/** The elements in ascending order, as a typed array sorts them: −0 comes before +0, and NaN last. */
export const sort: ArrayFunction = {
  kind: "sorting",
  params: { a: "array" },
  kernels: { main: { unsigned: sortKeys }, keys: { unsigned: recode } },
};

/** Sorts the first `length` keys along with their indexes, and gives where they now begin. */
function sortPairs<T extends UnsignedInteger>(
  V: Simd<T>,
  keys: ArrayOf<T>,
  indexes: Int32Array,
  counts: Int32Array,
  length: int,
): int {
  return radixSort(V, keys, counts, [0, keys.length >> 1, length], (to, from) => {
    indexes[to] = indexes[from];
  });
}

/**
 * Gives indexes, from `first` on, to the keys from `start` to `end`. Unless `bar` is negative, it drops those that are not
 * below the key there. Gives the new end.
 */
function admit<T extends UnsignedInteger>(
  V: Simd<T>,
  keys: ArrayOf<T>,
  indexes: Int32Array,
  start: int,
  end: int,
  first: int,
  bar: int,
): int {
  if (bar < 0) {
    for (let i = start; i < end; i++) indexes[i] = first + i - start;
    return end;
  }
  const limit = keys[bar];
  let count: int = start;
  let i = start;
  while (i < end) {
    while (V.lanes > 1 && i + V.lanes <= end && V.none(V.lessThan(V.load(keys, i), V.splat(limit)))) i += V.lanes;
    const stop = Math.min(i + V.lanes, end);
    for (; i < stop; i++) {
      if (keys[i] >= limit) continue;
      keys[count] = keys[i];
      indexes[count++] = first + i - start;
    }
  }
  return count;
}

/** The indexes that would sort the elements. Equal elements keep their order. */
export const argSort: ArrayFunction = {
  kind: "ranking",
  params: { a: "array" },
  kernels: { main: { unsigned: sortPairs }, keys: { unsigned: recode }, admit: { unsigned: admit } },
};

/** The `k` greatest elements and their indexes, greatest first. NaN is the greatest, and equal elements keep their order. */
export const topK: ArrayFunction = {
  kind: "ranking",
  params: { a: "array", k: "count" },
  kernels: { main: { unsigned: sortPairs }, keys: { unsigned: recode }, admit: { unsigned: admit } },
};

/** Gives the position of the first index that is outside `a`, and then writes nothing, or else −1. */
function gatherAll<T extends UnsignedInteger>(_: Simd<T>, out: ArrayOf<T>, a: ArrayOf<T>, indexes: Int32Array): int {
  const [zero, length] = [i32.zero(), i32.splat(a.length)];
  const isOutside = (v: Vec<"i32">): boolean => i32.any(i32.or(i32.lessThan(v, zero), i32.greaterEqual(v, length)));
  let i = 0;
  while (i32.lanes > 1 && i + i32.lanes <= indexes.length && !isOutside(i32.load(indexes, i))) i += i32.lanes;
  for (; i < indexes.length; i++) if (indexes[i] < 0 || indexes[i] >= a.length) return i;
  for (let k = 0; k < indexes.length; k++) out[k] = a[indexes[k]];
  return -1;
}

/** The elements at the indexes, each of which is from 0 to one less than their number. */
export const take: ArrayFunction = {
  kind: "gathering",
  params: { a: "array", indexes: "indexes" },
  kernels: { main: { unsigned: gatherAll } },
};
