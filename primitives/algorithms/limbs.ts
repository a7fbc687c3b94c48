import { type ArrayOf, i64, type int, type Simd, u64, type Vec } from "lanesmith/simd";
import { requireSameLength } from "./accumulate.js";
import type { Long } from "./columns.js";

// Exact sums for 64-bit integers. Each 32 bits of a term are added up on their own, in a limb that has room for the
// carries, and the caller joins the four limbs into a bigint.

/** `term` gives the low and the high 64 bits of each lane's term, and 0 for elements of 0. */
function addLimbs<T extends Long, H extends Long>(
  V: Simd<T>,
  length: int,
  limbs: BigInt64Array,
  High: Simd<H>,
  term: (read: (array: ArrayOf<T>) => Vec<T>) => readonly [Vec<"u64">, Vec<H>],
): void {
  const lowHalf = u64.splat(0xffffffffn);
  let [s0, s1, s2, s3] = [u64.zero(), u64.zero(), u64.zero(), High.zero()];
  const add = (read: (array: ArrayOf<T>) => Vec<T>): void => {
    const [low, high] = term(read);
    s0 = u64.add(s0, u64.and(low, lowHalf));
    s1 = u64.add(s1, u64.shiftRight(low, 32));
    s2 = u64.add(s2, u64.and(High.reinterpret(high, u64), lowHalf));
    s3 = High.add(s3, High.shiftRight(high, 32));
  };
  let i = 0;
  for (; i + V.lanes <= length; i += V.lanes) add((array) => V.load(array, i));
  // A masked load takes far more code in WebAssembly.
  if (V.lanes === 2 && i < length) add((array) => V.insert(V.zero(), 0, array[i]));
  if (V.lanes > 2 && i < length) add((array) => V.load(V.firstN(length - i), array, i));
  limbs[0] = u64.reduceAdd(s0);
  limbs[1] = u64.reduceAdd(s1);
  limbs[2] = u64.reduceAdd(s2);
  limbs[3] = i64.reduceAdd(High.reinterpret(s3, i64));
}

function productOf<T extends Long>(V: Simd<T>, x: Vec<T>, y: Vec<T>): readonly [Vec<"u64">, Vec<T>] {
  return [V.reinterpret(V.mul(x, y), u64), V.mulHigh(x, y)];
}

export function sumLimbs<T extends Long>(V: Simd<T>, a: ArrayOf<T>, limbs: BigInt64Array): void {
  addLimbs(V, a.length, limbs, V, (read) => {
    const x = read(a);
    return [V.reinterpret(x, u64), V.isSigned ? V.shiftRight(x, 63) : V.zero()];
  });
}

export function dotLimbs<T extends Long>(V: Simd<T>, a: ArrayOf<T>, b: ArrayOf<T>, limbs: BigInt64Array): void {
  requireSameLength(a, b);
  addLimbs(V, a.length, limbs, V, (read) => productOf(V, read(a), read(b)));
}

export function squaredDistanceLimbs<T extends Long>(
  V: Simd<T>,
  a: ArrayOf<T>,
  b: ArrayOf<T>,
  limbs: BigInt64Array,
): void {
  requireSameLength(a, b);
  addLimbs(V, a.length, limbs, u64, (read) => {
    const gap = V.reinterpret(V.absDiff(read(a), read(b)), u64);
    return productOf(u64, gap, gap);
  });
}
