import { binary, compare, conditional, literal, numberOf, unary } from "../ir/build.js";
import type { Expression } from "../ir/nodes.js";
import { INT32 } from "../ir/ranges.js";
import { mapOperands } from "../ir/walk.js";
import type { Facts } from "./facts.js";

/** `base + offset`, in exact arithmetic. */
interface ExactSum {
  readonly base: Expression;
  readonly offset: number;
}

/**
 * `i + 4 <= end` is lowered in `f64`, since either `i + 4` or `end - 4` might wrap. This moves such comparisons to
 * 32 bits, which is quicker, and lets them prove bounds.
 */
export function narrowComparisons(expression: Expression, facts: Facts): Expression {
  const narrow = (operand: Expression): Expression => narrowComparisons(operand, facts);
  if (expression.kind === "compare") return narrowComparison(expression, facts);
  if (expression.kind === "conditional") return mapOperands(expression, narrow);
  return expression.kind === "unary" && expression.operator === "not"
    ? unary("not", narrow(expression.operand))
    : expression;
}

function narrowComparison(condition: Expression & { kind: "compare" }, facts: Facts): Expression {
  const { operator } = condition;
  if (operator === "eq" || operator === "ne") return condition;
  const [left, right] = [exactSumOf(condition.left), exactSumOf(condition.right)];
  if (!left || !right) return condition;
  const [low, high] = operator === "lt" || operator === "le" ? [left, right] : [right, left];
  const gap = low.offset - high.offset + (operator === "lt" || operator === "gt" ? 1 : 0);
  if (Math.abs(gap) >= INT32.max) return condition;
  return gap >= 0
    ? isBelow(low.base, gap, high.base, facts)
    : unary("not", isBelow(high.base, 1 - gap, low.base, facts));
}

/** `low + gap <= high`, for a gap that is not negative. Where `high - gap` would wrap, nothing is that far below it. */
function isBelow(low: Expression, gap: number, high: Expression, facts: Facts): Expression {
  if (gap <= 1) return compare(gap === 0 ? "le" : "lt", low, high);
  const shifted = compare("le", low, binary("sub", high, literal(gap)));
  if (facts.isNonNegative(high)) return shifted;
  return conditional(compare("ge", high, literal(INT32.min + gap)), shifted, literal(false));
}

function exactSumOf(expression: Expression): ExactSum | undefined {
  if (expression.type !== "f64") return undefined;
  if (expression.kind === "convert")
    return expression.operand.type === "i32" ? { base: expression.operand, offset: 0 } : undefined;
  if (expression.kind !== "binary" || (expression.operator !== "add" && expression.operator !== "sub"))
    return undefined;
  const [sum, amount] = [exactSumOf(expression.left), numberOf(expression.right)];
  if (!sum || amount === undefined || amount !== (amount | 0)) return undefined;
  return { base: sum.base, offset: sum.offset + (expression.operator === "add" ? amount : -amount) };
}
