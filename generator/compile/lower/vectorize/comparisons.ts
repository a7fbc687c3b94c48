import { present } from "../../../model/collections.js";
import { type ElementType, isFloat } from "../../../model/element-types.js";
import { allOf, compare, constant, convert, literal, unary } from "../../ir/build.js";
import type { Comparison, Expression } from "../../ir/nodes.js";
import { MIRRORED, toFloat } from "../../ir/numbers.js";
import { isWithin, rangeOf, rangeOfElement, unionOf } from "../../ir/ranges.js";
import { floatsOf } from "./floats.js";
import { integersOf } from "./integers.js";
import type { Active, Lanes } from "./lanes.js";
import type { Pack } from "./packs.js";
import { isSingle } from "./precision.js";

type Compare = Expression & { kind: "compare" };

const FUNCTORS: Readonly<Record<Comparison, string>> = {
  ...{ eq: "equal", ne: "notEqual" },
  ...{ lt: "lessThan", le: "lessEqual", gt: "greaterThan", ge: "greaterEqual" },
};

/** With the side that varies on the left. */
function oriented(comparison: Compare, { divergence }: Lanes): Compare {
  const { operator, left, right } = comparison;
  return divergence.varies(left)
    ? comparison
    : { ...comparison, operator: MIRRORED[operator], left: right, right: left };
}

/** A side that is the same in every lane does not widen them: `byte > limit` compares bytes, whatever `limit` is. */
export function elementOfComparison(comparison: Compare, lanes: Lanes): ElementType {
  const { left, right } = oriented(comparison, lanes);
  const sides = lanes.divergence.varies(right) ? [left, right] : [left];
  const range = sides.map(rangeOf).reduce(unionOf);
  const [own, ofBoth] = [lanes.integersFor(range), lanes.integersFor(unionOf(range, rangeOf(right)))];
  if (own) return ofBoth?.slice(1) === own.slice(1) ? ofBoth : own;
  return lanes.onlyElement ?? (range ? undefined : lanes.layout.precision) ?? (sides.every(isSingle) ? "f32" : "f64");
}

export function compared(comparison: Compare, element: ElementType, active: Active, lanes: Lanes): Pack {
  const { primitives } = lanes;
  const { operator, left, right } = oriented(comparison, lanes);
  const valuesOf = (side: Expression): Pack =>
    isFloat(element) ? floatsOf(side, element, active, lanes) : integersOf(side, element, active, lanes);
  const against = (side: Expression, how = operator): Pack =>
    primitives.each(FUNCTORS[how], valuesOf(left), valuesOf(side));
  const where = (truth: Expression, mask: Pack): Pack =>
    primitives.each("andMasks", mask, lanes.splatMask(truth, element));
  const limit = toFloat(right);
  if (isFloat(element)) {
    if (element === "f64" || lanes.layout.precision || isSingle(right)) return against(right);
    // Only a lane that equals the rounded limit can compare otherwise with the limit itself.
    const ifEqual = compare(operator, toFloat(convert(limit, "f32")), limit);
    if (operator === "eq") return where(ifEqual, against(right));
    const strict = operator === "le" ? "lt" : operator === "ge" ? "gt" : operator;
    if (ifEqual.kind === "constant" && !ifEqual.value) return against(right, strict);
    return primitives.each("orMasks", against(right, strict), where(ifEqual, against(right, "eq")));
  }
  const limits = present(rangeOfElement(element), "limits");
  if (isWithin(rangeOf(right), limits)) return against(right);
  // Beyond the lanes' limits, or NaN, the limit gives every lane the same answer.
  const whole = unary(operator === "lt" || operator === "ge" ? "ceil" : "floor", limit);
  const least = constant("f64", limits.min);
  const isWhole = operator === "eq" || operator === "ne" ? compare("eq", whole, limit) : literal(true);
  const matters = allOf(compare("ge", limit, least), compare("le", limit, constant("f64", limits.max)), isWhole);
  const always = lanes.splatMask(allOf(unary("not", matters), compare(operator, least, limit)), element);
  return primitives.each("orMasks", where(matters, against(whole)), always);
}
