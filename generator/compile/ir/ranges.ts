import { cached } from "../../model/collections.js";
import {
  ELEMENT_TYPES,
  type ElementType,
  holdsBigInt,
  integerLimits,
  isFloat,
  MAX_ARRAY_LENGTH,
} from "../../model/element-types.js";
import { evaluateBinary, evaluateUnary } from "./evaluate.js";
import {
  type BinaryOperator,
  type Expression,
  type Range,
  ROUNDINGS,
  type Rounding,
  type UnaryOperator,
} from "./nodes.js";
import { isFloatType } from "./types.js";

export interface Interval {
  readonly min: number;
  readonly max: number;
}

export const between = (min: number, max: number, mayBeNegativeZero = false): Range => ({
  min,
  max,
  mayBeNegativeZero,
});

export const around = (limit: number): Range => between(-limit, limit);

/** The room between the longest array and 2³¹. A counter that takes no larger steps cannot wrap on its way there. */
export const LARGEST_STEP: number = 2 ** 31 - 1 - MAX_ARRAY_LENGTH;

export const INT32: Range = between(-(2 ** 31), 2 ** 31 - 1);
export const UINT32: Range = between(0, 2 ** 32 - 1);
/** An `i32` whose range lies inside this has not wrapped. */
export const UNWRAPPED: Range = between(INT32.min + 1, INT32.max - 1);
/** Where `f64` arithmetic on integers is exact. */
export const SAFE: Range = between(Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
const FINITE: Range = between(-Number.MAX_VALUE, Number.MAX_VALUE);

export function isWithin<T extends Interval>(range: T | undefined, limits: Interval): range is T {
  return range !== undefined && range.min >= limits.min && range.max <= limits.max;
}

/** Whether every value of the expression is also a value of the integer type, with the same sign of zero. */
export function fitsExactly(expression: Expression, limits: Range): boolean {
  const range = rangeOf(expression);
  return isWithin(range, limits) && !range.mayBeNegativeZero;
}

const ELEMENT_RANGES = new Map<ElementType, Range>(
  ELEMENT_TYPES.flatMap((element) => {
    if (isFloat(element) || holdsBigInt(element)) return [];
    const { min, max } = integerLimits(element);
    return [[element, between(Number(min), Number(max))] as const];
  }),
);

export function rangeOfElement(element: ElementType): Range | undefined {
  return ELEMENT_RANGES.get(element);
}

export function unionOf(a: Range | undefined, b: Range | undefined): Range | undefined {
  return a && b && between(Math.min(a.min, b.min), Math.max(a.max, b.max), a.mayBeNegativeZero || b.mayBeNegativeZero);
}

const known = new WeakMap<Expression, Range | undefined>();

/** Bounds on a number, if it is certain to be an integer. They let JavaScript's arithmetic run in 32 bits, exactly. */
export function rangeOf(expression: Expression): Range | undefined {
  const { kind, type } = expression;
  // An `i64` has a range where it stands for a number.
  if (kind === "variable" && type === "i64") return expression.range;
  if (type !== "i32" && type !== "u32" && type !== "f64") return undefined;
  // Each entry of a weak map costs the collector more than a leaf costs to work out again.
  if (kind === "constant" || kind === "variable" || kind === "call") return wrappedRange(expression);
  if (!known.has(expression)) known.set(expression, wrappedRange(expression));
  return known.get(expression);
}

function wrappedRange(expression: Expression): Range | undefined {
  const range = unwrappedRange(expression);
  if (expression.type === "f64") return isWithin(range, FINITE) ? range : undefined;
  const limits = expression.type === "i32" ? INT32 : UINT32;
  return isWithin(range, limits) ? between(range.min + 0, range.max + 0) : limits;
}

function unwrappedRange(expression: Expression): Range | undefined {
  switch (expression.kind) {
    case "constant": {
      const { value } = expression;
      return typeof value === "number" && Number.isInteger(value)
        ? between(value, value, Object.is(value, -0))
        : undefined;
    }
    case "variable":
      return expression.range;
    case "length":
      return between(0, MAX_ARRAY_LENGTH);
    case "read":
      return expression.array.isRest ? undefined : rangeOfElement(expression.array.element);
    case "convert": {
      const { operand, type } = expression;
      if (operand.type === "bool") return between(0, 1);
      if (type === "f64" || operand.type !== "f64") return rangeOf(operand);
      const { min, max } = spanOf(operand);
      return rangeOf(operand) ?? between(Math.min(Math.trunc(min), 0), Math.max(Math.trunc(max), 0));
    }
    case "conditional":
      return unionOf(rangeOf(expression.ifTrue), rangeOf(expression.ifFalse));
    case "unary": {
      if (expression.operator === "clz") return between(0, 32);
      if (isRounding(expression.operator)) return rangeOfRounding(expression);
      const range = rangeOf(expression.operand);
      if (range && expression.operator === "neg") return between(-range.max, -range.min, hasZero(range));
      return range && expression.operator === "abs" ? between(0, magnitudeOf(range)) : undefined;
    }
    case "binary": {
      const [left, right] = [rangeOf(expression.left), rangeOf(expression.right)];
      if (!left || !right) return undefined;
      const isQuotient = expression.operator === "div" && expression.type !== "f64" && right.min > 0;
      return isQuotient
        ? unionOf(truncatedBy(left, right.min), between(0, 0))
        : combine(expression.operator, left, right);
    }
    default:
      return undefined;
  }
}

const hasZero = (range: Interval): boolean => range.min <= 0 && range.max >= 0;
export const magnitudeOf = (range: Interval): number => Math.max(-range.min, range.max);
const hasSignBit = (range: Range): boolean => range.min < 0 || range.mayBeNegativeZero;

const truncatedBy = ({ min, max }: Range, divisor: number): Range =>
  between(Math.trunc(min / divisor), Math.trunc(max / divisor));

export const isRounding = (operator: UnaryOperator): operator is Rounding => ROUNDINGS.some((one) => one === operator);

/** Bounds on a number that need not be an integer. */
export interface Span extends Interval {
  readonly mayBeNaN: boolean;
}

const ANY_NUMBER: Span = { min: -Infinity, max: Infinity, mayBeNaN: true };
const spans = new WeakMap<Expression, Span>();

export function spanOf(expression: Expression): Span {
  const range = rangeOf(expression);
  if (range) return { min: range.min, max: range.max, mayBeNaN: false };
  if (!isFloatType(expression.type)) return ANY_NUMBER;
  return cached(spans, expression, () => {
    const span = spanOfFloat(expression);
    return span.min <= span.max ? span : ANY_NUMBER;
  });
}

function spanOfFloat(expression: Expression): Span {
  const over = (values: readonly number[], ...parts: readonly Span[]): Span => ({
    min: Math.min(...values),
    max: Math.max(...values),
    mayBeNaN: parts.some(({ mayBeNaN }) => mayBeNaN),
  });
  switch (expression.kind) {
    case "constant":
      return over([Number(expression.value)]);
    case "convert": {
      const span = spanOf(expression.operand);
      return expression.type === "f32" ? over([span.min, span.max].map(Math.fround), span) : span;
    }
    case "conditional": {
      const [a, b] = [spanOf(expression.ifTrue), spanOf(expression.ifFalse)];
      return over([a.min, a.max, b.min, b.max], a, b);
    }
    case "unary": {
      const span = spanOf(expression.operand);
      if (expression.operator === "abs") return over([0, magnitudeOf(span)], span);
      return over(
        [span.min, span.max].map((end) => Number(evaluateUnary(expression.operator, end))),
        span,
      );
    }
    case "binary": {
      const { operator, left, right } = expression;
      const [a, b] = [spanOf(left), spanOf(right)];
      const isChoice = operator === "min" || operator === "max";
      const isMonotone = operator !== "rem" && !(operator === "div" && hasZero(b));
      if (!isChoice && !(isMonotone && isWithin(a, FINITE) && isWithin(b, FINITE))) return ANY_NUMBER;
      const at = (x: number, y: number): number => Number(evaluateBinary(operator, "f64", x, y));
      return over([at(a.min, b.min), at(a.min, b.max), at(a.max, b.min), at(a.max, b.max)], a, b);
    }
    default:
      return ANY_NUMBER;
  }
}

function rangeOfRounding(rounding: Expression & { kind: "unary" }): Range | undefined {
  const { min, max, mayBeNaN } = spanOfFloat(rounding);
  const { operand } = rounding;
  const isQuotient = operand.kind === "binary" && operand.operator === "div" && (rangeOf(operand.right)?.min ?? 0) > 0;
  const dividend = isQuotient ? rangeOf(operand.left) : undefined;
  const keepsSign = dividend && !dividend.mayBeNegativeZero && (dividend.min >= 0 || rounding.operator === "floor");
  return mayBeNaN ? undefined : between(min, max, !keepsSign && hasZero({ min, max }));
}

/** All that has no more bits than either range needs. */
function sameBits(a: Range, b: Range): Range {
  const limit = 2 ** (32 - Math.clz32(Math.max(a.max, b.max, -a.min - 1, -b.min - 1)));
  return between(a.min < 0 || b.min < 0 ? -limit : 0, limit - 1);
}

function combine(operator: BinaryOperator, a: Range, b: Range): Range | undefined {
  const eitherZeroIsNegative = a.mayBeNegativeZero || b.mayBeNegativeZero;
  switch (operator) {
    case "add":
      return between(a.min + b.min, a.max + b.max, a.mayBeNegativeZero && b.mayBeNegativeZero);
    case "sub":
      return between(a.min - b.max, a.max - b.min, a.mayBeNegativeZero);
    case "mul": {
      const corners = [a.min * b.min, a.min * b.max, a.max * b.min, a.max * b.max];
      const signedZero = eitherZeroIsNegative || (hasZero(a) && hasSignBit(b)) || (hasZero(b) && hasSignBit(a));
      return between(Math.min(...corners), Math.max(...corners), signedZero);
    }
    case "rem": {
      if (hasZero(b)) return undefined;
      const limit = magnitudeOf(b) - 1;
      return between(a.min < 0 ? -limit : 0, limit, hasSignBit(a));
    }
    case "min":
      return between(Math.min(a.min, b.min), Math.min(a.max, b.max), eitherZeroIsNegative);
    case "max":
      return between(Math.max(a.min, b.min), Math.max(a.max, b.max), eitherZeroIsNegative);
    case "and": {
      const limits = [a, b].filter((range) => range.min >= 0).map((range) => range.max);
      return limits.length > 0 ? between(0, Math.min(...limits)) : sameBits(a, b);
    }
    case "or":
    case "xor":
      return sameBits(a, b);
    case "shl":
      return b.min === b.max ? between(a.min * 2 ** (b.min & 31), a.max * 2 ** (b.min & 31)) : undefined;
    case "shr": {
      if (b.min !== b.max) return unionOf(a, between(0, 0));
      const divisor = 2 ** (b.min & 31);
      return between(Math.floor(a.min / divisor), Math.floor(a.max / divisor));
    }
    default:
      return undefined;
  }
}
