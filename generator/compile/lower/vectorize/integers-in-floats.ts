import type { Float } from "../../../model/element-types.js";
import { numberOf } from "../../ir/build.js";
import type { Expression } from "../../ir/nodes.js";
import { toFloat } from "../../ir/numbers.js";
import { fitsExactly, INT32, rangeOf } from "../../ir/ranges.js";
import { floatsOf } from "./floats.js";
import type { Active, Lanes } from "./lanes.js";
import { maskOf } from "./masks.js";
import { elementOf, NoVectorForm, type Pack } from "./packs.js";

const BIT_OPERATIONS = "works on the bits of a number";

/** 32-bit arithmetic in the float lanes of `apply`, where what may leave 32 bits is wrapped by hand. */
export function integersInFloats(expression: Expression, element: Float, active: Active, lanes: Lanes): Pack {
  const exact = expression.type === "i32" ? exactValueOf(expression) : undefined;
  if (!exact) throw new NoVectorForm(BIT_OPERATIONS);
  if (exact.type === "bool")
    return lanes.primitives.each("zeroUnless", maskOf(exact, element, active, lanes), lanes.constant(1, element));
  const result = floatsOf(exact, element, active, lanes);
  return fitsExactly(exact, INT32) || isCounterStep(expression, lanes) ? result : wrapped(result, lanes);
}

/** What the expression wraps, if floats can compute that. */
function exactValueOf(expression: Expression): Expression | undefined {
  if (expression.kind === "convert") return expression.operand;
  if (expression.kind !== "binary") return undefined;
  const { operator, left, right } = expression;
  const isSmallProduct = operator === "mul" && Math.abs(rangeOf(expression)?.min ?? INT32.min) < INT32.max;
  return isSmallProduct || ["add", "sub", "min", "max", "div", "rem"].includes(operator)
    ? { ...expression, type: "f64", left: toFloat(left), right: toFloat(right) }
    : undefined;
}

function isCounterStep(expression: Expression, { divergence }: Lanes): boolean {
  if (expression.kind !== "binary" || expression.operator !== "add") return false;
  const { left, right } = expression;
  return Math.abs(numberOf(right) ?? 0) === 1 && left.kind === "variable" && divergence.isCounter(left);
}

/** `x | 0`. Each step is exact. */
function wrapped(x: Pack, lanes: Lanes): Pack {
  const { primitives } = lanes;
  const constant = (value: number): Pack => lanes.constant(value, elementOf(x));
  const whole = primitives.each("trunc", x);
  const turns = primitives.each("nearest", primitives.each("mul", whole, constant(2 ** -32)));
  const rest = primitives.each("sub", whole, primitives.each("mul", turns, constant(2 ** 32)));
  const signed = primitives.each(
    "select",
    primitives.each("equal", rest, constant(2 ** 31)),
    constant(-(2 ** 31)),
    rest,
  );
  // NaN and the infinities give 0, and adding 0 clears the sign of a zero.
  return primitives.each("add", primitives.each("zeroUnless", primitives.each("isFinite", x), signed), constant(0));
}
