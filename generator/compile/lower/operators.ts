import { ts } from "ts-morph";
import {
  binary,
  compare,
  conditional,
  constant,
  convert,
  literal,
  math,
  numberOf,
  scalarType,
  unary,
} from "../ir/build.js";
import type { BinaryOperator, Comparison, Constant, Expression } from "../ir/nodes.js";
import { arithmetic, compareNumbers, narrowed, toBoolean, toFloat, toInt32 } from "../ir/numbers.js";
import { isBigIntType } from "../ir/types.js";
import { refusal } from "../syntax.js";
import type { Lowering } from "./lowering.js";
import { commonType } from "./merge.js";
import { type Argument, describeValue, expectNumber, expectScalar, kindOfValue, type Value } from "./values.js";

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

/** `left symbol right`, with JavaScript's meaning. */
export function applyOperator(
  symbol: string,
  left: Argument,
  right: Argument,
  node: ts.Node,
  lowering: Lowering,
): Expression {
  const comparison = COMPARISONS[symbol];
  const identity = comparison === "eq" || comparison === "ne" ? compareStatic(left.value, right.value) : undefined;
  if (identity !== undefined) return literal(identity === (comparison === "eq"));
  const use = `An operand of \`${symbol}\``;
  const [a, b] = [expectScalar(left, use), expectScalar(right, use)];
  if (kindOfValue(a) !== kindOfValue(b)) {
    const message = `\`${symbol}\` cannot mix a ${describeValue(a)} and a ${describeValue(b)}. Convert one with \`Number(…)\` or \`BigInt(…)\`.`;
    throw refusal(node, "type", message);
  }
  if (comparison) return compareScalars(comparison, a, b);
  const result = isBigIntType(a.type)
    ? onBigInts(symbol, a, b, lowering)
    : onNumbers(symbol, expectNumber(left, use), b, lowering);
  if (result) return result;
  throw refusal(
    node,
    "unsupported",
    `The operator \`${symbol}\` is not supported on a ${describeValue(a)} in a kernel.`,
  );
}

/** Equality of values that exist only at compile time, as in `V === f32` and `V.type === "f32"`. */
function compareStatic(a: Value, b: Value): boolean | undefined {
  if (a.kind === "string" && b.kind === "string") return a.text === b.text;
  if (a.kind === "namespace" && b.kind === "namespace") return a.element === b.element;
  return a.kind === "void" || b.kind === "void" ? a.kind === b.kind : undefined;
}

function compareScalars(operator: Comparison, a: Expression, b: Expression): Expression {
  if (a.type === "bool") return compare(operator, convert(a, "i32"), convert(b, "i32"));
  if (!isBigIntType(a.type)) return compareNumbers(operator, a, b);
  if (a.type === b.type) return compare(operator, a, b);
  // One side is signed and one is not. A negative constant is below every unsigned value; any other side is unsigned.
  const isNegative = (side: Expression): boolean => side.kind === "constant" && Number(side.value) < 0;
  if (isNegative(a) || isNegative(b))
    return compare(operator, literal(isNegative(a) ? 0 : 1), literal(isNegative(a) ? 1 : 0));
  return compare(operator, convert(a, "u64"), convert(b, "u64"));
}

function onNumbers(symbol: string, a: Expression, b: Expression, lowering: Lowering): Expression | undefined {
  const [sum, bits] = [ARITHMETIC[symbol], BITWISE[symbol]];
  if (sum) return arithmetic(sum, a, b);
  if (bits) return binary(bits, toInt32(a), toInt32(b));
  if (symbol === ">>>") return narrowed(binary("shr", convert(toInt32(a), "u32"), convert(toInt32(b), "u32")));
  return symbol === "**" ? power(a, b, lowering) : undefined;
}

export function power(base: Expression, exponent: Expression, { builder }: Lowering): Expression {
  if (numberOf(exponent) !== 2) return narrowed(math("pow", [toFloat(base), toFloat(exponent)]));
  const factor = builder.fixExpression(base);
  return arithmetic("mul", factor, factor);
}

const isShiftCount = ({ value }: Constant): boolean => Number(value) >= 0 && Number(value) <= 64;

function onBigInts(symbol: string, a: Expression, b: Expression, lowering: Lowering): Expression | undefined {
  if (symbol === "**" && a.kind === "constant" && b.kind === "constant" && isShiftCount(b)) {
    return literal(BigInt(a.value) ** BigInt(b.value));
  }
  const operator = ARITHMETIC[symbol] ?? BITWISE[symbol];
  if (!operator) return undefined;
  if (operator === "shl" || operator === "shr") return shiftBigInt(operator, a, b, lowering);
  const type = commonType([a, b]) === "u64" ? "u64" : "i64";
  const { builder } = lowering;
  if (operator !== "div" && operator !== "rem")
    return exactIfConstant(operator, convert(a, type), convert(b, type), a, b);
  const [dividend, divisor] = [builder.fixExpression(convert(a, type)), builder.fixExpression(convert(b, type))];
  lowering.failIf(unary("not", toBoolean(divisor)), lowering.failure("RangeError", "a bigint is divided by zero."));
  return binary(operator, dividend, divisor);
}

/** Constants are combined exactly first, so that `(1n << 63n) + 1n` keeps its sign. */
function exactIfConstant(
  operator: BinaryOperator,
  left: Expression,
  right: Expression,
  a: Expression,
  b: Expression,
): Expression {
  if (a.kind !== "constant" || b.kind !== "constant") return binary(operator, left, right);
  const [x, y] = [BigInt(a.value), BigInt(b.value)];
  const exact = operator === "add" ? x + y : operator === "sub" ? x - y : operator === "mul" ? x * y : undefined;
  return exact === undefined ? binary(operator, left, right) : literal(exact);
}

/** A bigint shifts the other way for a negative count, and shifts everything out for a large one. */
function shiftBigInt(operator: "shl" | "shr", a: Expression, b: Expression, { builder }: Lowering): Expression {
  if (a.kind === "constant" && b.kind === "constant" && isShiftCount(b)) {
    return literal(operator === "shl" ? BigInt(a.value) << BigInt(b.value) : BigInt(a.value) >> BigInt(b.value));
  }
  const type = scalarType(a);
  const [value, count] = [builder.fixExpression(a), builder.fixExpression(b)];
  const shift = (direction: "shl" | "shr", amount: Expression): Expression => {
    const emptied =
      direction === "shr" && type === "i64" ? binary("shr", value, constant(type, 63n)) : constant(type, 0n);
    const isSmall = compare("lt", convert(amount, "u64"), constant("u64", 64n));
    return conditional(isSmall, binary(direction, value, convert(amount, type)), emptied);
  };
  if (count.type === "u64") return shift(operator, count);
  const reversed = shift(operator === "shl" ? "shr" : "shl", binary("sub", literal(0n), count));
  return conditional(compare("lt", count, literal(0n)), reversed, shift(operator, count));
}

export function applyPrefix(operator: ts.PrefixUnaryOperator, operand: Argument): Expression {
  const use = `The operand of \`${ts.tokenToString(operator)}\``;
  const value = expectScalar(operand, use);
  if (operator === ts.SyntaxKind.ExclamationToken) return unary("not", toBoolean(value));
  if (operator === ts.SyntaxKind.PlusToken)
    return value.type === "bool" ? convert(value, "i32") : expectNumber(operand, use);
  const isMinus = operator === ts.SyntaxKind.MinusToken;
  if (isBigIntType(value.type)) {
    if (value.kind === "constant") return literal(isMinus ? -BigInt(value.value) : ~BigInt(value.value));
    return isMinus
      ? binary("sub", literal(0n), convert(value, "i64"))
      : binary("xor", value, convert(literal(-1n), value.type));
  }
  const number = expectNumber(operand, use);
  return isMinus ? narrowed(unary("neg", toFloat(number))) : binary("xor", toInt32(number), literal(-1));
}
