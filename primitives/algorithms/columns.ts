import {
  type ArrayOf,
  type ElementType,
  type Float,
  f32,
  f64,
  type int,
  type Mask,
  type Simd,
  u8,
  type Vec,
} from "lanesmith/simd";
import { masksOf, upTo } from "./conversions.js";

// Reductions of the columns of a matrix, with a column in each lane. A `columns` kernel takes a `state`, a block of rows
// of each array, any elements, and then a `Block`. After the last block, the state begins with the result for each column.
// A result must not depend on how the matrix is cut, as long as that is at multiples of 16 rows and of 32 columns.

/**
 * The size of a block, the number of its first row, how many rows all the blocks have, and how far apart its rows lie.
 * `where` is empty, or has a byte for each element, row after row, and then a vector's worth of any others.
 */
export type Block = readonly [width: int, height: int, first: number, rows: number, pitch: int, where: Uint8Array];

/** The state has room for four numbers about each column. Those of one column are this far apart. */
export const PLANE = 1024;
/** With `where`, a function that has a `finish` leaves here how many elements of each column were selected. */
export const COUNTS: int = 3 * PLANE;

/** The state is read and written once for so many rows. More would evict one another from the cache. */
const ROWS_AT_ONCE = 8;

export type Long = "i64" | "u64";
export type Lanes = Vec<"f64">;
export type ReadRow<T extends ElementType, S extends ElementType = "f64"> = (array: ArrayOf<T>) => Vec<S>;
type Load<T extends ElementType, S extends ElementType> = (array: ArrayOf<T>, index: int) => Vec<S>;

function isSingle<T extends ElementType>(V: Simd<T>): V is Simd<T> & { readonly type: "f32" } {
  return V.bits === 32;
}

export function areSingles<T extends Float | Long>(V: Simd<T>, _array: ArrayOf<Float | Long>): _array is Float32Array {
  return V.bits === 32;
}

/** As many elements as a vector of `f64` holds. */
export function doublesAt<T extends Float | Long>(V: Simd<T>, array: ArrayOf<T>, index: int): Lanes {
  return areSingles(V, array) ? f32.loadWiden(array, index) : V.convert(V.load(array, index), f64);
}

export function storeDoubles<T extends Float>(V: Simd<T>, array: ArrayOf<T>, index: int, v: Lanes): void {
  if (areSingles(V, array)) f64.storeNarrow(array, index, v);
  else V.store(array, index, f64.convert(v, V));
}

/** A vector that may reach past the end of the array. Lanes past the end of a row fill a part of the state that is not used. */
export function anyAt<T extends ElementType>(V: Simd<T>, array: ArrayOf<T>, index: int): Vec<T> {
  if (V.lanes === 1 || index + V.lanes <= array.length) return V.load(array, index);
  return V.lanes === 2 ? V.loadSplat(array, index) : V.load(V.firstN(array.length - index), array, index);
}

/** The same, as `f64`. */
export function anyDoublesAt<T extends Float | Long>(V: Simd<T>, array: ArrayOf<T>, index: int): Lanes {
  if (f64.lanes === 1 || index + f64.lanes <= array.length) return doublesAt(V, array, index);
  if (f64.lanes === 2) return f64.splat(Number(array[index]));
  const some = V.load(V.firstN(array.length - index), array, index);
  return isSingle(V) ? V.widenLow(some, f64) : V.convert(some, f64);
}

/** Which of a vector's columns the block selects in a row. */
export function selectedAt<T extends ElementType>(V: Simd<T>, block: Block, row: int, column: int): Mask<T> {
  const [width, , , , , where] = block;
  return V.lanes === 1 ? V.firstN(where[row * width + column]) : masksOf(V, u8.load(where, row * width + column))(0);
}

/**
 * Each column has some totals, whose places in the state and first values `start` gives. `step` gives them after one more
 * row. The first `tall` rows of the first `wide` columns are left out.
 */
export function foldLanes<T extends ElementType, S extends ElementType, L extends ElementType>(
  S: Simd<S>,
  state: ArrayOf<S>,
  block: Block,
  start: readonly (readonly [place: int, Vec<S>])[],
  load: Load<T, L>,
  step: (totals: readonly Vec<S>[], read: ReadRow<T, L>, row: number) => readonly Vec<S>[],
  [tall, wide]: readonly [int, int] = [0, 0],
): void {
  const [width, height, first, , pitch, where] = block;
  for (let top = 0; top < height; top += ROWS_AT_ONCE) {
    for (let column = wide > 0 && top < tall ? wide : 0; column < width; column += S.lanes) {
      let totals = start.map(([place, v]) => (first + top === 0 ? v : S.load(state, place + column)));
      for (let row = top; row < Math.min(top + ROWS_AT_ONCE, height); row++) {
        let next = step(totals, (array) => load(array, row * pitch + column), first + row);
        if (where.length > 0) {
          const selected = selectedAt(S, block, row, column);
          next = next.map((v, k) => S.select(selected, v, totals[k]));
        }
        totals = [...next];
      }
      start.forEach(([place], k) => void S.store(state, place + column, totals[k]));
    }
  }
}

/** The same in the elements' own type, with the totals in one plane after another. */
export function foldElements<T extends ElementType>(
  V: Simd<T>,
  state: ArrayOf<T>,
  block: Block,
  start: readonly Vec<T>[],
  step: (totals: readonly Vec<T>[], read: ReadRow<T, T>, row: number) => readonly Vec<T>[],
): void {
  const placed = start.map((v, plane) => [plane * PLANE, v] as const);
  foldLanes(V, state, block, placed, (array: ArrayOf<T>, index) => anyAt(V, array, index), step);
}

/**
 * The same with up to three totals in `f64`, and with unrolled code for whole vectors and rows. `share` is 1 over the number of
 * elements so far, this one included. `foldsAtOnce` may take the steps itself, for a vector of columns and eight rows from an index.
 */
export function foldColumns<T extends Float | Long>(
  V: Simd<T>,
  state: Float64Array,
  block: Block,
  start: readonly number[],
  step: (totals: readonly Lanes[], read: ReadRow<T>, row: number, share: () => Lanes) => readonly Lanes[],
  foldsAtOnce: (index: int, column: int) => boolean = () => false,
): void {
  const [width, height, first, , pitch, where] = block;
  const unrolls = f64.lanes > 1 && V.isFloat;
  const tall: int = unrolls && where.length === 0 ? height - (height % ROWS_AT_ONCE) : 0;
  const wide: int = width - (width % V.lanes);
  const shareAt = (row: number): Lanes => f64.splat(1 / (row + 1));
  if (unrolls) {
    if (first === 0) start.forEach((value, plane) => void state.fill(value, plane * PLANE, plane * PLANE + width));
    const rows = start.length === 1 ? ROWS_AT_ONCE : 2;
    const foldRows = (top: int, column: int): void => {
      let totals = start.map((_, plane) => f64.load(state, plane * PLANE + column));
      for (const k of upTo(rows)) {
        const read: ReadRow<T> = (array) => doublesAt(V, array, (top + k) * pitch + column);
        totals = [...step(totals, read, first + top + k, () => shareAt(first + top + k))];
      }
      totals.forEach((v, plane) => void f64.store(state, plane * PLANE + column, v));
    };
    for (let top = 0; top < tall; top += rows) {
      for (let column = 0; column < wide; column += V.lanes) {
        if (rows === ROWS_AT_ONCE && foldsAtOnce(top * pitch + column, column)) continue;
        for (const part of upTo(V.lanes / f64.lanes)) foldRows(top, column + part * f64.lanes);
      }
    }
  }
  foldLanes(
    f64,
    state,
    block,
    [[COUNTS, f64.zero()], ...start.map((value, plane) => [plane * PLANE, f64.splat(value)] as const)],
    (array: ArrayOf<T>, index) => anyDoublesAt(V, array, index),
    ([before, ...totals], read, row) => {
      const count = f64.add(before, 1);
      return [
        count,
        ...step(totals, read, row, () => (where.length > 0 ? f64.div(f64.splat(1), count) : shareAt(row))),
      ];
    },
    [tall, wide],
  );
}

/** Whether the block has the last row. */
export function isLast([, height, first, rows]: Block): boolean {
  return first + height >= rows;
}

/** Adds eight rows as `f32` first, which has twice the lanes. Gives false, and adds nothing, if that overflows. */
export function addSingles(state: Float64Array, a: Float32Array, pitch: int, index: int, column: int): boolean {
  const sums = upTo(ROWS_AT_ONCE)
    .map((row) => f32.load(a, index + row * pitch))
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
