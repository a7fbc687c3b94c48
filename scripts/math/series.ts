import type { Decimal } from "decimal.js";
import { erf, type FloatType, Precise } from "./precise.js";
import type { Approximation } from "./remez.js";

/** A polynomial P of the math functions. Each weight makes P's error a relative error of the formula's result. */
export interface Series extends Omit<Approximation, "terms" | "interval"> {
  readonly name: string;
  readonly formula: string;
  readonly terms: Readonly<Record<FloatType, number>>;
  interval(type: FloatType): Approximation["interval"];
}

type Sample = ReturnType<Approximation["sample"]>;

/** For `result = known + factor × P`. */
function remainder(result: Decimal, known: Decimal.Value, factor: Decimal): Sample {
  return { value: result.minus(known).div(factor), weight: factor.div(result).abs() };
}

/** For `f(x) = x + x³ P(x²)`. */
function odd(f: (x: Decimal) => Decimal): Approximation["sample"] {
  return (square) => remainder(f(square.sqrt()), square.sqrt(), square.times(square.sqrt()));
}

// A reduction picks its multiple in rounded arithmetic, so what it leaves can be a little over half a step.
const HALF_LN2 = 0.3467;
const QUARTER_PI = { f32: 0.8, f64: 0.7854 };
/** The largest s² for s = (m − 1) / (m + 1) and m from √½ to √2. */
const LARGEST_RATIO_SQUARED = 0.02944;
/** Where erf rounds to 1. */
const ERF_LIMIT = { f32: 4, f64: 6 };

const LN2 = Precise.ln(2);

export const SERIES: readonly Series[] = [
  {
    name: "EXP",
    formula: "eʳ = 1 + r + r² P(r)",
    terms: { f32: 5, f64: 10 },
    interval: () => [-HALF_LN2, HALF_LN2],
    sample: (r) => remainder(r.exp(), r.plus(1), r.pow(2)),
  },
  {
    name: "EXPM1",
    formula: "eʳ − 1 = r + r² P(r)",
    terms: { f32: 6, f64: 11 },
    interval: () => [-HALF_LN2, HALF_LN2],
    sample: (r) => remainder(r.exp().minus(1), r, r.pow(2)),
  },
  {
    name: "EXP_APPROX",
    formula: "eʳ = 1 + r P(r)",
    terms: { f32: 4, f64: 4 },
    interval: () => [-HALF_LN2, HALF_LN2],
    sample: (r) => remainder(r.exp(), 1, r),
  },
  {
    name: "EXP2",
    formula: "2ʳ = 1 + r/2 + r P(r)",
    terms: { f32: 6, f64: 11 },
    interval: () => [-0.5001, 0.5001],
    sample: (r) => remainder(r.times(LN2).exp(), r.div(2).plus(1), r),
  },
  {
    name: "LOG",
    formula: "2 atanh s = 2s + s³ P(s²)",
    terms: { f32: 3, f64: 7 },
    interval: () => [0, LARGEST_RATIO_SQUARED],
    sample: (z) => remainder(z.sqrt().atanh().times(2), z.sqrt().times(2), z.times(z.sqrt())),
  },
  {
    name: "POW_LOG",
    formula: "3 atanh s = 3s + s³ + s⁵ P(s²)",
    terms: { f32: 3, f64: 7 },
    interval: () => [0, LARGEST_RATIO_SQUARED],
    sample: (z) => remainder(z.sqrt().atanh().times(3), z.plus(3).times(z.sqrt()), z.pow(2).times(z.sqrt())),
  },
  {
    name: "CBRT",
    formula: "∛m = P(m)",
    terms: { f32: 4, f64: 4 },
    interval: () => [Math.SQRT1_2, Math.SQRT2],
    sample: (m) => remainder(m.cbrt(), 0, new Precise(1)),
  },
  {
    name: "CBRT_STEP",
    formula: "∛2ʲ = P(j)",
    terms: { f32: 4, f64: 4 },
    interval: () => [-1, 1],
    sample: (j) => remainder(j.times(LN2).div(3).exp(), 0, new Precise(1)),
  },
  {
    name: "SIN",
    formula: "sin r = r + r³ P(r²)",
    terms: { f32: 3, f64: 6 },
    interval: (type) => [0, QUARTER_PI[type] * QUARTER_PI[type]],
    sample: odd((r) => r.sin()),
  },
  {
    name: "COS",
    formula: "cos r = 1 − r²/2 + r⁴ P(r²)",
    terms: { f32: 3, f64: 6 },
    interval: (type) => [0, QUARTER_PI[type] * QUARTER_PI[type]],
    sample: (z) => remainder(z.sqrt().cos(), z.div(-2).plus(1), z.pow(2)),
  },
  {
    name: "ASIN",
    formula: "asin t = t + t³ P(t²)",
    terms: { f32: 5, f64: 12 },
    interval: () => [0, 0.25],
    sample: odd((t) => t.asin()),
  },
  {
    name: "ATAN",
    formula: "atan t = t + t³ P(t²)",
    terms: { f32: 8, f64: 20 },
    interval: () => [0, 1],
    sample: odd((t) => t.atan()),
  },
  {
    name: "ERF_NEAR",
    formula: "erf x = x + x P(x²)",
    terms: { f32: 7, f64: 12 },
    interval: () => [0, 1],
    sample: (z) => remainder(erf(z.sqrt()), z.sqrt(), z.sqrt()),
  },
  {
    name: "ERF_FAR",
    formula: "erf(1 + t) = 1 − exp P(t)",
    terms: { f32: 7, f64: 17 },
    interval: (type) => [0, ERF_LIMIT[type] - 1],
    sample(t) {
      const complement = Precise.sub(1, erf(t.plus(1)));
      return { value: complement.ln(), weight: complement.div(Precise.sub(1, complement)) };
    },
  },
];
