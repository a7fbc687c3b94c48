import type { ArrayOf, ElementType, Float, int, Simd, Vec } from "lanesmith/simd";
import { CHUNK, endOfChunk } from "./accumulate.js";
import { inLanes, isCheap, type OfNumbers, reduceRange } from "./apply.js";
import type { Block } from "./columns.js";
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
const ROWS_IN_LANES = 32;

export function reduceColumns<T extends Float>(
  V: Simd<T>,
  state: Float64Array,
  inputs: readonly ArrayOf<T>[],
  [width, height, first]: Block,
  identity: number,
  step: OfNumbers,
  combine: OfNumbers,
): void {
  if (first === 0) state.fill(identity, 0, width);
  for (let top = 0; top < height; top += ROWS_IN_LANES) {
    const bottom = Math.min(top + ROWS_IN_LANES, height);
    const reduceLanes = (column: int, count: int, load: (input: ArrayOf<T>, index: int) => Vec<T>): void => {
      let totals = V.splat(identity);
      for (let row = top; row < bottom; row++)
        totals = inLanes(V, count, [totals, ...inputs.map((input) => load(input, row * width + column))], step);
      for (const lane of V.laneIndexes)
        if (lane < count) state[column + lane] = combine(state[column + lane], V.extract(totals, lane));
    };
    let column = 0;
    for (; column + V.lanes <= width; column += V.lanes)
      reduceLanes(column, V.lanes, (input, index) => V.load(input, index));
    if (V.lanes > 1 && column < width)
      reduceLanes(column, width - column, (input, index) => V.load(V.firstN(width - column), input, index));
  }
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
