import { compare, convert } from "../ir/build.js";
import type { Expression, Statement } from "../ir/nodes.js";
import { toFloat, toInt64 } from "../ir/numbers.js";
import { fitsExactly, isWithin, rangeOf, SAFE } from "../ir/ranges.js";
import { isFloatType } from "../ir/types.js";
import { mapBodies, mapExpressions, mapOperands } from "../ir/walk.js";

/** Lowering leaves in `f64` the integers that may pass 32 bits. Where the target has `i64`, that is much quicker. */
export function inLongIntegers(statements: readonly Statement[]): readonly Statement[] {
  return statements.map((statement) => mapBodies(mapExpressions(statement, rewrite), inLongIntegers));
}

/** Whether `toInt64` converts no float on the way. */
function isMadeOfIntegers(number: Expression): boolean {
  if (number.type !== "f64" || !isWithin(rangeOf(number), SAFE)) return false;
  if (number.kind === "convert") return !isFloatType(number.operand.type);
  if (number.kind === "unary") return number.operator === "neg" && isMadeOfIntegers(number.operand);
  if (number.kind === "conditional") return isMadeOfIntegers(number.ifTrue) && isMadeOfIntegers(number.ifFalse);
  if (number.kind !== "binary") return number.kind === "constant";
  return (
    ["add", "sub", "mul", "rem"].includes(number.operator) &&
    isMadeOfIntegers(number.left) &&
    isMadeOfIntegers(number.right)
  );
}

function rewrite(node: Expression): Expression {
  const long = (number: Expression): Expression => mapOperands(toInt64(number), rewrite);
  if (node.kind === "compare" && isMadeOfIntegers(node.left) && isMadeOfIntegers(node.right))
    return compare(node.operator, long(node.left), long(node.right));
  if (node.kind === "convert" && !isFloatType(node.type) && isMadeOfIntegers(node.operand))
    return convert(long(node.operand), node.type);
  if (node.kind === "binary" && node.operator === "rem" && fitsExactly(node, SAFE) && isMadeOfIntegers(node))
    return toFloat(long(node));
  return mapOperands(node, rewrite);
}
