import type { ArrayOf, Float, int, Simd, Vec } from "lanesmith/simd";
import { commonLength, foldRange, mapAll } from "./loops.js";

// The loop forms that take functions of plain numbers.

export type OfNumbers = (...numbers: number[]) => number;

/**
 * Calls `f` on the numbers in each of the first `count` lanes. Compiled, all the lanes run at once.
 * @vectorize
 */
export function inLanes<T extends Float>(V: Simd<T>, count: int, vectors: readonly Vec<T>[], f: OfNumbers): Vec<T> {
  let result = V.zero();
  for (const lane of V.laneIndexes) {
    if (lane < count) result = V.insert(result, lane, f(...vectors.map((vector) => V.extract(vector, lane))));
  }
  return result;
}

/**
 * Compiled, whether `f` takes so few operations that unrolling its loop is worth the code. No result depends on it.
 * @measure
 */
export function isCheap(_arity: int, _f: OfNumbers): boolean {
  return false;
}

function applyAll<T extends Float>(V: Simd<T>, out: ArrayOf<T>, inputs: readonly ArrayOf<T>[], f: OfNumbers): void {
  mapAll(V, out, inputs, (read, count) => inLanes(V, count, inputs.map(read), f), isCheap(inputs.length, f));
}

/** Of the elements from `start` to `end`. The lanes' totals are joined as numbers. */
export function reduceRange<T extends Float>(
  V: Simd<T>,
  inputs: readonly ArrayOf<T>[],
  start: int,
  end: int,
  identity: number,
  step: OfNumbers,
  combine: OfNumbers,
): number {
  const totals = foldRange(
    V,
    start,
    end,
    V.splat(identity),
    (total, read, count) => inLanes(V, count, [total, ...inputs.map(read)], step),
    (p, q) => inLanes(V, V.lanes, [p, q], combine),
  );
  return V.laneIndexes.map((lane): number => V.extract(totals, lane)).reduce((p, q) => combine(p, q));
}

function reduceAll<T extends Float>(
  V: Simd<T>,
  inputs: readonly ArrayOf<T>[],
  identity: number,
  step: OfNumbers,
  combine: OfNumbers,
): number {
  const total = reduceRange(V, inputs, 0, commonLength(inputs), identity, step, combine);
  return V.bits === 32 ? Math.fround(total) : total;
}

/**
 * Fills `out` with a function of the elements of one input of the same length. Compiled, it becomes vector code.
 * @form apply
 */
export function apply1<T extends Float>(V: Simd<T>, out: ArrayOf<T>, a: ArrayOf<T>, f: (x: number) => number): void {
  applyAll(V, out, [a], f);
}

/**
 * Fills `out` with a function of the elements of two inputs of the same length. Compiled, it becomes vector code.
 * @form apply
 */
export function apply2<T extends Float>(
  V: Simd<T>,
  out: ArrayOf<T>,
  a: ArrayOf<T>,
  b: ArrayOf<T>,
  f: (x: number, y: number) => number,
): void {
  applyAll(V, out, [a, b], f);
}

/**
 * Fills `out` with a function of the elements of three inputs of the same length. Compiled, it becomes vector code.
 * @form apply
 */
export function apply3<T extends Float>(
  V: Simd<T>,
  out: ArrayOf<T>,
  a: ArrayOf<T>,
  b: ArrayOf<T>,
  c: ArrayOf<T>,
  f: (x: number, y: number, z: number) => number,
): void {
  applyAll(V, out, [a, b, c], f);
}

/**
 * Fills `out` with a function of the elements of four inputs of the same length. Compiled, it becomes vector code.
 * @form apply
 */
export function apply4<T extends Float>(
  V: Simd<T>,
  out: ArrayOf<T>,
  a: ArrayOf<T>,
  b: ArrayOf<T>,
  c: ArrayOf<T>,
  d: ArrayOf<T>,
  f: (x: number, y: number, z: number, w: number) => number,
): void {
  applyAll(V, out, [a, b, c, d], f);
}

/**
 * Reduces one input to a number. Several totals each start at `identity`, and `combine` joins them.
 * @form reduce
 */
export function reduce1<T extends Float>(
  V: Simd<T>,
  a: ArrayOf<T>,
  identity: number,
  step: (total: number, x: number) => number,
  combine: (p: number, q: number) => number,
): number {
  return reduceAll(V, [a], identity, step, combine);
}

/**
 * Reduces two inputs to a number. Several totals each start at `identity`, and `combine` joins them.
 * @form reduce
 */
export function reduce2<T extends Float>(
  V: Simd<T>,
  a: ArrayOf<T>,
  b: ArrayOf<T>,
  identity: number,
  step: (total: number, x: number, y: number) => number,
  combine: (p: number, q: number) => number,
): number {
  return reduceAll(V, [a, b], identity, step, combine);
}

/**
 * Reduces three inputs to a number. Several totals each start at `identity`, and `combine` joins them.
 * @form reduce
 */
export function reduce3<T extends Float>(
  V: Simd<T>,
  a: ArrayOf<T>,
  b: ArrayOf<T>,
  c: ArrayOf<T>,
  identity: number,
  step: (total: number, x: number, y: number, z: number) => number,
  combine: (p: number, q: number) => number,
): number {
  return reduceAll(V, [a, b, c], identity, step, combine);
}

/**
 * Reduces four inputs to a number. Several totals each start at `identity`, and `combine` joins them.
 * @form reduce
 */
export function reduce4<T extends Float>(
  V: Simd<T>,
  a: ArrayOf<T>,
  b: ArrayOf<T>,
  c: ArrayOf<T>,
  d: ArrayOf<T>,
  identity: number,
  step: (total: number, x: number, y: number, z: number, w: number) => number,
  combine: (p: number, q: number) => number,
): number {
  return reduceAll(V, [a, b, c, d], identity, step, combine);
}
