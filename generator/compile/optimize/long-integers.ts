import { binary, compare, conditional, constant, convert, literal } from "../ir/build.js";
import type { Expression, Statement } from "../ir/nodes.js";
import { numberBehindIndex, toFloat, toInt64 } from "../ir/numbers.js";
import { fitsExactly, INT32, isWithin, rangeOf, SAFE } from "../ir/ranges.js";
import { isFloatType } from "../ir/types.js";
import { mapBodies, mapExpressions, mapOperands } from "../ir/walk.js";

/** Lowering leaves in `f64` the integers that may pass 32 bits. Where the target has `i64`, that is much quicker. */
export function inLongIntegers(statements: readonly Statement[]): readonly Statement[] {
  return statements.map((statement) => mapBodies(mapExpressions(statement, rewrite), inLongIntegers));
}

/** `toInt64` writes the operands of a minimum twice, so only so many are taken inside each other. */
const DEEPEST_CHOICE = 3;

/** Whether `toInt64` converts no float on the way. */
function isMadeOfIntegers(number: Expression, choices = 0): boolean {
  if (number.type !== "f64" || !isWithin(rangeOf(number), SAFE) || choices > DEEPEST_CHOICE) return false;
  const inner = (operand: Expression): boolean => isMadeOfIntegers(operand, choices);
  if (number.kind === "convert") return !isFloatType(number.operand.type);
  if (number.kind === "unary") return number.operator === "neg" && inner(number.operand);
  if (number.kind === "conditional") return inner(number.ifTrue) && inner(number.ifFalse);
  if (number.kind !== "binary") return number.kind === "constant";
  const depth = choices + Number(number.operator === "min" || number.operator === "max");
  return isMadeOfIntegers(number.left, depth) && isMadeOfIntegers(number.right, depth);
}

/** Added to this, an integer of 32 bits becomes the low bits of the sum. */
const UNIT_PLACE = constant("f64", 1.5 * 2 ** 52);

function rewrite(node: Expression): Expression {
  const long = (number: Expression): Expression => mapOperands(toInt64(number), rewrite);
  const number = numberBehindIndex(node);
  if (number?.kind === "variable") {
    // An index needs no truncation, which is slow: anything but an integer fails the comparison anyway.
    const bits = convert({ kind: "reinterpret", type: "i64", operand: binary("add", number, UNIT_PLACE) }, "i32");
    return conditional(compare("eq", toFloat(bits), number), bits, literal(INT32.min));
  }
  if (node.kind === "compare" && isMadeOfIntegers(node.left) && isMadeOfIntegers(node.right))
    return compare(node.operator, long(node.left), long(node.right));
  if (node.kind === "convert" && !isFloatType(node.type) && isMadeOfIntegers(node.operand))
    return convert(long(node.operand), node.type);
  if (node.kind === "binary" && node.operator === "rem" && fitsExactly(node, SAFE) && isMadeOfIntegers(node))
    return toFloat(long(node));
  return mapOperands(node, rewrite);
}
