import { Decimal } from "decimal.js";

export type FloatType = "f32" | "f64";

export const FLOAT_TYPES: readonly FloatType[] = ["f32", "f64"];

export const FORMATS = {
  f32: { precision: 24, minExponent: -126, maxExponent: 127, round: Math.fround },
  f64: { precision: 53, minExponent: -1022, maxExponent: 1023, round: (x: number): number => x },
} as const;

/** Over three times the digits of an f64, which leaves room for cancellation. */
export const Precise = Decimal.clone({ precision: 50 });

/** Enough digits to reduce the largest f64 by multiples of π. */
export const Huge = Decimal.clone({ precision: 400 });

export const HUGE_PI = Huge.acos(-1);

/** The value that a number holds. `new Decimal(0.1)` would take the shortest text that rounds to it instead. */
export function exactly(x: number): Decimal {
  if (!Number.isFinite(x) || x === 0) return new Precise(x);
  let [scaled, places] = [x, 0];
  for (; !Number.isInteger(scaled); places++) scaled *= 2;
  return new Precise(`${BigInt(scaled) * 5n ** BigInt(places)}e-${places}`);
}

/** By its Taylor series, whose terms grow to e^(x²) before they shrink: for |x| up to 6, 16 digits are lost. */
export function erf(x: Decimal): Decimal {
  const step = x.times(x).neg();
  let [sum, power] = [x, x];
  for (let n = 1; power.abs().gt(sum.abs().times(1e-50)); n++) {
    power = power.times(step).div(n);
    sum = sum.plus(power.div(2 * n + 1));
  }
  return sum.times(TWO_OVER_ROOT_PI);
}

const TWO_OVER_ROOT_PI = Precise.div(2, Precise.sqrt(HUGE_PI));
