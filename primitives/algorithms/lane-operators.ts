import type { Float, int, Mask, Simd, Vec } from "lanesmith/simd";

// What JavaScript's operators and `Math` functions become when `apply` turns a function of numbers into vector code.
// The compiler finds each by its name. A function that needs one that is not here runs one element at a time.

type Unary = <T extends Float>(V: Simd<T>, x: Vec<T>) => Vec<T>;
type Binary = <T extends Float>(V: Simd<T>, x: Vec<T>, y: Vec<T>) => Vec<T>;
type Comparison = <T extends Float>(V: Simd<T>, x: Vec<T>, y: Vec<T>) => Mask<T>;
type Logic = <T extends Float>(V: Simd<T>, p: Mask<T>, q: Mask<T>) => Mask<T>;

export const add: Binary = (V, x, y) => V.add(x, y);
export const sub: Binary = (V, x, y) => V.sub(x, y);
export const mul: Binary = (V, x, y) => V.mul(x, y);
export const div: Binary = (V, x, y) => V.div(x, y);
export const neg: Unary = (V, x) => V.neg(x);

export const eq: Comparison = (V, x, y) => V.equal(x, y);
export const ne: Comparison = (V, x, y) => V.notEqual(x, y);
export const lt: Comparison = (V, x, y) => V.lessThan(x, y);
export const le: Comparison = (V, x, y) => V.lessEqual(x, y);
export const gt: Comparison = (V, x, y) => V.greaterThan(x, y);
export const ge: Comparison = (V, x, y) => V.greaterEqual(x, y);

export const abs: Unary = (V, x) => V.abs(x);
export const min: Binary = (V, x, y) => V.min(x, y);
export const max: Binary = (V, x, y) => V.max(x, y);

export const both: Logic = (V, p, q) => V.and(p, q);
export const either: Logic = (V, p, q) => V.or(p, q);
export const without: Logic = (V, p, q) => V.and(p, V.not(q));
export const not = <T extends Float>(V: Simd<T>, p: Mask<T>): Mask<T> => V.not(p);
export const any = <T extends Float>(V: Simd<T>, p: Mask<T>): boolean => V.any(p);

export const vectorOf = <T extends Float>(V: Simd<T>, x: number): Vec<T> => V.splat(x);
export const maskOf = <T extends Float>(V: Simd<T>, truth: boolean): Mask<T> => V.firstN(truth ? V.lanes : 0);
export const firstLanes = <T extends Float>(V: Simd<T>, count: int): Mask<T> => V.firstN(count);
export const toNumber = <T extends Float>(V: Simd<T>, p: Mask<T>): Vec<T> => V.zeroUnless(p, V.splat(1));

export function select<T extends Float>(V: Simd<T>, mask: Mask<T>, ifTrue: Vec<T>, ifFalse: Vec<T>): Vec<T> {
  return V.select(mask, ifTrue, ifFalse);
}

export function selectMask<T extends Float>(V: Simd<T>, mask: Mask<T>, ifTrue: Mask<T>, ifFalse: Mask<T>): Mask<T> {
  return V.or(V.and(mask, ifTrue), without(V, ifFalse, mask));
}
