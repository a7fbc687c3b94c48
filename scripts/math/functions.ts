import type { Decimal } from "decimal.js";
import { erf, HUGE_PI, Huge, Precise } from "./precise.js";

/** A math function, with oracles that share no code with it. Those of one argument ignore `y`. */
export interface MathFunction {
  readonly name: string;
  readonly arity: 1 | 2;
  /** The promised bound, in ULPs unless it is relative. */
  readonly bound: number;
  readonly isRelative?: boolean;
  /** In f64: the oracle for f32, and for the special values of both types. */
  readonly double: (x: number, y: number) => number;
  /** The oracle for f64. */
  readonly precise: (x: Decimal, y: Decimal) => Decimal;
}

type Oracles = [MathFunction["double"], MathFunction["precise"]];

const unary = (name: string, bound: number, ...[double, precise]: Oracles): MathFunction => ({
  name,
  arity: 1,
  bound,
  double,
  precise,
});
const binary = (name: string, bound: number, ...oracles: Oracles): MathFunction => ({
  ...unary(name, bound, ...oracles),
  arity: 2,
});

/** Below this, two terms of a series are exact to the working precision, where 1 + x would lose too many digits. */
const TINY = 1e-16;
const LN2 = Precise.ln(2);

const expm1 = (x: Decimal): Decimal => (x.abs().lt(TINY) ? x.plus(x.pow(2).div(2)) : x.exp().minus(1));
const log1p = (x: Decimal): Decimal => (x.abs().lt(TINY) ? x.minus(x.pow(2).div(2)) : x.plus(1).ln());
const saturated = (x: Decimal, limit: number): Decimal => x.clamp(-limit, limit);

function tanh(x: Decimal): Decimal {
  const grown = expm1(saturated(x, 100).times(2));
  return grown.div(grown.plus(2));
}

function sine(x: Decimal, quarterTurns: number): Decimal {
  const angle = Huge.add(x, HUGE_PI.times(quarterTurns / 2));
  const halfTurns = angle.div(HUGE_PI).round();
  const value = new Precise(angle.minus(halfTurns.times(HUGE_PI))).toSignificantDigits().sin();
  return halfTurns.mod(2).isZero() ? value : value.neg();
}

/** By a series whose terms all have one sign, so that it is good to about 1e-15. */
function doubleErf(x: number): number {
  if (!(Math.abs(x) < 6) || x === 0) return Math.sign(x);
  let sum = 0;
  for (let n = 1, term = x; sum + term !== sum; n++) {
    sum += term;
    term *= (2 * x * x) / (2 * n + 1);
  }
  return (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * sum;
}

const doubleSigmoid = (x: number): number => Math.exp(Math.min(x, 0)) / (1 + Math.exp(-Math.abs(x)));

export const MATH_FUNCTIONS: readonly MathFunction[] = [
  unary("exp", 1, Math.exp, (x) => saturated(x, 1000).exp()),
  unary(
    "exp2",
    1,
    (x) => 2 ** x,
    (x) => saturated(x, 2000).times(LN2).exp(),
  ),
  unary("log", 1, Math.log, (x) => x.ln()),
  unary("expm1", 2, Math.expm1, (x) => expm1(saturated(x, 1000))),
  unary("log1p", 2, Math.log1p, log1p),
  unary("log2", 2, Math.log2, (x) => x.ln().div(LN2)),
  unary("log10", 2, Math.log10, (x) => x.ln().div(Precise.ln(10))),
  unary("sin", 2, Math.sin, (x) => sine(x, 0)),
  unary("cos", 2, Math.cos, (x) => sine(x, 1)),
  unary("tanh", 3, Math.tanh, tanh),
  unary("atan", 3, Math.atan, (x) => x.atan()),
  binary("atan2", 3, Math.atan2, (y, x) => Precise.atan2(y, x)),
  unary("asin", 3, Math.asin, (x) => x.asin()),
  unary("acos", 3, Math.acos, (x) => x.acos()),
  unary("sigmoid", 3, doubleSigmoid, (x) => Precise.div(1, saturated(x, 1000).neg().exp().plus(1))),
  binary("hypot", 3, Math.hypot, (a, b) => Precise.hypot(a, b)),
  unary("tan", 4, Math.tan, (x) => sine(x, 0).div(sine(x, 1))),
  binary("pow", 4, Math.pow, (x, y) =>
    saturated(x.abs().ln().times(y), 1000)
      .exp()
      .times(x.isNegative() && !Huge.mod(y, 2).isZero() ? -1 : 1),
  ),
  unary("erf", 4, doubleErf, (x) => erf(saturated(x, 6.5))),
  unary("cbrt", 1, Math.cbrt, (x) => x.cbrt()),
  unary("cosh", 2, Math.cosh, (x) =>
    expm1(saturated(x, 1000))
      .plus(expm1(saturated(x, 1000).neg()))
      .div(2)
      .plus(1),
  ),
  unary("sinh", 3, Math.sinh, (x) =>
    expm1(saturated(x, 1000))
      .minus(expm1(saturated(x, 1000).neg()))
      .div(2),
  ),
  unary("asinh", 3, Math.asinh, (x) => (x.abs().lt(TINY) ? x : x.asinh())),
  unary("acosh", 3, Math.acosh, (x) => x.acosh()),
  unary("atanh", 3, Math.atanh, (x) => log1p(x).minus(log1p(x.neg())).div(2)),
  { ...unary("expApprox", 1e-5, Math.exp, (x) => saturated(x, 1000).exp()), isRelative: true },
];
