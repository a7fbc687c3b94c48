import type { ArrayOf, ElementType, int, Simd, Vec } from "lanesmith/simd";

// The loop forms. They are ordinary kernel code: the compiler inlines them, and sees for itself that their accesses
// are in range once the lengths have been compared.

/** Gives the current vector of an input. */
type Reader<T extends ElementType> = (input: ArrayOf<T>) => Vec<T>;

/** How many vectors each round handles. That many independent accumulators hide the latency of an addition. */
const UNROLL = 4;

export function commonLength<T extends ElementType>(arrays: readonly ArrayOf<T>[]): int {
  const length = arrays[0].length;
  for (const array of arrays) {
    if (array.length !== length) throw new RangeError("the arrays of a loop form must have equal lengths.");
  }
  return length;
}

/** `compute` is also told how many lanes hold elements. */
export function mapAll<T extends ElementType>(
  V: Simd<T>,
  out: ArrayOf<T>,
  inputs: readonly ArrayOf<T>[],
  compute: (read: Reader<T>, count: int) => Vec<T>,
  isUnrolled = true,
): void {
  const length = commonLength([out, ...inputs]);
  const mapAt = (index: int): void =>
    V.store(
      out,
      index,
      compute((input) => V.load(input, index), V.lanes),
    );
  // If a store reaches the elements that its own vector was loaded from, only one at a time means the same at every width.
  let isOneByOne = false;
  for (const input of inputs) if (V.lanes > 1 && V.isJustAhead(out, input)) isOneByOne = true;
  let i = 0;
  if (!isOneByOne) {
    for (; isUnrolled && i + UNROLL * V.lanes <= length; i += UNROLL * V.lanes) {
      mapAt(i);
      mapAt(i + V.lanes);
      mapAt(i + 2 * V.lanes);
      mapAt(i + 3 * V.lanes);
    }
    for (; i + V.lanes <= length; i += V.lanes) mapAt(i);
  }
  for (; V.lanes > 1 && i < length; i++) {
    const count: int = isOneByOne ? 1 : length - i;
    const tail = V.firstN(count);
    V.store(
      tail,
      out,
      i,
      compute((input) => V.load(tail, input, i), count),
    );
    if (!isOneByOne) break;
  }
}

/** `step` is also told how many lanes hold elements. */
export function foldRange<T extends ElementType>(
  V: Simd<T>,
  start: int,
  end: int,
  identity: Vec<T>,
  step: (sum: Vec<T>, read: Reader<T>, count: int) => Vec<T>,
  combine: (p: Vec<T>, q: Vec<T>) => Vec<T>,
): Vec<T> {
  const stepAt = (sum: Vec<T>, index: int): Vec<T> => step(sum, (input) => V.load(input, index), V.lanes);
  let [s0, s1, s2, s3] = [identity, identity, identity, identity];
  let i = start;
  for (; i + UNROLL * V.lanes <= end; i += UNROLL * V.lanes) {
    s0 = stepAt(s0, i);
    s1 = stepAt(s1, i + V.lanes);
    s2 = stepAt(s2, i + 2 * V.lanes);
    s3 = stepAt(s3, i + 3 * V.lanes);
  }
  for (; i + V.lanes <= end; i += V.lanes) s0 = stepAt(s0, i);
  if (V.lanes > 1 && i < end) {
    const tail = V.firstN(end - i);
    s1 = V.select(
      tail,
      step(s1, (input) => V.load(tail, input, i), end - i),
      s1,
    );
  }
  return combine(combine(s0, s1), combine(s2, s3));
}

/**
 * Fills `out` with a function of one input of the same length, a vector at a time.
 * @form map
 */
export function map1<T extends ElementType>(
  V: Simd<T>,
  out: ArrayOf<T>,
  a: ArrayOf<T>,
  f: (x: Vec<T>) => Vec<T>,
): void {
  mapAll(V, out, [a], (read) => f(read(a)));
}

/**
 * Fills `out` with a function of two inputs of the same length, a vector at a time.
 * @form map
 */
export function map2<T extends ElementType>(
  V: Simd<T>,
  out: ArrayOf<T>,
  a: ArrayOf<T>,
  b: ArrayOf<T>,
  f: (x: Vec<T>, y: Vec<T>) => Vec<T>,
): void {
  mapAll(V, out, [a, b], (read) => f(read(a), read(b)));
}

/**
 * Fills `out` with a function of three inputs of the same length, a vector at a time.
 * @form map
 */
export function map3<T extends ElementType>(
  V: Simd<T>,
  out: ArrayOf<T>,
  a: ArrayOf<T>,
  b: ArrayOf<T>,
  c: ArrayOf<T>,
  f: (x: Vec<T>, y: Vec<T>, z: Vec<T>) => Vec<T>,
): void {
  mapAll(V, out, [a, b, c], (read) => f(read(a), read(b), read(c)));
}

/**
 * Fills `out` with a function of four inputs of the same length, a vector at a time.
 * @form map
 */
export function map4<T extends ElementType>(
  V: Simd<T>,
  out: ArrayOf<T>,
  a: ArrayOf<T>,
  b: ArrayOf<T>,
  c: ArrayOf<T>,
  d: ArrayOf<T>,
  f: (x: Vec<T>, y: Vec<T>, z: Vec<T>, w: Vec<T>) => Vec<T>,
): void {
  mapAll(V, out, [a, b, c, d], (read) => f(read(a), read(b), read(c), read(d)));
}

/**
 * Folds one input into a vector. Several accumulators each start at `identity`, and `combine` joins them.
 * @form fold
 */
export function fold1<T extends ElementType>(
  V: Simd<T>,
  a: ArrayOf<T>,
  identity: Vec<T>,
  step: (sum: Vec<T>, x: Vec<T>) => Vec<T>,
  combine: (p: Vec<T>, q: Vec<T>) => Vec<T>,
): Vec<T> {
  return foldRange(V, 0, commonLength([a]), identity, (sum, read) => step(sum, read(a)), combine);
}

/**
 * Folds two inputs into a vector. Several accumulators each start at `identity`, and `combine` joins them.
 * @form fold
 */
export function fold2<T extends ElementType>(
  V: Simd<T>,
  a: ArrayOf<T>,
  b: ArrayOf<T>,
  identity: Vec<T>,
  step: (sum: Vec<T>, x: Vec<T>, y: Vec<T>) => Vec<T>,
  combine: (p: Vec<T>, q: Vec<T>) => Vec<T>,
): Vec<T> {
  return foldRange(V, 0, commonLength([a, b]), identity, (sum, read) => step(sum, read(a), read(b)), combine);
}

/**
 * Folds three inputs into a vector. Several accumulators each start at `identity`, and `combine` joins them.
 * @form fold
 */
export function fold3<T extends ElementType>(
  V: Simd<T>,
  a: ArrayOf<T>,
  b: ArrayOf<T>,
  c: ArrayOf<T>,
  identity: Vec<T>,
  step: (sum: Vec<T>, x: Vec<T>, y: Vec<T>, z: Vec<T>) => Vec<T>,
  combine: (p: Vec<T>, q: Vec<T>) => Vec<T>,
): Vec<T> {
  return foldRange(
    V,
    0,
    commonLength([a, b, c]),
    identity,
    (sum, read) => step(sum, read(a), read(b), read(c)),
    combine,
  );
}

/**
 * Folds four inputs into a vector. Several accumulators each start at `identity`, and `combine` joins them.
 * @form fold
 */
export function fold4<T extends ElementType>(
  V: Simd<T>,
  a: ArrayOf<T>,
  b: ArrayOf<T>,
  c: ArrayOf<T>,
  d: ArrayOf<T>,
  identity: Vec<T>,
  step: (sum: Vec<T>, x: Vec<T>, y: Vec<T>, z: Vec<T>, w: Vec<T>) => Vec<T>,
  combine: (p: Vec<T>, q: Vec<T>) => Vec<T>,
): Vec<T> {
  return foldRange(
    V,
    0,
    commonLength([a, b, c, d]),
    identity,
    (sum, read) => step(sum, read(a), read(b), read(c), read(d)),
    combine,
  );
}
