import { ts } from "ts-morph";
import { present } from "../../../model/collections.js";
import { binary, compare, conditional, convert, literal, math, numberOf, unary } from "../../ir/build.js";
import type { BinaryOperator, Comparison, Expression } from "../../ir/nodes.js";
import { arithmetic, compareNumbers, narrowed, toFloat, toInt32 } from "../../ir/numbers.js";
import { isWithin, rangeOf, SAFE } from "../../ir/ranges.js";
import { isBigIntType } from "../../ir/types.js";
import { refusal } from "../../source/syntax.js";
import type { Lowering } from "../core/lowering.js";
import { type Argument, describeValue, expectNumber, expectScalar, kindOfValue, type Value } from "../core/values.js";
import {
  bigIntPower,
  compareBigInts,
  exactBigInt,
  foldBigInts,
  knownBigInt,
  lowBitsOf,
  onBigInts,
} from "../data/bigints.js";

const COMPARISONS: Readonly<Record<string, Comparison>> = {
  "===": "eq",
  "==": "eq",
  "!==": "ne",
  "!=": "ne",
  "<": "lt",
  "<=": "le",
  ">": "gt",
  ">=": "ge",
};
const ARITHMETIC: Readonly<Record<string, BinaryOperator>> = {
  "+": "add",
  "-": "sub",
  "*": "mul",
  "/": "div",
  "%": "rem",
};
const BITWISE: Readonly<Record<string, BinaryOperator>> = {
  "&": "and",
  "|": "or",
  "^": "xor",
  "<<": "shl",
  ">>": "shr",
};

/** The low 64 bits of these operators' results depend on no higher bits of their operands. */
const MODULAR = ["+", "-", "*", "&", "|", "^"];

/** `left symbol right`, with JavaScript's meaning. */
export function applyOperator(
  symbol: string,
  left: Argument,
  right: Argument,
  node: ts.Node,
  lowering: Lowering,
): Value {
  const comparison = COMPARISONS[symbol];
  if (comparison) return applyComparison(symbol, left, right, node, lowering);
  const folded = foldBigInts(symbol, left.value, right.value);
  if (folded) return folded;
  const use = `An operand of \`${symbol}\``;
  const operand = MODULAR.includes(symbol) ? lowBitsOf : expectScalar;
  const [a, b] = [operand(left, use), operand(right, use)];
  expectOneKind(symbol, a, b, node);
  const operator = ARITHMETIC[symbol] ?? BITWISE[symbol];
  const result = isBigIntType(a.type)
    ? operator
      ? onBigInts(operator, a, b, lowering)
      : symbol === "**" && bigIntPower(a, b, lowering)
    : onNumbers(symbol, expectNumber(left, use), b, lowering);
  if (result) return result;
  const advice =
    symbol === "**"
      ? "Make the exponent a constant, or shift `1n` left."
      : "Compute it outside, and pass the result in.";
  throw refusal(node, "unsupported", `\`${symbol}\` is not supported on a ${describeValue(a)} in a kernel. ${advice}`);
}

/** `left === right`, `left < right` and the like. */
export function applyComparison(
  symbol: string,
  left: Argument,
  right: Argument,
  node: ts.Node,
  lowering: Lowering,
): Expression {
  const operator = present(COMPARISONS[symbol], `the comparison ${symbol}`);
  const identity = operator === "eq" || operator === "ne" ? compareStatic(left.value, right.value) : undefined;
  if (identity !== undefined) return literal(identity === (operator === "eq"));
  const use = `An operand of \`${symbol}\``;
  const [x, y] = [expectScalar(left, use), expectScalar(right, use)];
  // `<` and its kin compare a bigint and a number by value, as in `total > 0`.
  const asBigInt = (value: Expression, other: Expression): Expression =>
    isBigIntType(other.type) && symbol.length < 3 && isWithin(rangeOf(value), SAFE)
      ? convert(toFloat(value), "i64")
      : value;
  const [a, b] = [asBigInt(x, y), asBigInt(y, x)];
  expectOneKind(symbol, a, b, node);
  if (a.type === "bool") return compare(operator, convert(a, "i32"), convert(b, "i32"));
  return isBigIntType(a.type) ? compareBigInts(operator, a, b, lowering) : compareNumbers(operator, a, b);
}

function expectOneKind(symbol: string, a: Expression, b: Expression, node: ts.Node): void {
  if (kindOfValue(a) === kindOfValue(b)) return;
  const message = `\`${symbol}\` cannot mix a ${describeValue(a)} and a ${describeValue(b)}. Convert one with \`Number(…)\` or \`BigInt(…)\`.`;
  throw refusal(node, "type", message);
}

/** Equality of values that exist only at compile time, as in `V === f32` and `V.type === "f32"`. */
function compareStatic(a: Value, b: Value): boolean | undefined {
  if (a.kind === "string" && b.kind === "string") return a.text === b.text;
  if (a.kind === "namespace" && b.kind === "namespace") return a.element === b.element;
  return a.kind === "void" || b.kind === "void" ? a.kind === b.kind : undefined;
}

function onNumbers(symbol: string, a: Expression, b: Expression, lowering: Lowering): Expression | undefined {
  const [sum, bits] = [ARITHMETIC[symbol], BITWISE[symbol]];
  if (sum) return arithmetic(sum, a, b);
  if (bits) return binary(bits, toInt32(a), toInt32(b));
  if (symbol === ">>>") return narrowed(binary("shr", convert(toInt32(a), "u32"), convert(toInt32(b), "u32")));
  return symbol === "**" ? power(a, b, lowering) : undefined;
}

/** The powers that one correctly rounded operation gives are that operation. */
export function power(base: Expression, exponent: Expression, { builder }: Lowering): Expression {
  const known = base.kind === "constant" ? undefined : numberOf(exponent);
  if (known === 0) return literal(1);
  if (known === 1) return base;
  if (known === -1) return arithmetic("div", literal(1), base);
  if (known !== 2 && known !== 0.5) return narrowed(math("pow", [toFloat(base), toFloat(exponent)]));
  const x = builder.fixExpression(base);
  if (known === 2) return arithmetic("mul", x, x);
  // Unlike `sqrt`, the power gives +0 for −0, and Infinity for −Infinity.
  const root = unary("abs", unary("sqrt", toFloat(x)));
  return conditional(compare("eq", toFloat(x), literal(-Infinity)), literal(Infinity), root);
}

/** `-`, `+` and `~`. */
export function applyPrefix(operator: ts.PrefixUnaryOperator, operand: Argument): Value {
  const use = `The operand of \`${ts.tokenToString(operator)}\``;
  const isMinus = operator === ts.SyntaxKind.MinusToken;
  const known = operator === ts.SyntaxKind.PlusToken ? undefined : knownBigInt(operand.value);
  if (known !== undefined) return exactBigInt(isMinus ? -known : ~known);
  const value = expectScalar(operand, use);
  if (operator === ts.SyntaxKind.PlusToken)
    return value.type === "bool" ? convert(value, "i32") : expectNumber(operand, use);
  if (isBigIntType(value.type)) {
    return isMinus
      ? binary("sub", literal(0n), convert(value, "i64"))
      : binary("xor", value, convert(literal(-1n), value.type));
  }
  const number = value.type === "bool" ? convert(value, "i32") : value;
  return isMinus ? narrowed(unary("neg", toFloat(number))) : binary("xor", toInt32(number), literal(-1));
}
