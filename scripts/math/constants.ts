import type { Decimal } from "decimal.js";
import { exactly, type FloatType, FORMATS, HUGE_PI, Huge, Precise } from "./precise.js";

/** A constant as a sum of floats. All but the last are short, so that their products with small integers are exact. */
export interface SplitConstant {
  readonly name: string;
  readonly meaning: string;
  readonly value: Decimal;
  /** The significant bits of each part before the last. */
  readonly bits: Readonly<Record<FloatType, readonly number[]>>;
  /** Keeps every part positive, so that their products with an infinity add up to it. */
  readonly roundsDown?: boolean;
}

const LN2 = Precise.ln(2);
const HALF_PI = Precise.div(HUGE_PI, 2);

export const SPLIT_CONSTANTS: readonly SplitConstant[] = [
  { name: "LN2", meaning: "ln 2", value: LN2, bits: { f32: [15], f64: [41] }, roundsDown: true },
  { name: "LOG10_2", meaning: "log₁₀ 2", value: Precise.log10(2), bits: { f32: [15], f64: [41] }, roundsDown: true },
  { name: "LOG2_E", meaning: "log₂ e", value: Precise.div(1, LN2), bits: { f32: [1], f64: [1] } },
  { name: "LOG10_E", meaning: "log₁₀ e", value: Precise.div(1, Precise.ln(10)), bits: { f32: [1], f64: [1] } },
  { name: "POW_SCALE", meaning: "2 / (3 ln 2)", value: Precise.div(2, LN2.times(3)), bits: { f32: [12], f64: [26] } },
  { name: "HALF_PI", meaning: "π/2", value: HALF_PI, bits: { f32: [24], f64: [53] } },
  { name: "HALF_PI_STEPS", meaning: "π/2", value: HALF_PI, bits: { f32: [8, 8, 8], f64: [26, 26, 26] } },
];

export function split({ value, bits, roundsDown }: SplitConstant, type: FloatType): number[] {
  let rest = value;
  return [...bits[type], FORMATS[type].precision].map((count) => {
    const unit = Precise.pow(
      2,
      rest
        .abs()
        .log(2)
        .floor()
        .plus(1 - count),
    );
    const part = rest.toNearest(unit, roundsDown ? Precise.ROUND_DOWN : Precise.ROUND_HALF_EVEN).toNumber();
    rest = rest.minus(exactly(part));
    return part;
  });
}

/** The first digits of 2/π in base 2²⁴. */
export function digitsOfTwoOverPi(count: number): number[] {
  let rest = Huge.div(2, HUGE_PI);
  return Array.from({ length: count }, () => {
    const shifted = rest.times(2 ** 24);
    rest = shifted.minus(shifted.floor());
    return shifted.floor().toNumber();
  });
}
