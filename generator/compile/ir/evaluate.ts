import type { BinaryOperator, Comparison, Constant, UnaryOperator } from "./nodes.js";
import { isBigIntType, type ScalarType } from "./types.js";

// What each operation of the IR gives for constant operands.

type Scalar = Constant["value"];

export function evaluateConversion(value: Scalar, type: ScalarType): Scalar {
  if (type === "bool") return Boolean(value);
  if (type === "f64") return Number(value);
  if (type === "f32") return Math.fround(Number(value));
  if (isBigIntType(type)) {
    // The arm of a conditional is folded too, where its condition keeps such a number from it.
    const whole = typeof value !== "number" ? value : Number.isFinite(value) ? Math.trunc(value) : 0;
    return (type === "i64" ? BigInt.asIntN : BigInt.asUintN)(64, BigInt(whole));
  }
  const number = Number(typeof value === "bigint" ? BigInt.asIntN(32, value) : value);
  return type === "i32" ? number | 0 : number >>> 0;
}

const UNARY: Readonly<Record<UnaryOperator, (operand: number) => Scalar>> = {
  not: (operand) => !operand,
  clz: Math.clz32,
  neg: (operand) => -operand,
  abs: Math.abs,
  sqrt: Math.sqrt,
  floor: Math.floor,
  ceil: Math.ceil,
  trunc: Math.trunc,
  round: Math.round,
  nearest: (operand) => operand + 2 ** 52 - 2 ** 52,
};

export function evaluateUnary(operator: UnaryOperator, operand: Scalar): Scalar {
  return UNARY[operator](Number(operand));
}

const ON_FLOATS: Readonly<Partial<Record<BinaryOperator, (a: number, b: number) => number>>> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  rem: (a, b) => a % b,
  min: Math.min,
  max: Math.max,
};

const ON_INTEGERS: Readonly<Record<BinaryOperator, (a: bigint, b: bigint, countMask: bigint) => bigint>> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => (b === 0n ? 0n : a / b),
  rem: (a, b) => (b === 0n ? 0n : a % b),
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  shl: (a, b, countMask) => a << (b & countMask),
  shr: (a, b, countMask) => a >> (b & countMask),
  // The IR has these on 32-bit integers only.
  min: (a, b) => BigInt(Math.min(Number(a), Number(b))),
  max: (a, b) => BigInt(Math.max(Number(a), Number(b))),
};

export function evaluateBinary(operator: BinaryOperator, type: ScalarType, a: Scalar, b: Scalar): Scalar {
  const onFloats = type === "f64" ? ON_FLOATS[operator] : undefined;
  if (onFloats) return onFloats(Number(a), Number(b));
  return evaluateConversion(ON_INTEGERS[operator](BigInt(a), BigInt(b), isBigIntType(type) ? 63n : 31n), type);
}

const COMPARISONS: Readonly<Record<Comparison, (a: Scalar, b: Scalar) => boolean>> = {
  eq: (a, b) => a <= b && a >= b,
  ne: (a, b) => !(a <= b && a >= b),
  lt: (a, b) => a < b,
  le: (a, b) => a <= b,
  gt: (a, b) => a > b,
  ge: (a, b) => a >= b,
};

export function evaluateComparison(operator: Comparison, a: Scalar, b: Scalar): boolean {
  return COMPARISONS[operator](a, b);
}
