import { cached } from "../../model/collections.js";
import { bitsOf, type ElementType, holdsBigInt, isFloat, isSigned } from "../../model/element-types.js";
import { allOf, anyOf, binary, compare, conditional, constant, convert, literal, numberOf, unary } from "./build.js";
import type { BinaryOperator, Comparison, Expression } from "./nodes.js";
import { fitsExactly, INT32, type Interval, isWithin, rangeOf, rangeOfElement, SAFE, UINT32 } from "./ranges.js";
import { isFloatType, scalarTypeOf } from "./types.js";

/*
 * JavaScript's arithmetic on numbers. It is built in `f64`, which is always right, and moves to 32 bits only where that
 * gives the same value, or where the result is an `int` or an index.
 */

export function toFloat(value: Expression): Expression {
  return convert(value, "f64");
}

/** The same number, as an `i32` where that is exact. */
export function narrowed(value: Expression): Expression {
  return value.type !== "i32" && fitsExactly(value, INT32) ? toInt32(value) : value;
}

export function arithmetic(operator: BinaryOperator, left: Expression, right: Expression): Expression {
  const result = binary(operator, toFloat(left), toFloat(right));
  return result.kind === "constant" ? literal(result.value) : narrowed(result);
}

/** JavaScript's `x | 0`. */
export function toInt32(value: Expression): Expression {
  return truncate(value, false);
}

/** The value for an `int`: like `x | 0`, but a product wraps at 32 bits where JavaScript would first round it. */
export function toInt(value: Expression): Expression {
  return truncate(value, true);
}

/** The values in a loop's round share their parts, which would otherwise be visited again for each way to them. */
const truncatedChoices = new WeakMap<Expression, Expression>();

function truncate(value: Expression, wraps: boolean): Expression {
  const inner = (operand: Expression): Expression =>
    operand.kind === "conditional" && !wraps
      ? cached(truncatedChoices, operand, () => truncate(operand, wraps))
      : truncate(operand, wraps);
  if (value.type === "f32") return convert(toFloat(value), "i32");
  if (value.type !== "f64") return convert(value, "i32");
  if (value.kind === "convert" && !isFloatType(value.operand.type) && rangeOf(value)) {
    return inner(value.operand);
  }
  if (value.kind === "conditional") return conditional(value.condition, inner(value.ifTrue), inner(value.ifFalse));
  if (value.kind === "unary" && value.operator === "trunc") return inner(value.operand);
  if (value.kind === "unary" && value.operator === "floor" && value.operand.kind === "binary") {
    const { operator, left, right } = value.operand;
    const isNatural = (operand: Expression): boolean => isWithin(rangeOf(operand), { ...INT32, min: 0 });
    if (operator === "div" && isNatural(left) && isNatural(right)) return inner(value.operand);
  }
  if (value.kind === "unary" && value.operator === "neg" && rangeOf(value)) {
    return binary("sub", literal(0), inner(value.operand));
  }
  if (value.kind === "binary") {
    const { operator, left, right } = value;
    const isModular = operator === "add" || operator === "sub" || operator === "mul";
    const range = rangeOf(value);
    const agrees = isModular
      ? range !== undefined && (wraps || isWithin(range, SAFE))
      : isWithin(rangeOf(left), INT32) && isWithin(rangeOf(right), INT32);
    if (agrees) return binary(operator, inner(left), inner(right));
  }
  return convert(value, "i32");
}

/** Fails every bounds check, whatever small offset is added to it. */
const NO_INDEX = literal(INT32.min);

/** An index. One that is not an integer is out of range. `value` must be cheap: it may be evaluated twice. */
export function toIndex(value: Expression): Expression {
  return rangeOf(value) && value.kind !== "constant" ? toInt(value) : toExactIndex(value);
}

/** Like `toIndex`, but an integer past 32 bits is out of range too, instead of wrapping. */
export function toExactIndex(value: Expression): Expression {
  if (isWithin(rangeOf(value), INT32)) return toInt32(value);
  const truncated = toInt32(value);
  return conditional(compare("eq", toFloat(truncated), toFloat(value)), truncated, NO_INDEX);
}

/** The number that `toExactIndex` made this from, if it did. */
export function numberBehindIndex(index: Expression): Expression | undefined {
  const isIndex = index.kind === "conditional" && index.ifFalse === NO_INDEX;
  return isIndex && index.condition.kind === "compare" ? index.condition.right : undefined;
}

/** Whether a number is an integer from `min` to `max`, and not −0. It is evaluated several times. */
export function isWholeWithin(value: Expression, { min, max }: Interval): Expression {
  const float = (number: number): Expression => constant("f64", number);
  const isPositive = compare("gt", binary("div", float(1), value), float(0));
  return allOf(
    compare("ge", value, float(min)),
    compare("le", value, float(max)),
    compare("eq", unary("trunc", value), value),
    anyOf(compare("ne", value, float(0)), isPositive),
  );
}

/** An integer in the safe range, computed in 64 bits as far as it can be. */
export function toInt64(value: Expression): Expression {
  const isSafe = (operand: Expression): boolean => isWithin(rangeOf(operand), SAFE);
  if (value.type !== "f64") return convert(value.type === "f32" ? toFloat(value) : value, "i64");
  if (value.kind === "convert") return toInt64(value.operand);
  if (value.kind === "conditional") return conditional(value.condition, toInt64(value.ifTrue), toInt64(value.ifFalse));
  if (value.kind === "unary" && value.operator === "neg") return binary("sub", literal(0n), toInt64(value.operand));
  if (value.kind !== "binary" || value.operator === "div" || !isSafe(value.left) || !isSafe(value.right))
    return convert(value, "i64");
  const [left, right] = [toInt64(value.left), toInt64(value.right)];
  if (value.operator !== "min" && value.operator !== "max") return binary(value.operator, left, right);
  return conditional(compare(value.operator === "min" ? "lt" : "gt", left, right), left, right);
}

/** What a typed array of the element type would hold after `array[0] = value`. */
export function toElement(value: Expression, element: ElementType): Expression {
  const stored = toStorable(value, element);
  const limits = rangeOfElement(element);
  if (!limits || isWithin(rangeOf(stored), limits)) return stored;
  const spare = literal(32 - bitsOf(element));
  return isSigned(element)
    ? binary("shr", binary("shl", stored, spare), spare)
    : binary("and", stored, literal(limits.max));
}

/** Like `toElement`, but leaves the spare high bits of a narrow integer, which a store drops. */
export function toStorable(value: Expression, element: ElementType): Expression {
  const type = scalarTypeOf(element);
  if (holdsBigInt(element)) return convert(value, type);
  return value.type === type ? value : convert(isFloat(element) ? toFloat(value) : toInt32(value), type);
}

/** What a `Uint8ClampedArray` would hold after `array[0] = value`. */
export function toClampedByte(value: Expression): Expression {
  const clamped = arithmetic("min", arithmetic("max", value, literal(0)), literal(255));
  if (rangeOf(value)) return toInt32(clamped);
  return toInt32(unary("nearest", toFloat(clamped)));
}

export const MIRRORED = { eq: "eq", ne: "ne", lt: "gt", le: "ge", gt: "lt", ge: "le" } as const;

export function compareNumbers(operator: Comparison, left: Expression, right: Expression): Expression {
  const bothWithin = (limits: typeof INT32): boolean =>
    isWithin(rangeOf(left), limits) && isWithin(rangeOf(right), limits);
  if (bothWithin(INT32)) return compare(operator, toInt32(left), toInt32(right));
  if (bothWithin(UINT32)) return compare(operator, convert(toInt32(left), "u32"), convert(toInt32(right), "u32"));
  return (
    compareShifted(operator, left, right) ??
    compareShifted(MIRRORED[operator], right, left) ??
    compare(operator, toFloat(left), toFloat(right))
  );
}

/**
 * `i + 4 <= a.length` could overflow in 32 bits, but `i <= a.length - 4` cannot. This cannot wait for
 * `narrowComparisons`: only a loop's test in 32 bits shows lowering that `i` is a counter.
 */
function compareShifted(operator: Comparison, sum: Expression, bound: Expression): Expression | undefined {
  let [base, offset] = [sum, 0];
  while (base.kind === "binary" && base.type === "f64" && isWithin(rangeOf(base), SAFE)) {
    const amount = numberOf(base.right);
    if (amount === undefined || (base.operator !== "add" && base.operator !== "sub")) break;
    offset += base.operator === "add" ? amount : -amount;
    base = base.left;
  }
  const shifted = binary("sub", toFloat(bound), constant("f64", offset));
  if (offset === 0 || !isWithin(rangeOf(base), INT32) || !isWithin(rangeOf(shifted), INT32)) return undefined;
  return compare(operator, toInt32(base), toInt32(shifted));
}

/** JavaScript's truthiness of a scalar. */
export function toBoolean(value: Expression): Expression {
  if (value.type === "bool") return value;
  if (value.type === "i64" || value.type === "u64") return compare("ne", value, constant(value.type, 0n));
  if (isWithin(rangeOf(value), INT32)) return compare("ne", toInt32(value), literal(0));
  return compare("gt", unary("abs", toFloat(value)), constant("f64", 0));
}
