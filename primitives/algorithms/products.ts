import {
  type ArrayOf,
  type ElementType,
  type Float,
  f32,
  f64,
  type Integer,
  i8,
  i16,
  i32,
  i64,
  type int,
  type Simd,
  u8,
  u16,
  u32,
  u64,
  type Vec,
} from "lanesmith/simd";
import type { ArrayFunction } from "../../runtime/array/declaration.js";
import { accumulate, CHUNK, type Read, requireSameLength } from "./accumulate.js";
import { anyDoublesAt, type Block, foldColumns, foldElements, foldLanes, type Long } from "./columns.js";
import { scoreHalfRows } from "./half-floats.js";
import { dotLimbs, squaredDistanceLimbs } from "./limbs.js";
import { differingBits, hamming, totalOf } from "./sums.js";

// Dot products and distances, of two arrays or of one query and many rows.

/** The types whose sums are numbers. Those of 64-bit integers are in `limbs.ts`. */
export type Small = Exclude<ElementType, "i64" | "u64">;

/** Adds the products of the pairs of vectors that `pair` gives, in lanes wide enough for a chunk of them. */
function addProducts<T extends Small, U extends ElementType>(
  V: Simd<T>,
  length: number,
  total: number,
  term: (index: int) => number,
  Factor: Simd<U>,
  pair: (read: Read<T>) => readonly [Vec<U>, Vec<U>],
): number {
  const using = <F extends ElementType, S extends ElementType>(
    As: Simd<F>,
    Sum: Simd<S>,
    add: (sum: Vec<S>, x: Vec<F>, y: Vec<F>) => Vec<S>,
  ): number => {
    const step = (sum: Vec<S>, read: Read<T>): Vec<S> => {
      const [x, y] = pair(read);
      return add(sum, Factor.reinterpret(x, As), Factor.reinterpret(y, As));
    };
    return accumulate(V, length, total, CHUNK, true, term, Sum, step, totalOf(Sum), As.isFloat || As.bits === 8);
  };
  if (Factor.isFloat) {
    const result = using(Factor, Factor, (sum, x, y) => Factor.mulAdd(x, y, sum));
    // Products below the least normal `f32` lose their digits, which shows only in a sum this small.
    if (Factor.type !== "f32" || V.lanes === 1 || !(Math.abs(result) < length * 2 ** -126)) return result;
    let [sums, i] = [f64.zero(), 0];
    for (; i + V.lanes <= length; i += V.lanes) {
      const [x, y] = pair((array, start) => V.load(array, start + i));
      sums = addWordProducts(f32, sums, Factor.reinterpret(x, f32), Factor.reinterpret(y, f32));
    }
    let exact = total + f64.reduceAdd(sums);
    for (; i < length; i++) exact += term(i);
    return exact;
  }
  if (Factor.type === "i8") return using(i8, i32, (sum, x, y) => i32.add(sum, i8.dot(x, y)));
  if (Factor.type === "u8") return using(u8, u32, (sum, x, y) => u32.add(sum, u8.dot(x, y)));
  if (Factor.type === "i16") return using(i16, i64, (sum, x, y) => addShortProducts(i16, sum, x, y, i64));
  if (Factor.type === "u16") return using(u16, u64, (sum, x, y) => addShortProducts(u16, sum, x, y, u64));
  return Factor.isSigned
    ? using(i32, f64, (sum, x, y) => addWordProducts(i32, sum, x, y))
    : using(u32, f64, (sum, x, y) => addWordProducts(u32, sum, x, y));
}

function addShortProducts<T extends "i16" | "u16", S extends "i64" | "u64">(
  V: Simd<T>,
  sum: Vec<S>,
  x: Vec<T>,
  y: Vec<T>,
  Sum: Simd<S>,
): Vec<S> {
  const W = V.Wide;
  const [low, high] = [V.mulWidenLow(x, y), V.mulWidenHigh(x, y)];
  const [lows, highs] = [low, high].map((v) => Sum.add(W.widenLow(v, Sum), W.widenHigh(v, Sum)));
  return Sum.add(sum, Sum.add(lows, highs));
}

/** As in JavaScript, these are exact up to 2⁵³, and rounded beyond. */
function addWordProducts<T extends "i32" | "u32" | "f32">(
  V: Simd<T>,
  sum: Vec<"f64">,
  x: Vec<T>,
  y: Vec<T>,
): Vec<"f64"> {
  const [low, high] = [
    f64.mul(V.widenLow(x, f64), V.widenLow(y, f64)),
    f64.mul(V.widenHigh(x, f64), V.widenHigh(y, f64)),
  ];
  return f64.add(sum, f64.add(low, high));
}

/** Of `length` elements from `aRow` in `a`, and from `bRow` in `b`. */
export function dotAt<T extends Small>(
  V: Simd<T>,
  length: number,
  a: ArrayOf<T>,
  aRow: int,
  b: ArrayOf<T>,
  bRow: int,
  total: number,
): number {
  return addProducts(
    V,
    length,
    total,
    (i) => a[aRow + i] * b[bRow + i],
    V,
    (read) => [read(a, aRow), read(b, bRow)],
  );
}

function squaredDistanceAt<T extends Small>(V: Simd<T>, a: ArrayOf<T>, b: ArrayOf<T>, row: int, total: number): number {
  const term = (i: int): number => {
    const gap = a[i] - b[row + i];
    return gap * gap;
  };
  const twice = <U extends ElementType>(v: Vec<U>): readonly [Vec<U>, Vec<U>] => [v, v];
  if (V.isFloat) return addProducts(V, a.length, total, term, V, (read) => twice(V.sub(read(a, 0), read(b, row))));
  const U = V.Unsigned;
  return addProducts(V, a.length, total, term, U, (read) =>
    twice(V.reinterpret(V.absDiff(read(a, 0), read(b, row)), U)),
  );
}

function dotOf<T extends Small>(V: Simd<T>, a: ArrayOf<T>, b: ArrayOf<T>, total: number): number {
  requireSameLength(a, b);
  return dotAt(V, a.length, a, 0, b, 0, total);
}

/** It is not unrolled, since a bundle with only `dot` is to be small. */
function dotColumns<T extends Float>(
  V: Simd<T>,
  state: Float64Array,
  a: ArrayOf<T>,
  b: ArrayOf<T>,
  ...block: Block
): void {
  const load = (array: ArrayOf<T>, index: int): Vec<"f64"> => anyDoublesAt(V, array, index);
  foldLanes(f64, state, block, [[0, f64.zero()]], load, ([total], read) => [f64.add(total, f64.mul(read(a), read(b)))]);
}

function dotLongColumns<T extends Long>(
  V: Simd<T>,
  state: ArrayOf<T>,
  a: ArrayOf<T>,
  b: ArrayOf<T>,
  ...block: Block
): void {
  foldElements(V, state, block, [V.zero()], ([total], read) => [V.add(total, V.mul(read(a), read(b)))]);
}

/** The sum of the products of the elements. Integers do not wrap. 0 for empty arrays. */
export const dot: ArrayFunction = {
  kind: "fold",
  params: { a: "array", b: "array" },
  start: 0,
  givesBigInt: true,
  takesHalves: true,
  join: (p, q) => p + q,
  kernels: {
    main: { "floats ints8 ints16 ints32": dotOf },
    limbs: { ints64: dotLimbs },
    columns: { floats: dotColumns, ints64: dotLongColumns },
  },
};

function squaredDistanceOf<T extends Small>(V: Simd<T>, a: ArrayOf<T>, b: ArrayOf<T>, total: number): number {
  requireSameLength(a, b);
  return squaredDistanceAt(V, a, b, 0, total);
}

function squaredDistanceColumns<T extends Float>(
  V: Simd<T>,
  state: Float64Array,
  a: ArrayOf<T>,
  b: ArrayOf<T>,
  ...block: Block
): void {
  foldColumns(V, state, block, [0], ([total], read) => {
    const gap = f64.sub(read(a), read(b));
    return [f64.add(total, f64.mul(gap, gap))];
  });
}

function squaredDistanceLongColumns<T extends Long>(
  V: Simd<T>,
  state: ArrayOf<T>,
  a: ArrayOf<T>,
  b: ArrayOf<T>,
  ...block: Block
): void {
  foldElements(V, state, block, [V.zero()], ([total], read) => {
    const gap = V.sub(read(a), read(b));
    return [V.add(total, V.mul(gap, gap))];
  });
}

/** The sum of the squares of the differences. Integers do not wrap. 0 for empty arrays. */
export const squaredDistance: ArrayFunction = {
  kind: "fold",
  params: { a: "array", b: "array" },
  start: 0,
  givesBigInt: true,
  takesHalves: true,
  join: (p, q) => p + q,
  kernels: {
    main: { "floats ints8 ints16 ints32": squaredDistanceOf },
    limbs: { ints64: squaredDistanceLimbs },
    columns: { floats: squaredDistanceColumns, ints64: squaredDistanceLongColumns },
  },
};

export function scoreRows(out: Float64Array, width: int, score: (row: int) => number): void {
  let row: int = 0;
  for (let i = 0; i < out.length; i++) {
    out[i] = score(row);
    row += width;
  }
}

function dotOfRows<T extends Small>(V: Simd<T>, out: Float64Array, query: ArrayOf<T>, rows: ArrayOf<T>): void {
  scoreRows(out, query.length, (row) => dotAt(V, query.length, query, 0, rows, row, 0));
}

function dotOfHalfRows(
  V: Simd<"f32">,
  out: Float64Array,
  query: Float32Array,
  rows: Uint16Array,
  row: Float32Array,
  isBF16: boolean,
): void {
  scoreHalfRows(out, [rows, row, isBF16], () => dotAt(V, query.length, query, 0, row, 0, 0));
}

/**
 * `dot(query, row)` for each row. The rows are one after another in a typed array, or a view of two dimensions.
 */
export const dotRows: ArrayFunction = {
  kind: "rows",
  params: { query: "array", rows: "array" },
  pair: dot,
  takesHalves: true,
  kernels: { main: { "floats ints8 ints16 ints32": dotOfRows }, halves: { f32: dotOfHalfRows } },
};

function squaredDistanceOfRows<T extends Small>(
  V: Simd<T>,
  out: Float64Array,
  query: ArrayOf<T>,
  rows: ArrayOf<T>,
): void {
  scoreRows(out, query.length, (row) => squaredDistanceAt(V, query, rows, row, 0));
}

function squaredDistanceOfHalfRows(
  V: Simd<"f32">,
  out: Float64Array,
  query: Float32Array,
  rows: Uint16Array,
  row: Float32Array,
  isBF16: boolean,
): void {
  scoreHalfRows(out, [rows, row, isBF16], () => squaredDistanceAt(V, query, row, 0, 0));
}

/**
 * `squaredDistance(query, row)` for each row. The rows are one after another in a typed array, or a view of two dimensions.
 */
export const squaredDistanceRows: ArrayFunction = {
  kind: "rows",
  params: { query: "array", rows: "array" },
  pair: squaredDistance,
  takesHalves: true,
  kernels: {
    main: { "floats ints8 ints16 ints32": squaredDistanceOfRows },
    halves: { f32: squaredDistanceOfHalfRows },
  },
};

function hammingOfRows<T extends Integer>(V: Simd<T>, out: Float64Array, query: ArrayOf<T>, rows: ArrayOf<T>): void {
  scoreRows(out, query.length, (row) => differingBits(V, query, rows, row, 0));
}

/**
 * `hamming(query, row)` for each row. The rows are one after another in a typed array, or a view of two dimensions.
 */
export const hammingRows: ArrayFunction = {
  kind: "rows",
  params: { query: "array", rows: "array" },
  pair: hamming,
  kernels: { main: { ints: hammingOfRows } },
};
