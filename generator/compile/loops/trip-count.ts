import { binary, compare, conditional, constant, convert, literal, OPPOSITES, unary } from "../ir/build.js";
import type { Expression } from "../ir/nodes.js";
import { toFloat, toInt64 } from "../ir/numbers.js";
import { isWithin, rangeOf, SAFE } from "../ir/ranges.js";
import { isNumberType } from "../ir/types.js";
import { exactLinearOf, strideOf } from "./linear.js";

export const long = (value: number): Expression => literal(BigInt(value));

/** More rounds than any loop runs at once. */
const ENDLESS = long(2 ** 40);

/** How many rounds start with a gap of 0 or more, if it shrinks by `closing` in each. It is an `i64`, and may be negative. */
export function roundsUntilClosed(gap: Expression, closing: number): Expression {
  if (closing <= 0) return conditional(compare("ge", gap, long(0)), ENDLESS, long(0));
  return binary("div", binary("add", gap, long(closing)), long(closing));
}

/** The conditions of which any one makes the whole true. */
export function alternativesOf(condition: Expression, truth = true): readonly Expression[] {
  if (condition.kind === "unary") return alternativesOf(condition.operand, !truth);
  if (condition.kind === "conditional") {
    const [decided, rest] = truth ? [condition.ifTrue, condition.ifFalse] : [condition.ifFalse, condition.ifTrue];
    if (decided.kind === "constant" && decided.value === truth)
      return [...alternativesOf(condition.condition, truth), ...alternativesOf(rest, truth)];
  }
  return [truth ? condition : unary("not", condition)];
}

/** A number of rounds in which an exit is surely not taken, if it compares values that move evenly. */
export function roundsBefore(
  exit: Expression,
  strideOfTerm: (term: Expression) => number | undefined,
): Expression | undefined {
  const isNegated = exit.kind === "unary";
  const test = isNegated ? exit.operand : exit;
  if (test.kind !== "compare" || !isNumberType(test.left.type)) return undefined;
  const { left, right } = test;
  const [ofLeft, ofRight] = [left, right].map((side) => strideOf(exactLinearOf(side), strideOfTerm));
  if (ofLeft === undefined || ofRight === undefined || ofLeft === ofRight) return undefined;
  const stays = isNegated ? test.operator : OPPOSITES[test.operator];
  if (stays === "eq") return undefined;
  const isRising = stays === "ne" ? ofLeft > ofRight : stays === "lt" || stays === "le";
  const [low, high] = isRising ? [left, right] : [right, left];
  const isStrict = stays !== "le" && stays !== "ge";
  const gap = binary(
    "sub",
    wholeBound(high, isStrict ? "ceil" : "floor", -1),
    wholeBound(low, isStrict ? "floor" : "ceil", 1),
  );
  return roundsUntilClosed(binary("sub", gap, long(Number(isStrict))), isRising ? ofLeft - ofRight : ofRight - ofLeft);
}

/** A limit as an `i64` that an integer compares with in the same way. NaN gives a far one, with the given sign. */
function wholeBound(limit: Expression, rounding: "floor" | "ceil", signOfNaN: 1 | -1): Expression {
  if (isWithin(rangeOf(limit), SAFE)) return toInt64(limit);
  const [value, far] = [toFloat(limit), 2 ** 54];
  const isBeyond = compare(signOfNaN > 0 ? "lt" : "gt", value, constant("f64", 0));
  return conditional(
    compare("lt", unary("abs", value), constant("f64", far)),
    convert(unary(rounding, value), "i64"),
    conditional(isBeyond, long(-signOfNaN * far), long(signOfNaN * far)),
  );
}
