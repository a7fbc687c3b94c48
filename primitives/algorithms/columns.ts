import { type ArrayOf, type Float, f32, f64, type int, type Mask, type Simd, type Vec } from "lanesmith/simd";
import { upTo } from "./conversions.js";

// Reductions of the columns of a matrix, with a column in each lane. A `columns` kernel takes a `state`, a block of rows
// of each array, any elements, and then the four numbers of a `Block`. After the last block, the state begins with the
// result for each column.

/** The size of a block, the number of its first row, and how many rows all the blocks have. */
export type Block = readonly [width: int, height: int, first: number, rows: number];

/** The state has room for four numbers about each column. Those of one column are this far apart. */
export const PLANE = 1024;

/** The state is read and written once for so many rows. More would evict one another from the cache. */
const ROWS_AT_ONCE = 8;

export type Lanes = Vec<"f64">;
export type ReadRow<T extends Float> = (array: ArrayOf<T>) => Lanes;

function isSingle<T extends Float>(V: Simd<T>): V is Simd<T> & { readonly type: "f32" } {
  return V.bits === 32;
}

/** As many elements as a vector of `f64` holds. */
export function doublesAt<T extends Float>(V: Simd<T>, array: ArrayOf<T>, index: int): Lanes {
  return areSingles(V, array) ? f32.loadWiden(array, index) : V.convert(V.load(array, index), f64);
}

/** Only the first `count` of them, and zeros. */
function firstDoublesAt<T extends Float>(V: Simd<T>, array: ArrayOf<T>, index: int, count: int): Lanes {
  const some = V.load(V.firstN(Math.min(count, f64.lanes)), array, index);
  return isSingle(V) ? V.widenLow(some, f64) : V.convert(some, f64);
}

export function storeDoubles<T extends Float>(V: Simd<T>, array: ArrayOf<T>, index: int, v: Lanes): void {
  if (areSingles(V, array)) f64.storeNarrow(array, index, v);
  else V.store(array, index, f64.convert(v, V));
}

export function areSingles<T extends Float>(V: Simd<T>, _array: ArrayOf<Float>): _array is Float32Array {
  return V.bits === 32;
}

/**
 * Each column has as many totals as `start` has, and `step` gives those after one more row. `foldsAtOnce` may do that
 * itself, for a vector of columns and eight rows from an index.
 */
export function foldColumns<T extends Float>(
  V: Simd<T>,
  state: Float64Array,
  [width, height, first]: Block,
  start: readonly number[],
  step: (totals: readonly Lanes[], read: ReadRow<T>, row: number) => readonly Lanes[],
  foldsAtOnce: (index: int, column: int) => boolean = () => false,
): void {
  if (first === 0) start.forEach((value, plane) => void state.fill(value, plane * PLANE, plane * PLANE + width));
  const foldRows = (top: int, rows: int, column: int, load: (array: ArrayOf<T>, index: int) => Lanes): void => {
    let totals = start.map((_, plane) => f64.load(state, plane * PLANE + column));
    for (const row of upTo(rows))
      totals = [...step(totals, (array) => load(array, (top + row) * width + column), first + top + row)];
    totals.forEach((v, plane) => void f64.store(state, plane * PLANE + column, v));
  };
  const whole: int = width - (width % V.lanes);
  const foldWhole = (top: int, rows: int): void => {
    for (let column = 0; column < whole; column += V.lanes) {
      if (rows === ROWS_AT_ONCE && foldsAtOnce(top * width + column, column)) continue;
      for (const part of upTo(V.lanes / f64.lanes))
        foldRows(top, rows, column + part * f64.lanes, (array, index) => doublesAt(V, array, index));
    }
  };
  const rows = f64.lanes === 1 ? 1 : start.length === 1 ? ROWS_AT_ONCE : 2;
  let top = 0;
  for (; rows > 1 && top + rows <= height; top += rows) foldWhole(top, rows);
  for (; top < height; top++) foldWhole(top, 1);
  for (let column = whole; f64.lanes > 1 && column < width; column += f64.lanes) {
    for (let row = 0; row < height; row++)
      foldRows(row, 1, column, (array, index) => firstDoublesAt(V, array, index, width - column));
  }
}

/** Adds eight rows as `f32` first, which has twice the lanes. Gives false, and adds nothing, if that overflows. */
export function addSingles(state: Float64Array, a: Float32Array, width: int, index: int, column: int): boolean {
  const sums = upTo(ROWS_AT_ONCE)
    .map((row) => f32.load(a, index + row * width))
    .reduce((p, q) => f32.add(p, q));
  if (!f32.all(f32.isFinite(sums))) return false;
  f64.store(state, column, f64.add(f64.load(state, column), f32.widenLow(sums)));
  f64.store(state, column + f64.lanes, f64.add(f64.load(state, column + f64.lanes), f32.widenHigh(sums)));
  return true;
}

/** 1 in the selected lanes, and 0 in the others. */
export function ones(mask: Mask<"f64">): Lanes {
  return f64.zeroUnless(mask, f64.splat(1));
}
