import type { ArrayOf, ElementOf, ElementType, int, Mask, Simd, Vec } from "lanesmith/simd";
import type { ArrayFunction } from "../../runtime/array/declaration.js";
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

/** The index of the first element that equals the value, or −1. */
export const indexOf: ArrayFunction = {
  kind: "search",
  params: { a: "array", value: "element" },
  kernels: { main: { all: indexOfElement } },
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

/** The least element, or NaN if any is. For an empty array, the greatest value of its type. */
export const minOf: ArrayFunction = {
  kind: "fold",
  params: { a: "array" },
  start: "max",
  givesBigInt: true,
  kernels: { main: { all: leastOf } },
};

function greatestOf<T extends ElementType>(V: Simd<T>, a: ArrayOf<T>, before: ElementOf<T>): ElementOf<T> {
  const max = (p: Vec<T>, q: Vec<T>): Vec<T> => V.max(p, q);
  if (!V.isFloat || V.lanes === 1) return V.reduceMax(best(V, a, V.splat(before), max, max));
  const min = floatMin(V);
  return V.reduceMax(V.neg(best(V, a, V.neg(V.splat(before)), (least, v) => min(least, V.neg(v)), min)));
}

/** The greatest element, or NaN if any is. For an empty array, the least value of its type. */
export const maxOf: ArrayFunction = {
  kind: "fold",
  params: { a: "array" },
  start: "min",
  givesBigInt: true,
  kernels: { main: { all: greatestOf } },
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

/** The index of the first least element, or of the first NaN. −1 for an empty array. */
export const argMin: ArrayFunction = {
  kind: "search",
  params: { a: "array" },
  prefers: (x, best) => !Number.isNaN(best) && (Number.isNaN(x) || x < best),
  kernels: { main: { all: indexOfLeast } },
};

function indexOfGreatest<T extends ElementType>(V: Simd<T>, a: ArrayOf<T>): int {
  return indexOfExtreme(V, a, greatestOf(V, a, V.minValue));
}

/** The index of the first greatest element, or of the first NaN. −1 for an empty array. */
export const argMax: ArrayFunction = {
  kind: "search",
  params: { a: "array" },
  prefers: (x, best) => !Number.isNaN(best) && (Number.isNaN(x) || x > best),
  kernels: { main: { all: indexOfGreatest } },
};
