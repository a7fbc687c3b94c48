import { ulpOf } from "./errors.js";
import type { MathFunction } from "./functions.js";
import { type FloatType, FORMATS } from "./precise.js";

/** The arguments of one call. A function of one argument ignores `y`. */
export type Input = readonly [x: number, y: number];

/** Zeros, infinities, NaN, the ends of the type's range, and the small numbers that `pow` treats specially. */
function specialValues(type: FloatType): number[] {
  const { precision, minExponent, maxExponent } = FORMATS[type];
  const largest = (2 - 2 ** (1 - precision)) * 2 ** maxExponent;
  const sizes = [0, ulpOf(0, type), 2 ** minExponent, 0.5, 1, 2, 2.5, 3, 2 ** precision - 1, largest, Infinity];
  return [NaN, ...sizes.flatMap((size) => [size, -size])];
}

/** Of all the values of each type, the nearest to a multiple of π/2; and for f32 the nearest small one. */
const HARDEST_ANGLES = { f32: [16367173 * 2 ** 72, 252.89820861816406], f64: [6381956970095103 * 2 ** 797] };

/** Bases near 1 with huge exponents, which magnify the error of the logarithm the most. */
const HARD_POWERS: readonly Input[] = [
  [1.0000001736444182, 3504134749.8311043],
  [-0.9999998874904162, 3292556499],
  [1 + Number.EPSILON, -(2 ** 61)],
];

/** Where a function overflows, underflows, or changes from one formula to another. */
function boundaries(name: string, type: FloatType): number[] {
  const { precision, minExponent, maxExponent } = FORMATS[type];
  const exponents = [maxExponent + 1, maxExponent - 0.5, -minExponent, precision - minExponent, precision, 0.5];
  if (name === "exp2") return exponents;
  if (/^(exp|sigmoid|sinh|cosh)/.test(name))
    return [...exponents, maxExponent + 2].map((exponent) => exponent * Math.LN2);
  if (/^(sin|cos|tan)$/.test(name)) {
    return [...[0.25, 0.5, 1, 14.5, 1000].map((halfTurns) => halfTurns * Math.PI), 1e5, 2e8, ...HARDEST_ANGLES[type]];
  }
  if (name.startsWith("log")) return [1, Math.SQRT2, Math.SQRT1_2, 2 ** minExponent, 2 ** -precision, 2 ** precision];
  return [0.5, 1, 4, 6, 20, 27, 2 ** 60];
}

export function edgeInputs({ name, arity }: MathFunction, type: FloatType): Input[] {
  const specials = specialValues(type);
  const { round } = FORMATS[type];
  if (arity === 2) {
    const hard = name === "pow" ? HARD_POWERS.map(([x, y]): Input => [round(x), round(y)]) : [];
    return [...specials.flatMap((x) => specials.map((y): Input => [x, y])), ...hard];
  }
  const near = boundaries(name, type).flatMap((edge) => [-1, 0, 1].map((k) => round(edge) + k * ulpOf(edge, type)));
  return [...specials, ...near, ...near.map((x) => -x)].map((x): Input => [round(x), 0]);
}

/** Gives numbers from 0 to 1 with 53 random bits, always in the same order. */
function seededRandom(): () => number {
  let state = 0x9e3779b9;
  const next = (): number => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state >>> 0;
  };
  return () => ((next() >>> 5) * 2 ** 26 + (next() >>> 6)) / 2 ** 53;
}

/** Inputs from every binade, and more from the ranges where the function does its work. */
export function* randomInputs({ name }: MathFunction, type: FloatType, count: number): Generator<Input> {
  const { precision, minExponent, maxExponent, round } = FORMATS[type];
  const random = seededRandom();
  const between = (low: number, high: number): number => low + (high - low) * random();
  const sized = (low: number, high: number): number =>
    (random() < 0.5 ? -1 : 1) * between(1, 2) * 2 ** Math.floor(between(low, high));
  const anywhere = (): number => sized(minExponent - precision, maxExponent + 1);
  const finiteExponent = (): number => between(minExponent - precision, maxExponent + 1);
  const withFiniteResult = (base: number): Input => [base, finiteExponent() / Math.log2(base)];
  const alike = (x: number): Input => [x, x * sized(-3, 3)];
  const forPow: (() => Input)[] = [
    () => withFiniteResult(Math.abs(anywhere())),
    () => withFiniteResult(between(0.5, 2)),
    () => withFiniteResult(round(1 + sized(-precision, -1))),
    () => [between(-20, 20), Math.round(between(-30, 30))],
    () => [between(0, 100), between(-4, 4)],
  ];
  const forOthers: (() => Input)[] = [
    () => alike(between(-1, 1)),
    () => alike(between(-7, 7)),
    () => alike(anywhere()),
    () => alike(sized(-precision - 2, 30)),
    () => alike(1 + sized(-precision, -1)),
    () => alike(finiteExponent() * (name === "exp2" ? 1 : Math.LN2)),
    () => alike((Math.round(sized(0, 30)) * Math.PI) / 2),
  ];
  const kinds = [...(name === "pow" ? forPow : forOthers), (): Input => [anywhere(), anywhere()]];
  for (let made = 0; made < count; ) {
    for (const kind of kinds.slice(0, count - made)) {
      const [x, y] = kind();
      made++;
      yield [round(x), round(y)];
    }
  }
}
