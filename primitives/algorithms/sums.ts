import {
  type ArrayOf,
  type ElementOf,
  type ElementType,
  type Float,
  f64,
  type Integer,
  type int,
  type Mask,
  type Simd,
  u8,
  u16,
  u64,
  type Vec,
} from "lanesmith/simd";
import type { ArrayFunction } from "../../runtime/array/declaration.js";
import { accumulate, CHUNK, type Read, requireSameLength } from "./accumulate.js";
import { countColumnBits } from "./bit-columns.js";
import {
  addSingles,
  anyAt,
  areSingles,
  type Block,
  COUNTS,
  foldColumns,
  foldElements,
  foldLanes,
  isLast,
  type Long,
  ones,
  PLANE,
} from "./columns.js";
import { sumLimbs } from "./limbs.js";

// Long arrays arrive in blocks, so a sum takes the total so far.

type Byte = "i8" | "u8";
type Short = "i16" | "u16";
type Word = "i32" | "u32";

export function totalOf<T extends ElementType>(V: Simd<T>): (p: Vec<T>, q: Vec<T>) => number {
  return (p, q) => Number(V.reduceAdd(V.add(p, q)));
}

/** The same, for lanes that may be close to their limits. */
function wideTotalOf<T extends Byte | Short>(V: Simd<T>): (p: Vec<T>, q: Vec<T>) => number {
  return (p, q) => totalOf(V.Wide)(V.sumPairs(p), V.sumPairs(q));
}

function sumFloats<T extends Float>(V: Simd<T>, a: ArrayOf<T>, total: number): number {
  const step = (sum: Vec<T>, read: Read<T>): Vec<T> => V.add(sum, read(a, 0));
  return accumulate(V, a.length, total, CHUNK, true, (i) => a[i], V, step, totalOf(V));
}

function sumBytes<T extends Byte>(V: Simd<T>, a: ArrayOf<T>, total: number): number {
  const W = V.Wide;
  const term = (i: int): number => a[i];
  return accumulate(
    V,
    a.length,
    total,
    128,
    true,
    term,
    W,
    (sum, read) => W.add(sum, V.sumPairs(read(a, 0))),
    wideTotalOf(W),
  );
}

function sumShorts<T extends Short>(V: Simd<T>, a: ArrayOf<T>, total: number): number {
  const W = V.Wide;
  return accumulate(
    V,
    a.length,
    total,
    CHUNK,
    true,
    (i) => a[i],
    W,
    (sum, read) => W.add(sum, V.sumPairs(read(a, 0))),
    totalOf(W),
  );
}

function sumWords<T extends Word>(V: Simd<T>, a: ArrayOf<T>, total: number): number {
  const W = V.Wide;
  const both = (v: Vec<T>) => W.add(V.widenLow(v), V.widenHigh(v));
  return accumulate(
    V,
    a.length,
    total,
    CHUNK,
    true,
    (i) => a[i],
    W,
    (sum, read) => W.add(sum, both(read(a, 0))),
    totalOf(W),
  );
}

function sumColumns<T extends Float>(V: Simd<T>, state: Float64Array, a: ArrayOf<T>, ...block: Block): void {
  foldColumns(
    V,
    state,
    block,
    [0],
    ([total], read) => [f64.add(total, read(a))],
    (index, column) => areSingles(V, a) && addSingles(state, a, block[4], index, column),
  );
}

function sumLongColumns<T extends Long>(V: Simd<T>, state: ArrayOf<T>, a: ArrayOf<T>, ...block: Block): void {
  foldElements(V, state, block, [V.zero()], ([total], read) => [V.add(total, read(a))]);
}

/** The halves of the elements are added apart, which is exact for two million rows. */
function sumHalvesOfColumns<T extends Long>(V: Simd<T>, state: Float64Array, a: ArrayOf<T>, ...block: Block): void {
  foldLanes(
    f64,
    state,
    block,
    [0, PLANE, COUNTS].map((place) => [place, f64.zero()] as const),
    (array: ArrayOf<T>, index) => anyAt(V, array, index),
    ([high, low, count], read) => {
      const x = read(a);
      const [top, bottom] = [V.shiftRight(x, 32), V.and(x, V.splat(0xffffffffn))].map((v) => V.convert(v, f64));
      return [f64.add(high, top), f64.add(low, bottom), f64.add(count, 1)];
    },
  );
  if (isLast(block)) for (let i = 0; i < block[0]; i++) state[i] = state[i] * 2 ** 32 + state[PLANE + i];
}

/** The sum of the elements. Integers do not wrap. 0 for an empty array. */
export const sum: ArrayFunction = {
  kind: "fold",
  params: { a: "array" },
  start: 0,
  givesBigInt: true,
  join: (p, q) => p + q,
  kernels: {
    main: { floats: sumFloats, ints8: sumBytes, ints16: sumShorts, ints32: sumWords },
    limbs: { ints64: sumLimbs },
    columns: { floats: sumColumns, ints64: sumLongColumns },
  },
};

/** The arithmetic mean. NaN for an empty array. */
export const mean: ArrayFunction = {
  kind: "fold",
  params: { a: "array" },
  start: 0,
  finish: (total, count) => total / count,
  join: (p, q) => p + q,
  kernels: {
    main: { floats: sumFloats, ints8: sumBytes, ints16: sumShorts, ints32: sumWords },
    limbs: { ints64: sumLimbs },
    columns: { floats: sumColumns, ints64: sumHalvesOfColumns },
  },
};

/** The number of bits that are set in what `join` makes of `a` and the row of `b` that begins at `row`. */
export function countBits<T extends Integer>(
  V: Simd<T>,
  a: ArrayOf<T>,
  b: ArrayOf<T>,
  row: int,
  total: number,
  join: (x: Vec<T>, y: Vec<T>) => Vec<T>,
): number {
  const term = (i: int): number => Number(V.extract(V.popcount(join(V.splat(a[i]), V.splat(b[row + i]))), 0));
  // The wide targets count the bits of 64-bit lanes as quickly as those of bytes, and such counts need no widening.
  if (V.lanes * V.bits >= 256) {
    const add = (sum: Vec<"u64">, read: Read<T>): Vec<"u64"> =>
      u64.add(sum, u64.popcount(V.reinterpret(join(read(a, 0), read(b, row)), u64)));
    return accumulate(V, a.length, total, CHUNK, true, term, u64, add, totalOf(u64));
  }
  const step = (sum: Vec<"u16">, read: Read<T>): Vec<"u16"> =>
    u16.add(sum, u8.sumPairs(u8.popcount(V.reinterpret(join(read(a, 0), read(b, row)), u8))));
  return accumulate(V, a.length, total, CHUNK, true, term, u16, step, wideTotalOf(u16));
}

export function differingBits<T extends Integer>(
  V: Simd<T>,
  a: ArrayOf<T>,
  b: ArrayOf<T>,
  row: int,
  total: number,
): number {
  return countBits(V, a, b, row, total, (x, y) => V.xor(x, y));
}

function hammingOf<T extends Integer>(V: Simd<T>, a: ArrayOf<T>, b: ArrayOf<T>, total: number): number {
  requireSameLength(a, b);
  return differingBits(V, a, b, 0, total);
}

function hammingColumns<T extends Integer>(
  V: Simd<T>,
  state: Float64Array,
  a: ArrayOf<T>,
  b: ArrayOf<T>,
  ...block: Block
): void {
  countColumnBits(V, state, a, b, block, [(x, y) => V.xor(x, y)]);
}

/** The number of bits that differ. 0 for empty arrays. */
export const hamming: ArrayFunction = {
  kind: "fold",
  params: { a: "array", b: "array" },
  start: 0,
  join: (p, q) => p + q,
  kernels: { main: { ints: hammingOf }, columns: { ints: hammingColumns } },
};

export function countIf<T extends ElementType>(
  V: Simd<T>,
  a: ArrayOf<T>,
  total: number,
  holds: (x: ElementOf<T>) => boolean,
  test: (v: Vec<T>) => Mask<T>,
): number {
  const U = V.Unsigned;
  // A selected lane is −1. A byte counts up to 255, and two accumulators are added as bytes.
  return accumulate(
    V,
    a.length,
    total,
    508,
    false,
    (i) => (holds(a[i]) ? 1 : 0),
    U,
    (sum, read) => U.sub(sum, U.toVector(V.castMask(test(read(a, 0)), U))),
    (p, q) => (V.bits === 8 ? wideTotalOf(u8)(U.reinterpret(p, u8), U.reinterpret(q, u8)) : totalOf(U)(p, q)),
  );
}

/** A value as an element, and in every lane. */
export function splatted<T extends ElementType>(V: Simd<T>, value: ElementOf<T>): readonly [ElementOf<T>, Vec<T>] {
  const v = V.splat(value);
  return [V.extract(v, 0), v];
}

function countEqualIn<T extends ElementType>(V: Simd<T>, a: ArrayOf<T>, value: ElementOf<T>, total: number): number {
  const [element, wanted] = splatted(V, value);
  return countIf(
    V,
    a,
    total,
    (x) => x === element,
    (v) => V.equal(v, wanted),
  );
}

function countEqualColumns<T extends Float>(
  V: Simd<T>,
  state: Float64Array,
  a: ArrayOf<T>,
  value: number,
  ...block: Block
): void {
  foldColumns(V, state, block, [0], ([count], read) => [f64.add(count, ones(f64.equal(read(a), f64.splat(value))))]);
}

function countEqualLongColumns<T extends Long>(
  V: Simd<T>,
  state: ArrayOf<T>,
  a: ArrayOf<T>,
  value: ElementOf<T>,
  ...block: Block
): void {
  foldElements(V, state, block, [V.zero()], ([count], read) => [
    V.sub(count, V.toVector(V.equal(read(a), V.splat(value)))),
  ]);
}

/** How many elements equal the value. */
export const countEqual: ArrayFunction = {
  kind: "fold",
  params: { a: "array", value: "element" },
  start: 0,
  gives: "count",
  join: (p, q) => p + q,
  kernels: { main: { all: countEqualIn }, columns: { floats: countEqualColumns, ints64: countEqualLongColumns } },
};

export function countBetween<T extends ElementType>(
  V: Simd<T>,
  a: ArrayOf<T>,
  low: ElementOf<T>,
  high: ElementOf<T>,
  total: number,
): number {
  const [least, lows] = splatted(V, low);
  const [greatest, highs] = splatted(V, high);
  return countIf(
    V,
    a,
    total,
    (x) => least <= x && x <= greatest,
    (v) => V.between(v, lows, highs),
  );
}
