import type { Expression } from "../../ir/nodes.js";
import { INT32, isWithin, rangeOf, spanOf } from "../../ir/ranges.js";
import { computedInFloats } from "./floats.js";
import type { Active, Lanes } from "./lanes.js";
import type { Pack } from "./packs.js";
import { roundsAlike } from "./precision.js";
import { namespace } from "./primitives.js";
import { reinterpreted, resized, saturated } from "./widths.js";

/** `number | 0` in every lane, as `i32`, by way of floats. */
export function truncated(number: Expression, active: Active, lanes: Lanes): Pack {
  const { primitives } = lanes;
  // An integer stays exact even under `@fastMath`.
  const element = roundsAlike(number) ? "f32" : rangeOf(number) ? "f64" : (lanes.layout.precision ?? "f64");
  const floats = (value: Expression): Pack => computedInFloats(value, element, active, lanes);
  const span = spanOf(number);
  if (number.kind === "unary" && number.operator === "nearest" && span.max < 2 ** 22) {
    // The sum has no room for a fraction, so its low bits are the rounded number. The maximum turns NaN into 0.
    const x = floats(number.operand);
    const positive = span.mayBeNaN ? primitives.each("maxFast", lanes.constant(0, element), x) : x;
    const shift = lanes.constant(2 ** (element === "f32" ? 23 : 52), element);
    const bits = primitives.each("xor", primitives.each("add", positive, shift), shift);
    return resized(reinterpreted(bits, element === "f32" ? "i32" : "i64", lanes), "i32", undefined, lanes);
  }
  const x = floats(number);
  // The primitives saturate where JavaScript wraps.
  if (!isWithin(span, INT32))
    lanes.giveUpIfAny(primitives.each("greaterEqual", primitives.each("abs", x), lanes.constant(2 ** 31, element)));
  return element === "f32" ? primitives.each("convert", x, namespace("i32")) : saturated(x, "i32", lanes);
}
