import type { ArrayOf, ElementType, Float, Simd } from "lanesmith/simd";
import { CHUNK, endOfChunk } from "./accumulate.js";
import { inLanes, isCheap, type OfNumbers, reduceRange } from "./apply.js";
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
