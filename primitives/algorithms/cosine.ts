import {
  type ArrayOf,
  type ElementType,
  type Float,
  f64,
  i8,
  i32,
  type int,
  type Simd,
  u8,
  u32,
  type Vec,
} from "lanesmith/simd";
import type { ArrayFunction } from "../../runtime/array/declaration.js";
import { CHUNK, endOfChunk, requireSameLength } from "./accumulate.js";
import { type Block, foldColumns, isLast, type Long, PLANE } from "./columns.js";
import { scoreHalfRows } from "./half-floats.js";
import { dotAt, type Small, scoreRows } from "./products.js";

/** a·b, a·a and b·b. */
type Sums = readonly [number, number, number];

/** Below this, the squares that make up a sum in `f32` may have lost their precision to underflow. */
const TINY = 2 ** -100;

const BYTE_CHUNK = 32_768;

/** All three sums in one pass, in the chunks that `accumulate` uses. */
function sumsAt<T extends ElementType>(V: Simd<T>, a: ArrayOf<T>, b: ArrayOf<T>, row: int, before: Sums): Sums {
  const length = a.length;
  let [ab, aa, bb] = before;
  for (let start = 0; start < length; start += CHUNK * V.lanes) {
    const end = endOfChunk(start, CHUNK * V.lanes, length);
    let i = start;
    let [xy, xx, yy] = [0, 0, 0];
    if (V.lanes > 1 && V.isFloat) {
      const added = (p: Vec<T>, q: Vec<T>, r: Vec<T>, index: int): readonly [Vec<T>, Vec<T>, Vec<T>] => {
        const [x, y] = [V.load(a, index), V.load(b, row + index)];
        return [V.mulAdd(x, y, p), V.mulAdd(x, x, q), V.mulAdd(y, y, r)];
      };
      let [p0, q0, r0, p1, q1, r1] = [V.zero(), V.zero(), V.zero(), V.zero(), V.zero(), V.zero()];
      for (; i + 2 * V.lanes <= end; i += 2 * V.lanes) {
        [p0, q0, r0] = added(p0, q0, r0, i);
        [p1, q1, r1] = added(p1, q1, r1, i + V.lanes);
      }
      [xy, xx, yy] = [V.add(p0, p1), V.add(q0, q1), V.add(r0, r1)].map((v) => Number(V.reduceAdd(v)));
      if (V.bits === 32 && (xx + yy === Infinity || aa + xx < TINY || bb + yy < TINY))
        [i, xy, xx, yy] = [start, 0, 0, 0];
    }
    for (; i < end; i++) {
      const [x, y] = [Number(a[i]), Number(b[row + i])];
      [xy, xx, yy] = [xy + x * y, xx + x * x, yy + y * y];
    }
    [ab, aa, bb] = [ab + xy, aa + xx, bb + yy];
  }
  return [ab, aa, bb];
}

/** All three sums in one pass. A chunk's sums fit in 32 bits, over all of its lanes. */
function byteSumsAt<T extends Small>(V: Simd<T>, a: ArrayOf<T>, b: ArrayOf<T>, row: int, before: Sums): Sums {
  const dotOf = (x: Vec<T>, y: Vec<T>): Vec<"i32"> =>
    V.isSigned
      ? i8.dot(V.reinterpret(x, i8), V.reinterpret(y, i8))
      : u32.reinterpret(u8.dot(V.reinterpret(x, u8), V.reinterpret(y, u8)), i32);
  let [ab, aa, bb] = before;
  for (let start = 0; start < a.length; start += BYTE_CHUNK) {
    const end = endOfChunk(start, BYTE_CHUNK, a.length);
    const added = (sums: readonly Vec<"i32">[], x: Vec<T>, y: Vec<T>): readonly Vec<"i32">[] =>
      [dotOf(x, y), dotOf(x, x), dotOf(y, y)].map((v, k) => i32.add(sums[k], v));
    const addedAt = (sums: readonly Vec<"i32">[], index: int): readonly Vec<"i32">[] =>
      added(sums, V.load(a, index), V.load(b, row + index));
    let [even, odd]: readonly (readonly Vec<"i32">[])[] = [0, 1].map(() => [i32.zero(), i32.zero(), i32.zero()]);
    let i = start;
    // Only the widest targets have the registers for two sets of sums.
    for (; V.lanes >= 64 && i + 2 * V.lanes <= end; i += 2 * V.lanes)
      [even, odd] = [addedAt(even, i), addedAt(odd, i + V.lanes)];
    for (; i + V.lanes <= end; i += V.lanes) even = addedAt(even, i);
    if (i < end) odd = added(odd, V.load(V.firstN(end - i), a, i), V.load(V.firstN(end - i), b, row + i));
    [ab, aa, bb] = [ab, aa, bb].map((total, k) => total + i32.reduceAdd(i32.add(even[k], odd[k])));
  }
  return [ab, aa, bb];
}

function integerSumsAt<T extends Small>(V: Simd<T>, a: ArrayOf<T>, b: ArrayOf<T>, row: int, [ab, aa, bb]: Sums): Sums {
  if (V.bits === 8 && V.lanes > 1) return byteSumsAt(V, a, b, row, [ab, aa, bb]);
  const length = a.length;
  return [dotAt(V, length, a, 0, b, row, ab), dotAt(V, length, a, 0, a, 0, aa), dotAt(V, length, b, row, b, row, bb)];
}

function distanceOf([ab, aa, bb]: Sums): number {
  if (aa === 0 || bb === 0) return Number.isNaN(ab) ? ab : aa === bb ? 0 : 1;
  // One root of the product gives exactly 0 for equal vectors, but the product may leave the range of a number.
  const product = aa * bb;
  const norms = product > 2 ** -1000 && product < Infinity ? Math.sqrt(product) : Math.sqrt(aa) * Math.sqrt(bb);
  return Math.min(Math.max(1 - ab / norms, 0), 2);
}

/** The power of two that brings a vector's elements to where the sum of their squares, `squares` now, is in range. */
function scaleFor(squares: number): number {
  return squares > 2 ** 1000 ? 2 ** -600 : squares < 2 ** -900 ? 2 ** 600 : 1;
}

/** Only the squares of `f64` elements can leave the range of a number. */
function needsScaling<T extends ElementType>(V: Simd<T>, aa: number, bb: number): boolean {
  return V.isFloat && V.bits === 64 && (scaleFor(aa) !== 1 || scaleFor(bb) !== 1);
}

/** The sums of two vectors that are scaled to suit their `squares`, which leaves the angle between them as it is. */
function scaledSumsAt<T extends ElementType>(
  a: ArrayOf<T>,
  b: ArrayOf<T>,
  row: int,
  squares: readonly [number, number],
  before: Sums,
): Sums {
  const [scaleOfA, scaleOfB] = [scaleFor(squares[0]), scaleFor(squares[1])];
  let [ab, aa, bb] = before;
  for (let i = 0; i < a.length; i++) {
    const [x, y] = [Number(a[i]) * scaleOfA, Number(b[row + i]) * scaleOfB];
    [ab, aa, bb] = [ab + x * y, aa + x * x, bb + y * y];
  }
  return [ab, aa, bb];
}

function distanceAt<T extends ElementType>(V: Simd<T>, a: ArrayOf<T>, b: ArrayOf<T>, row: int): number {
  let [ab, aa, bb] = sumsAt(V, a, b, row, [0, 0, 0]);
  if (needsScaling(V, aa, bb)) [ab, aa, bb] = scaledSumsAt<T>(a, b, row, [aa, bb], [0, 0, 0]);
  return distanceOf([ab, aa, bb]);
}

function resume(sums: Float64Array, add: (before: Sums) => Sums): number {
  const after = add([sums[0], sums[1], sums[2]]);
  for (const k of [0, 1, 2]) sums[k] = after[k];
  return distanceOf(after);
}

function cosineDistanceOf<T extends ElementType>(V: Simd<T>, a: ArrayOf<T>, b: ArrayOf<T>): number {
  requireSameLength(a, b);
  return distanceAt(V, a, b, 0);
}

function integerCosineDistance<T extends Small>(V: Simd<T>, a: ArrayOf<T>, b: ArrayOf<T>): number {
  requireSameLength(a, b);
  return distanceOf(integerSumsAt(V, a, b, 0, [0, 0, 0]));
}

/**
 * For arrays that arrive in blocks: adds to the three sums, and gives the distance so far, or NaN if they are out of
 * range. After the sums come a·a and b·b from an earlier pass over all the blocks, to scale by, or 1 and 1.
 */
function cosineSums<T extends ElementType>(V: Simd<T>, a: ArrayOf<T>, b: ArrayOf<T>, sums: Float64Array): number {
  requireSameLength(a, b);
  if (needsScaling(V, sums[3], sums[4]))
    return resume(sums, (before) => scaledSumsAt<T>(a, b, 0, [sums[3], sums[4]], before));
  const distance = resume(sums, (before) => sumsAt(V, a, b, 0, before));
  return needsScaling(V, sums[1], sums[2]) ? Number.NaN : distance;
}

function integerCosineSums<T extends Small>(V: Simd<T>, a: ArrayOf<T>, b: ArrayOf<T>, sums: Float64Array): number {
  requireSameLength(a, b);
  return resume(sums, (before) => integerSumsAt(V, a, b, 0, before));
}

/** A column whose sums are out of range gives NaN, so that it is reduced again on its own. */
function cosineColumns<T extends Float | Long>(
  V: Simd<T>,
  state: Float64Array,
  a: ArrayOf<T>,
  b: ArrayOf<T>,
  ...block: Block
): void {
  foldColumns(V, state, block, [0, 0, 0], ([ab, aa, bb], read) => {
    const [x, y] = [read(a), read(b)];
    return [f64.mulAdd(x, y, ab), f64.mulAdd(x, x, aa), f64.mulAdd(y, y, bb)];
  });
  if (!isLast(block)) return;
  for (let i = 0; i < block[0]; i++) {
    const [aa, bb] = [state[PLANE + i], state[2 * PLANE + i]];
    state[i] = needsScaling(V, aa, bb) ? Number.NaN : distanceOf([state[i], aa, bb]);
  }
}

/** One minus the cosine of the angle, from 0 to 2. It is 0 if both are all zeros or empty, and 1 if one is. */
export const cosineDistance: ArrayFunction = {
  kind: "statistic",
  params: { a: "array", b: "array" },
  start: 0,
  takesHalves: true,
  state: [0, 0, 0, 1, 1],
  // Sums of squares that left the range of a number tell the kernel how to scale a second pass.
  again: (distance, sums) => (Number.isNaN(distance) ? [0, 0, 0, sums[1], sums[2]] : undefined),
  join: (p, q) => [p[0] + q[0], p[1] + q[1], p[2] + q[2], p[3], p[4]],
  kernels: {
    main: { "floats ints64": cosineDistanceOf, "ints8 ints16 ints32": integerCosineDistance },
    blocks: { "floats ints64": cosineSums, "ints8 ints16 ints32": integerCosineSums },
    columns: { "floats ints64": cosineColumns },
  },
};

function cosineOfRows<T extends ElementType>(V: Simd<T>, out: Float64Array, query: ArrayOf<T>, rows: ArrayOf<T>): void {
  scoreRows(out, query.length, (row) => distanceAt(V, query, rows, row));
}

function integerCosineOfRows<T extends Small>(
  V: Simd<T>,
  out: Float64Array,
  query: ArrayOf<T>,
  rows: ArrayOf<T>,
): void {
  const length = query.length;
  const own = dotAt(V, length, query, 0, query, 0, 0);
  scoreRows(out, length, (row) =>
    distanceOf([dotAt(V, length, query, 0, rows, row, 0), own, dotAt(V, length, rows, row, rows, row, 0)]),
  );
}

function cosineOfHalfRows(
  V: Simd<"f32">,
  out: Float64Array,
  query: Float32Array,
  rows: Uint16Array,
  row: Float32Array,
  isBF16: boolean,
): void {
  scoreHalfRows(out, [rows, row, isBF16], () => distanceAt(V, query, row, 0));
}

/**
 * `cosineDistance(query, row)` for each row. The rows are one after another in a typed array, or a view of two dimensions.
 */
export const cosineDistanceRows: ArrayFunction = {
  kind: "rows",
  params: { query: "array", rows: "array" },
  pair: cosineDistance,
  takesHalves: true,
  kernels: {
    main: { floats: cosineOfRows, "ints8 ints16 ints32": integerCosineOfRows },
    halves: { f32: cosineOfHalfRows },
  },
};
