import { present } from "../../../model/collections.js";
import { bitsOf, type Float } from "../../../model/element-types.js";
import { numberOf } from "../../ir/build.js";
import type { Expression } from "../../ir/nodes.js";
import { rangeOf } from "../../ir/ranges.js";
import { isFloatType } from "../../ir/types.js";
import { chosen, expectNumbers, packOf } from "./expressions.js";
import { integersOf } from "./integers.js";
import { integersInFloats } from "./integers-in-floats.js";
import type { Active, Lanes } from "./lanes.js";
import { elementOf, NoVectorForm, type Pack } from "./packs.js";
import { isSingle, roundsOnce } from "./precision.js";
import { namespace } from "./primitives.js";
import { resized, saturated, widened } from "./widths.js";

/** The float lanes that hold a number. */
export function precisionOf(expression: Expression, { layout }: Lanes): Float {
  return layout.precision ?? (isSingle(expression) ? "f32" : "f64");
}

/** A number in every lane, rounded to the element type. */
export function floatsOf(expression: Expression, element: Float, active: Active, lanes: Lanes): Pack {
  expectNumbers(expression);
  if (!lanes.divergence.varies(expression)) return lanes.splat(expression, element);
  return lanes.once(expression, element, active, () => {
    const integers = lanes.integersOf(expression);
    if (integers) return asFloats(integersOf(expression, integers, active, lanes), element, lanes);
    return computedInFloats(expression, element, active, lanes);
  });
}

/** Like `floatsOf`, but the last operation is on floats even if it gives an integer. */
export function computedInFloats(expression: Expression, element: Float, active: Active, lanes: Lanes): Pack {
  if (expression.kind === "variable" || expression.kind === "read" || expression.kind === "call")
    return asFloats(packOf(expression, active, lanes), element, lanes);
  const isEnough = expression.type === "f32" || ((element === "f32" || isSingle(expression)) && roundsOnce(expression));
  const isRelaxed = lanes.layout.precision !== undefined && expression.type !== "f32";
  const own = lanes.onlyElement ?? (isRelaxed ? element : isEnough ? "f32" : "f64");
  return asFloats(computed(expression, own, active, lanes), element, lanes);
}

/** Integers or floats, rounded to a float type. */
export function asFloats(pack: Pack, to: Float, lanes: Lanes): Pack {
  const from = elementOf(pack);
  if (from === to) return pack;
  if (from === "f64") return saturated(pack, to, lanes);
  const words = bitsOf(from) < 32 ? resized(pack, "i32", undefined, lanes) : pack;
  return to === "f64" ? widened(words, to, lanes) : lanes.primitives.each("convert", words, namespace(to));
}

function computed(expression: Expression, element: Float, active: Active, lanes: Lanes): Pack {
  const inner = (operand: Expression, running = active): Pack => floatsOf(operand, element, running, lanes);
  if (expression.kind === "conditional") return chosen(expression, element, inner, active, lanes);
  if (!isFloatType(expression.type)) return integersInFloats(expression, element, active, lanes);
  switch (expression.kind) {
    case "convert":
      if (expression.type === "f32" && element === "f64")
        throw new NoVectorForm("uses `Math.fround`, which has no vector form for f64");
      return inner(expression.operand);
    case "unary": {
      const { operator, operand } = expression;
      return operator === "round" ? rounded(inner(operand), lanes) : lanes.primitives.each(operator, inner(operand));
    }
    case "binary":
      return arithmetic(expression, inner, lanes);
    case "math":
      return mathFunction(expression, element, inner, lanes);
    default:
      throw new Error(`Internal error: a ${expression.kind} in float lanes.`);
  }
}

type Evaluate = (operand: Expression) => Pack;

/** As `Math.round`: `ceil` takes halves up and keeps the sign of zero, but may go more than half a step. */
function rounded(x: Pack, lanes: Lanes): Pack {
  const { primitives } = lanes;
  const constant = (value: number): Pack => lanes.constant(value, elementOf(x));
  const up = primitives.each("ceil", x);
  const isTooFar = primitives.each("greaterThan", primitives.each("sub", up, constant(0.5)), x);
  return primitives.each("sub", up, primitives.each("zeroUnless", isTooFar, constant(1)));
}

function arithmetic({ operator, left, right }: Expression & { kind: "binary" }, inner: Evaluate, lanes: Lanes): Pack {
  const { primitives, layout, divergence } = lanes;
  const [value, other] = left.kind === "constant" && operator !== "div" ? [right, left] : [left, right];
  const known = numberOf(other) ?? NaN;
  // Beside a constant that is not zero, the quick forms give the same.
  if ((operator === "min" || operator === "max") && Math.abs(known) > 2 ** -100)
    return primitives.each(`${operator}Fast`, inner(value), inner(other));
  if (operator === "max" && Object.is(known, 0)) {
    const [x, zero] = [inner(value), inner(other)];
    // Adding 0 clears the sign of a zero.
    return primitives.each("add", primitives.each("maxFast", x, zero), zero);
  }
  if (
    operator === "div" &&
    Math.abs(known) === 2 ** Math.round(Math.log2(Math.abs(known))) &&
    Math.abs(Math.log2(Math.abs(known))) < 100
  ) {
    const x = inner(left);
    return primitives.each("mul", x, lanes.constant(1 / known, elementOf(x)));
  }
  const isProduct = (operand: Expression): operand is Expression & { kind: "binary" } =>
    operand.kind === "binary" && operand.operator === "mul" && divergence.varies(operand) && !rangeOf(operand);
  if (layout.loop && layout.precision && (operator === "add" || operator === "sub")) {
    const [ofRight, ofLeft] = operator === "add" ? ["mulAdd", "mulAdd"] : ["negMulAdd", "mulSub"];
    if (isProduct(right)) return primitives.each(ofRight, inner(right.left), inner(right.right), inner(left));
    if (isProduct(left)) return primitives.each(ofLeft, inner(left.left), inner(left.right), inner(right));
  }
  return primitives.each(operator === "rem" ? "mod" : operator, inner(left), inner(right));
}

function mathFunction(
  { name, args }: Expression & { kind: "math" },
  element: Float,
  inner: Evaluate,
  lanes: Lanes,
): Pack {
  const { primitives } = lanes;
  if (!lanes.layout.precision)
    throw new NoVectorForm(
      `calls \`Math.${name}\`, whose vector form may differ in the last bits; allow that with @fastMath`,
    );
  const [base, ...others] = args;
  const [exponent] = name === "pow" ? others : [];
  if (base && exponent && numberOf(base) === 2) return primitives.each("exp2", inner(exponent));
  const x = inner(present(base, "an argument"));
  const power = exponent && numberOf(exponent);
  const inverse = (pack: Pack): Pack => primitives.each("div", lanes.constant(1, element), pack);
  const square = (pack: Pack): Pack => primitives.each("mul", pack, pack);
  // A small whole power is a product or two, whose roundings stay within the error bound of `pow`.
  if (power === -2) return square(inverse(x));
  if (power === 3) return primitives.each("mul", square(x), x);
  if (power === 4) return square(square(x));
  if (power === -0.5) return inverse(primitives.each("pow", x, lanes.constant(0.5, element)));
  return primitives.each(name, x, ...others.map((other) => inner(other)));
}
