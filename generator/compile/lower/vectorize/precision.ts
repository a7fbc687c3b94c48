import { cached } from "../../../model/collections.js";
import { numberOf } from "../../ir/build.js";
import type { Expression } from "../../ir/nodes.js";
import { isRounding, isWithin, rangeOf } from "../../ir/ranges.js";
import { isFloatType } from "../../ir/types.js";
import { operandsOf } from "../../ir/walk.js";

// JavaScript computes in `f64`. These tell where `f32`, with twice the lanes, gives the very same bits.

const within = (limit: number) => (value: Expression) => isWithin(rangeOf(value), { min: -limit, max: limit });
const isSmallInteger = within(2 ** 24);

/** The operands, if the operation only picks one of them or changes its sign. Then it does not matter which rounds first. */
function choicesOf(expression: Expression): readonly Expression[] | undefined {
  if (expression.kind === "conditional") return [expression.ifTrue, expression.ifFalse];
  const isChoice = "operator" in expression && ["min", "max", "neg", "abs"].includes(expression.operator);
  const isPromotion = expression.kind === "convert" && isFloatType(expression.operand.type);
  return isFloatType(expression.type) && (isChoice || isPromotion) ? operandsOf(expression) : undefined;
}

function roundedOperandOf(expression: Expression): Expression | undefined {
  return expression.kind === "unary" && isRounding(expression.operator) ? expression.operand : undefined;
}

/** The power of two that multiplies a value, if one does. */
function scalingOf(expression: Expression): { value: Expression; exponent: number } | undefined {
  if (expression.kind !== "binary" || (expression.operator !== "mul" && expression.operator !== "div"))
    return undefined;
  const { operator, left, right } = expression;
  const [value, factor] = operator === "mul" && left.kind === "constant" ? [right, left] : [left, right];
  const size = Math.abs(numberOf(factor) ?? NaN);
  const exponent = Math.round(Math.log2(size));
  if (2 ** exponent !== size || Math.abs(exponent) > 100) return undefined;
  return { value, exponent: operator === "mul" ? exponent : -exponent };
}

const singles = new WeakMap<Expression, boolean>();

/** Whether every value of the expression is also an `f32`. */
export function isSingle(expression: Expression): boolean {
  return cached(singles, expression, () => {
    if (expression.type === "f32" || isSmallInteger(expression)) return true;
    const known = numberOf(expression);
    if (known !== undefined) return Object.is(Math.fround(known), known);
    const [scaling, rounded] = [scalingOf(expression), roundedOperandOf(expression)];
    if (scaling) return isSmallInteger(scaling.value);
    return (rounded ? [rounded] : choicesOf(expression))?.every(isSingle) ?? false;
  });
}

const alike = new WeakMap<Expression, boolean>();

/** Whether the nearest `f32` gives the same integer as the value does, however that is rounded and wrapped. */
export function roundsAlike(expression: Expression): boolean {
  return cached(alike, expression, () => {
    if (isSingle(expression)) return true;
    // Such a product is exact, or too large to have any low bits.
    const scaling = scalingOf(expression);
    if (scaling && scaling.exponent >= 0 && isSingle(scaling.value)) return true;
    // Such a quotient is a multiple of a half, or is further from one than rounding can move it.
    if (expression.kind === "binary" && expression.operator === "div")
      return within(2 ** 23 - 1)(expression.left) && isSmallInteger(expression.right);
    const rounded = roundedOperandOf(expression);
    return (rounded ? [rounded] : choicesOf(expression))?.every(roundsAlike) ?? false;
  });
}

/** Whether doing the operation in `f32`, on operands that are rounded to that, gives the nearest `f32` to its value. */
export function roundsOnce(expression: Expression): boolean {
  if (choicesOf(expression)) return true;
  const rounded = roundedOperandOf(expression);
  // `f64` has more than twice the digits, so rounding one operation to it first changes nothing.
  return rounded ? roundsAlike(rounded) : operandsOf(expression).every(isSingle);
}
