import { binary, compare, conditional, convert, math, unary } from "./build.js";
import type { Expression } from "./nodes.js";
import { arithmetic, compareNumbers, numberBehindIndex, toExactIndex, toFloat, toInt32 } from "./numbers.js";
import { isRounding, rangeOf } from "./ranges.js";
import { mapOperands } from "./walk.js";

/**
 * Like `mapOperands`, but makes use of all that is known of the new operands: constants fold, and arithmetic on what
 * turn out to be integers moves to 32 bits. The value and the type stay the same.
 */
export function rebuild(expression: Expression, change: (operand: Expression) => Expression): Expression {
  const number = numberBehindIndex(expression);
  if (number) return toExactIndex(change(number));
  const node = mapOperands(expression, change);
  switch (node.kind) {
    case "unary":
      return isRounding(node.operator) && rangeOf(node.operand) ? node.operand : unary(node.operator, node.operand);
    case "binary": {
      const { operator, left, right } = node;
      return node.type === "f64" ? toFloat(arithmetic(operator, left, right)) : binary(operator, left, right);
    }
    case "compare":
      return (node.left.type === "f64" ? compareNumbers : compare)(node.operator, node.left, node.right);
    case "convert":
      return node.type === "i32" && node.operand.type === "f64"
        ? toInt32(node.operand)
        : convert(node.operand, node.type);
    case "conditional":
      return conditional(node.condition, node.ifTrue, node.ifFalse);
    case "math":
      return math(node.name, node.args);
    default:
      return node;
  }
}
