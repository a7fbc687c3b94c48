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
export const rem: Binary = (V, x, y) => V.mod(x, y);
export const neg: Unary = (V, x) => V.neg(x);

export const eq: Comparison = (V, x, y) => V.equal(x, y);
export const ne: Comparison = (V, x, y) => V.notEqual(x, y);
export const lt: Comparison = (V, x, y) => V.lessThan(x, y);
export const le: Comparison = (V, x, y) => V.lessEqual(x, y);
export const gt: Comparison = (V, x, y) => V.greaterThan(x, y);
export const ge: Comparison = (V, x, y) => V.greaterEqual(x, y);

export const abs: Unary = (V, x) => V.abs(x);
export const sqrt: Unary = (V, x) => V.sqrt(x);
export const floor: Unary = (V, x) => V.floor(x);
export const ceil: Unary = (V, x) => V.ceil(x);
export const trunc: Unary = (V, x) => V.trunc(x);
export const exp: Unary = (V, x) => V.exp(x);
export const exp2: Unary = (V, x) => V.exp2(x);
export const expm1: Unary = (V, x) => V.expm1(x);
export const log: Unary = (V, x) => V.log(x);
export const log1p: Unary = (V, x) => V.log1p(x);
export const log2: Unary = (V, x) => V.log2(x);
export const log10: Unary = (V, x) => V.log10(x);
export const cbrt: Unary = (V, x) => V.cbrt(x);
export const sin: Unary = (V, x) => V.sin(x);
export const cos: Unary = (V, x) => V.cos(x);
export const tan: Unary = (V, x) => V.tan(x);
export const asin: Unary = (V, x) => V.asin(x);
export const acos: Unary = (V, x) => V.acos(x);
export const atan: Unary = (V, x) => V.atan(x);
export const sinh: Unary = (V, x) => V.sinh(x);
export const cosh: Unary = (V, x) => V.cosh(x);
export const tanh: Unary = (V, x) => V.tanh(x);
export const asinh: Unary = (V, x) => V.asinh(x);
export const acosh: Unary = (V, x) => V.acosh(x);
export const atanh: Unary = (V, x) => V.atanh(x);
export const atan2: Binary = (V, x, y) => V.atan2(x, y);
export const hypot: Binary = (V, x, y) => V.hypot(x, y);
export const pow: Binary = (V, x, y) => V.pow(x, y);
export const min: Binary = (V, x, y) => V.min(x, y);
export const max: Binary = (V, x, y) => V.max(x, y);

export const both: Logic = (V, p, q) => V.and(p, q);
export const either: Logic = (V, p, q) => V.or(p, q);
export const without: Logic = (V, p, q) => V.andNot(p, q);
export const not = <T extends Float>(V: Simd<T>, p: Mask<T>): Mask<T> => V.not(p);
export const any = <T extends Float>(V: Simd<T>, p: Mask<T>): boolean => V.any(p);

export const vectorOf = <T extends Float>(V: Simd<T>, x: number): Vec<T> => V.splat(x);
export const maskOf = <T extends Float>(V: Simd<T>, truth: boolean): Mask<T> => V.firstN(truth ? V.lanes : 0);
export const firstLanes = <T extends Float>(V: Simd<T>, count: int): Mask<T> => V.firstN(count);
export const toNumber = <T extends Float>(V: Simd<T>, p: Mask<T>): Vec<T> => V.zeroUnless(p, V.splat(1));

/** A small whole power is a product or two, whose roundings stay within the error bound of `pow`. */
export function constantPow<T extends Float>(V: Simd<T>, x: Vec<T>, exponent: number): Vec<T> {
  if (exponent === -0.5) return V.div(V.splat(1), V.pow(x, V.splat(0.5)));
  if (exponent !== 3 && exponent !== 4 && exponent !== -2) return V.pow(x, V.splat(exponent));
  const base = exponent < 0 ? V.div(V.splat(1), x) : x;
  const square = V.mul(base, base);
  return exponent === -2 ? square : V.mul(square, exponent === 3 ? x : square);
}

/** `x | 0`. Each step is exact. */
export function toInt32<T extends Float>(V: Simd<T>, x: Vec<T>): Vec<T> {
  const whole = V.trunc(x);
  const turns = V.nearest(V.mul(whole, V.splat(2 ** -32)));
  const wrapped = V.sub(whole, V.mul(turns, V.splat(2 ** 32)));
  const signed = V.select(V.equal(wrapped, V.splat(2 ** 31)), V.splat(-(2 ** 31)), wrapped);
  // NaN and the infinities give 0, and adding 0 clears the sign of a zero.
  return V.add(V.zeroUnless(V.isFinite(x), signed), V.zero());
}

export function select<T extends Float>(V: Simd<T>, mask: Mask<T>, ifTrue: Vec<T>, ifFalse: Vec<T>): Vec<T> {
  return V.select(mask, ifTrue, ifFalse);
}

export function selectMask<T extends Float>(V: Simd<T>, mask: Mask<T>, ifTrue: Mask<T>, ifFalse: Mask<T>): Mask<T> {
  return V.or(V.and(mask, ifTrue), without(V, ifFalse, mask));
}
