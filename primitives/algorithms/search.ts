import {
  type ArrayOf,
  type ElementOf,
  type ElementType,
  type Float,
  f64,
  type Integer,
  type int,
  type Mask,
  type Simd,
  type Vec,
} from "lanesmith/simd";
import type { ArrayFunction } from "../../runtime/array/declaration.js";
import { type Block, foldColumns, foldElements, type Long, ones } from "./columns.js";
import { splatted } from "./sums.js";

function findFirst<T extends ElementType>(
  V: Simd<T>,
  a: ArrayOf<T>,
  holds: (x: ElementOf<T>) => boolean,
  test: (v: Vec<T>) => Mask<T>,
): int {
  const testAt = (index: int): Mask<T> => test(V.load(a, index));
  let i = 0;
  if (V.lanes > 1) {
    for (; i + 4 * V.lanes <= a.length; i += 4 * V.lanes) {
      const early = V.or(testAt(i), testAt(i + V.lanes));
      if (V.any(V.or(early, V.or(testAt(i + 2 * V.lanes), testAt(i + 3 * V.lanes))))) break;
    }
    for (; i + V.lanes <= a.length; i += V.lanes) {
      const found = testAt(i);
      if (V.any(found)) return i + V.first(found);
    }
  }
  for (; i < a.length; i++) if (holds(a[i])) return i;
  return -1;
}

function indexOfElement<T extends ElementType>(V: Simd<T>, a: ArrayOf<T>, value: ElementOf<T>): int {
  const [element, wanted] = splatted(V, value);
  return findFirst(
    V,
    a,
    (x) => x === element,
    (v) => V.equal(v, wanted),
  );
}

function indexOfColumns<T extends Float>(
  V: Simd<T>,
  state: Float64Array,
  a: ArrayOf<T>,
  value: number,
  ...block: Block
): void {
  foldColumns(V, state, block, [-1], ([found], read, row) => {
    const isFirst = f64.and(f64.equal(read(a), f64.splat(value)), f64.lessThan(found, f64.zero()));
    return [f64.select(isFirst, f64.splat(row), found)];
  });
}

function indexOfLongColumns<T extends Long>(
  V: Simd<T>,
  state: ArrayOf<T>,
  a: ArrayOf<T>,
  value: ElementOf<T>,
  ...block: Block
): void {
  const none = V.fromInt(-1);
  foldElements(V, state, block, [none], ([found], read, row) => [
    V.select(V.and(V.equal(read(a), V.splat(value)), V.equal(found, none)), V.fromInt(row | 0), found),
  ]);
}

/** The index of the first element that equals the value, or −1. */
export const indexOf: ArrayFunction = {
  kind: "search",
  params: { a: "array", value: "element" },
  kernels: { main: { all: indexOfElement }, columns: { floats: indexOfColumns, ints64: indexOfLongColumns } },
};

function anyOf<T extends ElementType>(V: Simd<T>, a: ArrayOf<T>, before: number): number {
  if (before !== 0) return 1;
  return findFirst(
    V,
    a,
    (x) => Number(x) !== 0,
    (v) => V.notEqual(v, V.zero()),
  ) < 0
    ? 0
    : 1;
}

function anyColumns<T extends Float | Long>(V: Simd<T>, state: Float64Array, a: ArrayOf<T>, ...block: Block): void {
  foldColumns(V, state, block, [0], ([found], read) => [f64.or(found, ones(f64.notEqual(read(a), f64.zero())))]);
}

/** Whether some element is not 0. NaN is not. False for an empty array. */
export const any: ArrayFunction = {
  kind: "fold",
  params: { a: "array" },
  start: 0,
  gives: "truth",
  finish: (found) => found !== 0,
  join: (p, q) => p | q,
  kernels: { main: { all: anyOf }, columns: { "floats ints64": anyColumns } },
};

function allOf<T extends ElementType>(V: Simd<T>, a: ArrayOf<T>, before: number): number {
  if (before === 0) return 0;
  return indexOfElement(V, a, V.extract(V.zero(), 0)) < 0 ? 1 : 0;
}

function allColumns<T extends Float | Long>(V: Simd<T>, state: Float64Array, a: ArrayOf<T>, ...block: Block): void {
  foldColumns(V, state, block, [1], ([holds], read) => [f64.zeroUnless(f64.notEqual(read(a), f64.zero()), holds)]);
}

/** Whether no element is 0. True for an empty array. */
export const all: ArrayFunction = {
  kind: "fold",
  params: { a: "array" },
  start: 1,
  gives: "truth",
  finish: (holds) => holds !== 0,
  join: (p, q) => p & q,
  kernels: { main: { all: allOf }, columns: { "floats ints64": allColumns } },
};

/** The best element of `a` by `pick`, which does not mind meeting an element twice. So the last vector may overlap. */
function best<T extends ElementType>(
  V: Simd<T>,
  a: ArrayOf<T>,
  before: Vec<T>,
  pick: (best: Vec<T>, v: Vec<T>) => Vec<T>,
  join: (p: Vec<T>, q: Vec<T>) => Vec<T>,
): Vec<T> {
  const length = a.length;
  let [b0, b1, b2, b3] = [before, before, before, before];
  let i = 0;
  if (V.lanes > 1) {
    for (; i + 4 * V.lanes <= length; i += 4 * V.lanes) {
      b0 = pick(b0, V.load(a, i));
      b1 = pick(b1, V.load(a, i + V.lanes));
      b2 = pick(b2, V.load(a, i + 2 * V.lanes));
      b3 = pick(b3, V.load(a, i + 3 * V.lanes));
    }
    b0 = join(join(b0, b1), join(b2, b3));
    if (length >= V.lanes) {
      for (; i < length; i += V.lanes) b0 = pick(b0, V.load(a, Math.min(i, length - V.lanes)));
      return b0;
    }
  }
  for (; i < length; i++) b0 = pick(b0, V.splat(a[i]));
  return b0;
}

/** `min` in three quick steps: the two orders differ only for NaN and for zeros, and their union of bits is right for both. */
function floatMin<T extends ElementType>(V: Simd<T>): (p: Vec<T>, q: Vec<T>) => Vec<T> {
  return (p, q) => V.or(V.minFast(p, q), V.minFast(q, p));
}

function leastOf<T extends ElementType>(V: Simd<T>, a: ArrayOf<T>, before: ElementOf<T>): ElementOf<T> {
  const min = V.isFloat && V.lanes > 1 ? floatMin(V) : (p: Vec<T>, q: Vec<T>): Vec<T> => V.min(p, q);
  return V.reduceMin(best(V, a, V.splat(before), min, min));
}

function leastColumns<T extends Float>(V: Simd<T>, state: Float64Array, a: ArrayOf<T>, ...block: Block): void {
  foldColumns(V, state, block, [Infinity], ([least], read) => [f64.min(least, read(a))]);
}

function leastIntegerColumns<T extends Integer>(V: Simd<T>, state: ArrayOf<T>, a: ArrayOf<T>, ...block: Block): void {
  foldElements(V, state, block, [V.splat(V.maxValue)], ([least], read) => [V.min(least, read(a))]);
}

/** The least element, or NaN if any is. For an empty array, the greatest value of its type. */
export const minOf: ArrayFunction = {
  kind: "fold",
  params: { a: "array" },
  start: "max",
  givesBigInt: true,
  gives: "element",
  // biome-ignore lint/complexity/useMathMinMax: `Math` takes no bigints.
  join: (p, q) => (typeof p === "number" ? Math.min(p, q) : q < p ? q : p),
  kernels: { main: { all: leastOf }, columns: { floats: leastColumns, ints: leastIntegerColumns } },
};

function greatestOf<T extends ElementType>(V: Simd<T>, a: ArrayOf<T>, before: ElementOf<T>): ElementOf<T> {
  const max = (p: Vec<T>, q: Vec<T>): Vec<T> => V.max(p, q);
  if (!V.isFloat || V.lanes === 1) return V.reduceMax(best(V, a, V.splat(before), max, max));
  const min = floatMin(V);
  return V.reduceMax(V.neg(best(V, a, V.neg(V.splat(before)), (least, v) => min(least, V.neg(v)), min)));
}

function greatestColumns<T extends Float>(V: Simd<T>, state: Float64Array, a: ArrayOf<T>, ...block: Block): void {
  foldColumns(V, state, block, [-Infinity], ([greatest], read) => [f64.max(greatest, read(a))]);
}

function greatestIntegerColumns<T extends Integer>(
  V: Simd<T>,
  state: ArrayOf<T>,
  a: ArrayOf<T>,
  ...block: Block
): void {
  foldElements(V, state, block, [V.splat(V.minValue)], ([greatest], read) => [V.max(greatest, read(a))]);
}

/** The greatest element, or NaN if any is. For an empty array, the least value of its type. */
export const maxOf: ArrayFunction = {
  kind: "fold",
  params: { a: "array" },
  start: "min",
  givesBigInt: true,
  gives: "element",
  // biome-ignore lint/complexity/useMathMinMax: `Math` takes no bigints.
  join: (p, q) => (typeof p === "number" ? Math.max(p, q) : q > p ? q : p),
  kernels: { main: { all: greatestOf }, columns: { floats: greatestColumns, ints: greatestIntegerColumns } },
};

/** The first element that equals the extreme or, where that is NaN, the first NaN. */
function indexOfExtreme<T extends ElementType>(V: Simd<T>, a: ArrayOf<T>, extreme: ElementOf<T>): int {
  const isMissing = (x: ElementOf<T>): boolean => Number.isNaN(Number(x));
  if (V.isFloat && isMissing(extreme)) return findFirst(V, a, isMissing, (v) => V.notEqual(v, v));
  return indexOfElement(V, a, extreme);
}

function indexOfLeast<T extends ElementType>(V: Simd<T>, a: ArrayOf<T>): int {
  return indexOfExtreme(V, a, leastOf(V, a, V.maxValue));
}

/** The row of a column's best element, at first −1, and that element, after one more. Nothing replaces a NaN. */
function withCandidate<S extends "f64" | Long>(
  S: Simd<S>,
  [index, best]: readonly Vec<S>[],
  x: Vec<S>,
  row: Vec<S>,
  isNoBetter: (x: Vec<S>, best: Vec<S>) => Mask<S>,
): readonly Vec<S>[] {
  const stays = S.and(S.or(isNoBetter(x, best), S.notEqual(best, best)), S.notEqual(index, S.fromInt(-1)));
  return [S.select(stays, index, row), S.select(stays, best, x)];
}

function indexOfLeastColumns<T extends Float>(V: Simd<T>, state: Float64Array, a: ArrayOf<T>, ...block: Block): void {
  foldColumns(V, state, block, [-1, 0], (totals, read, row) =>
    withCandidate(f64, totals, read(a), f64.splat(row), (x, best) => f64.greaterEqual(x, best)),
  );
}

function indexOfLeastLongColumns<T extends Long>(V: Simd<T>, state: ArrayOf<T>, a: ArrayOf<T>, ...block: Block): void {
  foldElements(V, state, block, [V.fromInt(-1), V.zero()], (totals, read, row) =>
    withCandidate(V, totals, read(a), V.fromInt(row | 0), (x, best) => V.greaterEqual(x, best)),
  );
}

/** The index of the first least element, or of the first NaN. −1 for an empty array. */
export const argMin: ArrayFunction = {
  kind: "search",
  params: { a: "array" },
  prefers: (x, best) => !Number.isNaN(best) && (Number.isNaN(x) || x < best),
  kernels: { main: { all: indexOfLeast }, columns: { floats: indexOfLeastColumns, ints64: indexOfLeastLongColumns } },
};

function indexOfGreatest<T extends ElementType>(V: Simd<T>, a: ArrayOf<T>): int {
  return indexOfExtreme(V, a, greatestOf(V, a, V.minValue));
}

function indexOfGreatestColumns<T extends Float>(
  V: Simd<T>,
  state: Float64Array,
  a: ArrayOf<T>,
  ...block: Block
): void {
  foldColumns(V, state, block, [-1, 0], (totals, read, row) =>
    withCandidate(f64, totals, read(a), f64.splat(row), (x, best) => f64.lessEqual(x, best)),
  );
}

function indexOfGreatestLongColumns<T extends Long>(
  V: Simd<T>,
  state: ArrayOf<T>,
  a: ArrayOf<T>,
  ...block: Block
): void {
  foldElements(V, state, block, [V.fromInt(-1), V.zero()], (totals, read, row) =>
    withCandidate(V, totals, read(a), V.fromInt(row | 0), (x, best) => V.lessEqual(x, best)),
  );
}

/** The index of the first greatest element, or of the first NaN. −1 for an empty array. */
export const argMax: ArrayFunction = {
  kind: "search",
  params: { a: "array" },
  prefers: (x, best) => !Number.isNaN(best) && (Number.isNaN(x) || x > best),
  kernels: {
    main: { all: indexOfGreatest },
    columns: { floats: indexOfGreatestColumns, ints64: indexOfGreatestLongColumns },
  },
};
