import type { MathFunction } from "./functions.js";
import { exactly, type FloatType, FORMATS } from "./precise.js";

/** The true result: the nearest value of the type, and how far the truth lies from that, in its ULPs. */
export interface Truth {
  readonly rounded: number;
  readonly offset: number;
}

const view = new DataView(new ArrayBuffer(8));

/** The gap between the values of the type at the magnitude of `x`. */
export function ulpOf(x: number, type: FloatType): number {
  const { precision, minExponent } = FORMATS[type];
  view.setFloat64(0, x);
  view.setUint32(0, Math.max(view.getUint32(0) & 0x7ff00000, (minExponent + 1023) << 20));
  view.setUint32(4, 0);
  return view.getFloat64(0) / (precision === 24 ? 2 ** 23 : 2 ** 52);
}

/** What an error is measured in, at the magnitude of `x`. */
export function unitOf({ isRelative }: MathFunction, type: FloatType, x: number): number {
  return isRelative ? Math.max(Math.abs(x), 2 ** FORMATS[type].minExponent) : ulpOf(x, type);
}

/** An f64 has 29 bits more, so for an f32 it is as good as the truth. */
export function truthOfSingle(estimate: number): Truth {
  const rounded = Math.fround(estimate);
  return { rounded, offset: Number.isFinite(rounded) ? (estimate - rounded) / ulpOf(rounded, "f32") : 0 };
}

export function truthOf({ arity, double, precise }: MathFunction, type: FloatType, x: number, y: number): Truth {
  const estimate = double(x, y);
  if (type === "f32") return truthOfSingle(estimate);
  const isSpecial = [x, y].slice(0, arity).some((argument) => argument === 0 || !Number.isFinite(argument));
  if (isSpecial || Number.isNaN(estimate)) return { rounded: estimate, offset: 0 };
  const value = precise(exactly(x), exactly(y));
  const rounded = value.toNumber();
  if (!Number.isFinite(rounded)) return { rounded, offset: 0 };
  return {
    rounded,
    offset: value
      .minus(exactly(rounded))
      .div(exactly(ulpOf(rounded, type)))
      .toNumber(),
  };
}

/** The distance from the true result, in ULPs or relative to it. It is infinite for a wrong NaN, infinity or sign. */
export function errorOf(math: MathFunction, type: FloatType, actual: number, { rounded, offset }: Truth): number {
  if (!Number.isFinite(rounded) || !Number.isFinite(actual)) return Object.is(actual, rounded) ? 0 : Infinity;
  if (1 / actual < 0 !== 1 / rounded < 0) return Infinity;
  return (
    Math.abs((actual - rounded) / ulpOf(rounded, type) - offset) * (ulpOf(rounded, type) / unitOf(math, type, rounded))
  );
}
