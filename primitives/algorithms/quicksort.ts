import type { ArrayOf, int, Mask, Simd, UnsignedInteger, Vec } from "lanesmith/simd";
import { upTo } from "./conversions.js";
import { radixSort } from "./radix-sort.js";

// A quicksort for wide vectors. Each partition moves a range to the same place in the other half of the array. Short
// ranges are sorted in registers, and stored in the first half.

/** How many vectors are sorted in registers. */
const NETWORK = 8;
const POWERS = [1, 2, 4, 8, 16, 32, 64];

/** Where the ranges that wait are kept in `counts`, after the tables of the radix sort. */
const STACK = 6 * 2048;

/** Orders each lane with the one whose number differs by the bits of `distance`. The lane that has `bit` takes the greater. */
function exchanged<T extends UnsignedInteger>(V: Simd<T>, v: Vec<T>, distance: int, bit: int): Vec<T> {
  const U = V.Unsigned;
  const other = V.permute(v, U.xor(U.iota(), U.fromInt(distance)));
  return V.select(V.equal(V.and(V.iota(), V.fromInt(bit)), V.zero()), V.min(v, other), V.max(v, other));
}

/** Batcher's bitonic network, over the lanes of one vector after another. */
function sortedVectors<T extends UnsignedInteger>(V: Simd<T>, given: readonly Vec<T>[]): readonly Vec<T>[] {
  const vectors = [...given];
  const order = (distance: int, bit: int): void => {
    for (const k of upTo(given.length)) {
      if (bit < V.lanes) vectors[k] = exchanged(V, vectors[k], distance, bit);
      else if (((k * V.lanes) & bit) === 0) {
        const partner = k ^ Math.floor(distance / V.lanes);
        const other = distance === bit ? vectors[partner] : V.reverse(vectors[partner]);
        // The greater half stays reversed, which leaves it as bitonic as it was.
        vectors[partner] = V.max(vectors[k], other);
        vectors[k] = V.min(vectors[k], other);
      }
    }
  };
  for (const run of POWERS) {
    if (run < given.length * V.lanes) {
      order(2 * run - 1, run);
      for (const divisor of POWERS) if (divisor < run) order(run / (2 * divisor), run / (2 * divisor));
    }
  }
  return vectors;
}

function sortInRegisters<T extends UnsignedInteger>(
  V: Simd<T>,
  keys: ArrayOf<T>,
  from: int,
  to: int,
  length: int,
  count: int,
): void {
  const used = (k: int): Mask<T> => V.firstN(length - k * V.lanes);
  const given = upTo(count).map((k) =>
    V.select(used(k), V.load(used(k), keys, from + k * V.lanes), V.splat(V.maxValue)),
  );
  sortedVectors(V, given).forEach((v, k) => void V.store(used(k), keys, to + k * V.lanes, v));
}

/** Moves the keys below the pivot to the start of the range at `to`, and the others to its end. Gives how many are below. */
function partition<T extends UnsignedInteger>(
  V: Simd<T>,
  keys: ArrayOf<T>,
  from: int,
  to: int,
  length: int,
  pivot: Vec<T>,
): int {
  let low: int = to;
  let high: int = to + length;
  let i = 0;
  // While two vectors are left, whole ones can be stored: what they have too many is overwritten later.
  for (; i + 2 * V.lanes <= length; i += V.lanes) {
    const v = V.load(keys, from + i);
    const isBelow = V.lessThan(v, pivot);
    const count = V.count(isBelow);
    V.store(keys, low, V.compress(isBelow, v));
    V.store(keys, high - V.lanes, V.reverse(V.compress(V.not(isBelow), v)));
    low += count;
    high -= V.lanes - count;
  }
  for (; i < length; i += V.lanes) {
    const used = V.firstN(length - i);
    const v = V.load(used, keys, from + i);
    const isAbove = V.and(used, V.greaterEqual(v, pivot));
    low += V.compressStore(V.and(used, V.lessThan(v, pivot)), keys, low, v);
    high -= V.count(isAbove);
    V.compressStore(isAbove, keys, high, v);
  }
  return low - to;
}

/** In every lane: the median of the medians of three vectors from across the range. */
function pivotOf<T extends UnsignedInteger>(V: Simd<T>, keys: ArrayOf<T>, from: int, length: int): Vec<T> {
  const [p, q, r] = [length >> 3, length >> 1, length - (length >> 3) - V.lanes].map((i) => V.load(keys, from + i));
  const medians = V.max(V.min(p, q), V.min(V.max(p, q), r));
  return V.broadcastLane(sortedVectors(V, [medians])[0], V.lanes / 2);
}

/** Sorts the first half of `keys`. A range that has been split too often goes to the radix sort, so no input takes long. */
export function quicksort<T extends UnsignedInteger>(V: Simd<T>, keys: ArrayOf<T>, counts: Int32Array): void {
  const half: int = keys.length >> 1;
  let top: int = STACK;
  const push = (from: int, length: int, splits: int): void => {
    [counts[top], counts[top + 1], counts[top + 2]] = [from, length, splits];
    top += 3;
  };
  const bringHome = (from: int, length: int): void => {
    if (from < half) return;
    for (let i = 0; i < length; i += V.lanes) {
      const used = V.firstN(length - i);
      V.store(used, keys, from - half + i, V.load(used, keys, from + i));
    }
  };
  push(0, half, 40 - Math.clz32(half));
  while (top > STACK) {
    top -= 3;
    const [from, length, splits] = [counts[top], counts[top + 1], counts[top + 2]];
    const home: int = from < half ? from : from - half;
    const to: int = from < half ? from + half : home;
    if (length <= (NETWORK / 2) * V.lanes) sortInRegisters(V, keys, from, home, length, NETWORK / 2);
    else if (length <= NETWORK * V.lanes) sortInRegisters(V, keys, from, home, length, NETWORK);
    else if (splits === 0)
      bringHome(
        radixSort(V, keys, counts, [from, to, length], () => {}),
        length,
      );
    else {
      const pivot = pivotOf(V, keys, from, length);
      const below = partition(V, keys, from, to, length, pivot);
      if (below > 0) {
        push(to + below, length - below, splits - 1);
        push(to, below, splits - 1);
      } else if (V.extract(pivot, 0) === V.maxValue) bringHome(from, length);
      else {
        // The pivot is the least key, so those that equal it are done.
        const equal = partition(V, keys, from, to, length, V.add(pivot, V.fromInt(1)));
        bringHome(to, equal);
        push(to + equal, length - equal, splits - 1);
      }
    }
  }
}
