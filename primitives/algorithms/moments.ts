import { type ArrayOf, type ElementOf, type Float, f64, type int, type Simd } from "lanesmith/simd";
import type { ArrayFunction } from "../../runtime/array/declaration.js";
import { endOfChunk } from "./accumulate.js";
import { type Block, doublesAt, foldColumns, foldElements, isLast, type Lanes, type Long, PLANE } from "./columns.js";
import { dotAt } from "./products.js";

// Products, norms and variances. Integers without a kernel of their own are read as `f64`.

/** Folds whole vectors of the elements from `start` to `end` as `f64`. Gives the lanes, and where the rest begins. */
function foldDoubles<T extends Float>(
  V: Simd<T>,
  a: ArrayOf<T>,
  start: int,
  end: int,
  identity: number,
  step: (total: Lanes, x: Lanes) => Lanes,
  join: (p: Lanes, q: Lanes) => Lanes,
): readonly [Lanes, int] {
  let totals = [0, 1, 2, 3].map(() => f64.splat(identity));
  let i = start;
  for (; f64.lanes > 1 && i + 4 * f64.lanes <= end; i += 4 * f64.lanes)
    totals = totals.map((total, part) => step(total, doublesAt(V, a, i + part * f64.lanes)));
  return [totals.reduce((p, q) => join(p, q)), i];
}

function productOfFloats<T extends Float>(V: Simd<T>, a: ArrayOf<T>, before: number): number {
  const times = (p: Lanes, q: Lanes): Lanes => f64.mul(p, q);
  const [lanes, rest] = foldDoubles(V, a, 0, a.length, 1, times, times);
  let result = before * f64.reduceMul(lanes);
  let i = rest;
  // One lane may overflow where the running product does not, as when another lane holds a 0.
  if (!Number.isFinite(result)) [result, i] = [before, 0];
  for (; i < a.length; i++) result *= a[i];
  return result;
}

function productOfLongs<T extends Long>(V: Simd<T>, a: ArrayOf<T>, before: ElementOf<T>): ElementOf<T> {
  const lanes = V.fold(
    a,
    V.fromInt(1),
    (p, q) => V.mul(p, q),
    (p, q) => V.mul(p, q),
  );
  return V.extract(V.mul(V.splat(V.reduceMul(lanes)), V.splat(before)), 0);
}

function productColumns<T extends Float>(V: Simd<T>, state: Float64Array, a: ArrayOf<T>, ...block: Block): void {
  foldColumns(V, state, block, [1], ([total], read) => [f64.mul(total, read(a))]);
}

function productLongColumns<T extends Long>(V: Simd<T>, state: ArrayOf<T>, a: ArrayOf<T>, ...block: Block): void {
  foldElements(V, state, block, [V.fromInt(1)], ([total], read) => [V.mul(total, read(a))]);
}

// It has no `join`, since the product of a part may overflow where the running product does not.

/** The product of the elements. Only 64-bit integers wrap. 1 for an empty array. */
export const product: ArrayFunction = {
  kind: "fold",
  params: { a: "array" },
  start: "one",
  widens: true,
  givesBigInt: true,
  kernels: {
    main: { floats: productOfFloats, ints64: productOfLongs },
    columns: { floats: productColumns, ints64: productLongColumns },
  },
};

/** The norm of all the elements so far. Squares that left the range of their type are added again, scaled. */
function normOf<T extends Float | "i8" | "u8">(V: Simd<T>, a: ArrayOf<T>, before: number): number {
  const squares = dotAt(V, a.length, a, 0, a, 0, before * before);
  const isInRange = squares > (V.bits === 32 ? 2 ** -90 : 2 ** -900) && squares < Infinity;
  if (!V.isFloat || isInRange || Number.isNaN(squares)) return Math.sqrt(squares);
  const scale = V.bits === 32 ? 1 : squares < 1 ? 2 ** 600 : 2 ** -600;
  let scaled = (before * scale) ** 2;
  for (let i = 0; i < a.length; i++) scaled += (a[i] * scale) ** 2;
  return Math.sqrt(scaled) / scale;
}

function normColumns<T extends Float>(V: Simd<T>, state: Float64Array, a: ArrayOf<T>, ...block: Block): void {
  // Only the squares of `f64` elements can leave the range of a number. Those that might are added apart, scaled.
  if (V.bits === 32) foldColumns(V, state, block, [0], ([squares], read) => [f64.mulAdd(read(a), read(a), squares)]);
  else foldColumns(V, state, block, [0, 0, 0], (sums, read) => withSquare(sums, f64.abs(read(a))));
  if (!isLast(block)) return;
  for (let i = 0; i < block[0]; i++) {
    state[i] = Math.sqrt(state[i]);
    if (V.bits === 32) continue;
    const [small, large] = [state[PLANE + i], state[2 * PLANE + i]];
    if (small + large > 0 && !Number.isNaN(state[i]))
      state[i] = Math.hypot(state[i], Math.hypot(Math.sqrt(small) * 2 ** -600, Math.sqrt(large) * 2 ** 600));
  }
}

function withSquare([middle, small, large]: readonly Lanes[], size: Lanes): readonly Lanes[] {
  const [isSmall, isLarge] = [f64.lessThan(size, f64.splat(2 ** -450)), f64.greaterThan(size, f64.splat(2 ** 450))];
  const added = (sum: Lanes, x: Lanes): Lanes => f64.mulAdd(x, x, sum);
  return [
    added(middle, f64.select(f64.or(isSmall, isLarge), f64.zero(), size)),
    added(small, f64.mul(f64.zeroUnless(isSmall, size), 2 ** 600)),
    added(large, f64.mul(f64.zeroUnless(isLarge, size), 2 ** -600)),
  ];
}

/** The square root of the sum of the squares, which may themselves be too large or too small for the type. */
export const norm: ArrayFunction = {
  kind: "fold",
  params: { a: "array" },
  start: 0,
  widens: true,
  takesHalves: true,
  join: (p, q) => (Number.isNaN(p + q) ? Number.NaN : Math.hypot(p, q)),
  kernels: { main: { "floats ints8": normOf }, columns: { floats: normColumns } },
};

/** How many elements there are, their mean, and the sum of their squared distances from it. */
type Spread = readonly [count: number, mean: number, squares: number];

/** A chunk is read twice, so it should stay in the first-level cache. */
const SPREAD_CHUNK = 2048;

/** The mean of each chunk is found before its distances, so nothing cancels. Chunks are joined by Chan's formula. */
function spreadOf<T extends Float>(V: Simd<T>, a: ArrayOf<T>, before: Spread): Spread {
  let [count, mean, squares] = before;
  for (let start = 0; start < a.length; start += SPREAD_CHUNK) {
    const end = endOfChunk(start, SPREAD_CHUNK, a.length);
    const sumOf = (centre: number, isSquared: boolean): number => {
      const step = (total: Lanes, x: Lanes): Lanes => {
        const gap = f64.sub(x, centre);
        return isSquared ? f64.mulAdd(gap, gap, total) : f64.add(total, gap);
      };
      const [lanes, rest] = foldDoubles(V, a, start, end, 0, step, (p, q) => f64.add(p, q));
      let total = f64.reduceAdd(lanes);
      for (let i = rest; i < end; i++) total += isSquared ? (a[i] - centre) ** 2 : a[i] - centre;
      return total;
    };
    const size = end - start;
    const centre = a[start] + sumOf(a[start], false) / size;
    const [shift, share] = [centre - mean, size / (count + size)];
    squares += sumOf(centre, true) + shift * count * share * shift;
    mean += shift * share;
    count += size;
  }
  return [count, mean, squares];
}

function squaresOf<T extends Float>(V: Simd<T>, a: ArrayOf<T>): number {
  return spreadOf(V, a, [0, 0, 0])[2];
}

function squaresSoFar<T extends Float>(V: Simd<T>, a: ArrayOf<T>, spread: Float64Array): number {
  const after = spreadOf(V, a, [spread[0], spread[1], spread[2]]);
  for (const k of [0, 1, 2]) spread[k] = after[k];
  return after[2];
}

/** Welford's method, which needs one pass. */
function squaresOfColumns<T extends Float>(V: Simd<T>, state: Float64Array, a: ArrayOf<T>, ...block: Block): void {
  foldColumns(V, state, block, [0, 0], ([squares, mean], read, _, share) => {
    const x = read(a);
    const gap = f64.sub(x, mean);
    const next = f64.add(mean, f64.mul(gap, share()));
    return [f64.mulAdd(gap, f64.sub(x, next), squares), next];
  });
}

/** The sum of the squared distances from the mean, over the count less `ddof`. NaN for an empty array. */
export const variance: ArrayFunction = {
  kind: "statistic",
  params: { a: "array" },
  start: 0,
  state: [0, 0, 0],
  widens: true,
  takesDdof: true,
  finish: (squares, count) => squares / count,
  join: (p, q) => {
    const [shift, share] = [q[1] - p[1], q[0] / (p[0] + q[0])];
    return [p[0] + q[0], p[1] + shift * share, p[2] + q[2] + shift * p[0] * share * shift];
  },
  kernels: { main: { floats: squaresOf }, blocks: { floats: squaresSoFar }, columns: { floats: squaresOfColumns } },
};
