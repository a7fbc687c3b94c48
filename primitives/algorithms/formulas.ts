import type { ArrayOf, ElementType, Float, int, Simd, Vec } from "lanesmith/simd";
import { CHUNK, endOfChunk } from "./accumulate.js";
import { inLanes, isCheap, type OfNumbers, reduceRange } from "./apply.js";
import { anyAt, type Block, selectedAt } from "./columns.js";
import { eachRound, VECTORS_PER_TURN } from "./element-loops.js";
import { commonLength } from "./loops.js";

// The kernels of users' array functions. Floats are computed as in `apply` and `reduce`. Integers are computed as in
// JavaScript, and wrap when they are stored.

type Whole = Exclude<ElementType, Float | "i64" | "u64">;

export function mapFloats<T extends Float>(
  V: Simd<T>,
  out: ArrayOf<T>,
  inputs: readonly ArrayOf<T>[],
  f: OfNumbers,
): void {
  eachRound(out, inputs, V.lanes, isCheap(inputs.length, f) ? VECTORS_PER_TURN : 0, false, (load, store, count) => {
    const vectors = inputs.map((input, position) => load(V, input, position)(0));
    store(V, out, () => inLanes(V, count, vectors, f));
  });
}

export function mapIntegers<T extends Whole>(
  _: Simd<T>,
  out: ArrayOf<T>,
  inputs: readonly ArrayOf<T>[],
  f: OfNumbers,
): void {
  for (let i = 0; i < out.length; i++) out[i] = f(...inputs.map((input) => input[input.length > 1 ? i : 0]));
}

/** Lanes hold the totals of one chunk only, so the error of a sum does not grow with the length. */
export function reduceFloats<T extends Float>(
  V: Simd<T>,
  inputs: readonly ArrayOf<T>[],
  before: number,
  identity: number,
  step: OfNumbers,
  combine: OfNumbers,
): number {
  const length = commonLength(inputs);
  let total = before;
  for (let start = 0; start < length; start += CHUNK * V.lanes) {
    const end = endOfChunk(start, CHUNK * V.lanes, length);
    total = combine(total, reduceRange(V, inputs, start, end, identity, step, combine));
  }
  return total;
}

/** Lanes hold the totals of so many rows, which are then combined with those before as numbers. */
const ROWS_IN_LANES = 16;

export function reduceColumns<T extends Float>(
  V: Simd<T>,
  state: Float64Array,
  inputs: readonly ArrayOf<T>[],
  block: Block,
  identity: number,
  step: OfNumbers,
  combine: OfNumbers,
): void {
  const [width, height, first, , pitch, where] = block;
  const stepAt = (totals: Vec<T>, row: int, column: int): Vec<T> =>
    inLanes(V, V.lanes, [totals, ...inputs.map((input) => V.load(input, row * pitch + column))], step);
  // The function must see no element that is left out, so in those lanes it takes a step that a selected one could take.
  const stepSomeAt = (totals: Vec<T>, row: int, column: int): Vec<T> => {
    let selected = V.firstN(width - column);
    if (where.length > 0) selected = V.and(selected, selectedAt(V, block, row, column));
    if (!V.any(selected)) return totals;
    const index: int = row * pitch + column;
    const standIn: int = index + V.first(selected);
    const operands = inputs.map((input) => V.select(selected, anyAt(V, input, index), V.splat(input[standIn])));
    return V.select(
      selected,
      inLanes(V, V.lanes, [V.select(selected, totals, V.splat(identity)), ...operands], step),
      totals,
    );
  };
  if (first === 0) state.fill(identity, 0, width);
  for (let top = 0; top < height; top += ROWS_IN_LANES) {
    const bottom = Math.min(top + ROWS_IN_LANES, height);
    for (let column = 0; column < width; column += V.lanes) {
      let totals = V.splat(identity);
      if (where.length === 0 && column + V.lanes <= width)
        for (let row = top; row < bottom; row++) totals = stepAt(totals, row, column);
      else for (let row = top; row < bottom; row++) totals = stepSomeAt(totals, row, column);
      for (const lane of V.laneIndexes)
        if (column + lane < width) state[column + lane] = combine(state[column + lane], V.extract(totals, lane));
    }
  }
}

export function reduceIntegerColumns<T extends Whole>(
  _: Simd<T>,
  state: Float64Array,
  inputs: readonly ArrayOf<T>[],
  [width, height, first, , pitch, where]: Block,
  identity: number,
  step: OfNumbers,
): void {
  if (first === 0) state.fill(identity, 0, width);
  for (let row = 0; row < height; row++) {
    const start: int = row * pitch;
    const maskStart: int = row * width;
    const stepAt = (column: int): void => {
      state[column] = step(state[column], ...inputs.map((input) => input[start + column]));
    };
    if (where.length === 0) for (let column = 0; column < width; column++) stepAt(column);
    else for (let column = 0; column < width; column++) if (where[maskStart + column] !== 0) stepAt(column);
  }
}

/** Of two parts of an array. */
export function joinTotals(p: number, q: number, combine: OfNumbers): number {
  return combine(p, q);
}

export function reduceIntegers<T extends Whole>(
  _: Simd<T>,
  inputs: readonly ArrayOf<T>[],
  before: number,
  identity: number,
  step: OfNumbers,
  combine: OfNumbers,
): number {
  const length = commonLength(inputs);
  let total = identity;
  for (let i = 0; i < length; i++) total = step(total, ...inputs.map((input) => input[i]));
  return combine(before, total);
}
