import {
  ELEMENT_TYPES,
  type ElementType,
  holdsBigInt,
  integerLimits,
  isFloat,
  MAX_ARRAY_LENGTH,
} from "../../model/element-types.js";
import type { BinaryOperator, Expression, Range } from "./nodes.js";

const between = (min: number, max: number, mayBeNegativeZero = false): Range => ({ min, max, mayBeNegativeZero });

export const INT32: Range = between(-(2 ** 31), 2 ** 31 - 1);
export const UINT32: Range = between(0, 2 ** 32 - 1);
/** Where `f64` arithmetic on integers is exact. */
export const SAFE: Range = between(Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
const FINITE: Range = between(-Number.MAX_VALUE, Number.MAX_VALUE);

export function isWithin(range: Range | undefined, limits: Range): range is Range {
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
    case "convert":
      return expression.operand.type === "bool" ? between(0, 1) : rangeOf(expression.operand);
    case "conditional":
      return unionOf(rangeOf(expression.ifTrue), rangeOf(expression.ifFalse));
    case "unary": {
      if (expression.operator === "clz") return between(0, 32);
      const range = rangeOf(expression.operand);
      if (range && expression.operator === "neg") return between(-range.max, -range.min, hasZero(range));
      return range && expression.operator === "abs" ? between(0, magnitudeOf(range)) : undefined;
    }
    case "binary": {
      const [left, right] = [rangeOf(expression.left), rangeOf(expression.right)];
      return left && right && combine(expression.operator, left, right);
    }
    default:
      return undefined;
  }
}

const hasZero = (range: Range): boolean => range.min <= 0 && range.max >= 0;
const magnitudeOf = (range: Range): number => Math.max(-range.min, range.max);
const hasSignBit = (range: Range): boolean => range.min < 0 || range.mayBeNegativeZero;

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
      return limits.length > 0 ? between(0, Math.min(...limits)) : undefined;
    }
    case "shr": {
      if (b.min !== b.max) return unionOf(a, between(0, 0));
      const divisor = 2 ** (b.min & 31);
      return between(Math.floor(a.min / divisor), Math.floor(a.max / divisor));
    }
    default:
      return undefined;
  }
}
