import { binary, compare, conditional, constant, convert, literal, scalarType, unary } from "../../ir/build.js";
import type { BinaryOperator, Comparison, Expression } from "../../ir/nodes.js";
import { toBoolean } from "../../ir/numbers.js";
import type { Type } from "../../ir/types.js";
import { refusal } from "../../source/syntax.js";
import type { Lowering } from "../core/lowering.js";
import { type Argument, expectScalar, type Value } from "../core/values.js";

// A bigint has 64 bits at run time, signed or unsigned. Constants are exact, so `(1n << 64n) - 1n` is what it says.

const ZERO = literal(0n);

export function exactBigInt(value: bigint): Value {
  return value >= -(2n ** 63n) && value < 2n ** 64n ? literal(value) : { kind: "wide bigint", value };
}

export function knownBigInt(value: Value): bigint | undefined {
  const isKnown = value.kind === "constant" || value.kind === "wide bigint";
  return isKnown && typeof value.value === "bigint" ? value.value : undefined;
}

/** The argument, where only its low 64 bits matter. */
export function lowBitsOf(argument: Argument, use: string): Expression {
  const { value } = argument;
  return value.kind === "wide bigint" ? literal(value.value) : expectScalar(argument, use);
}

/** Refuses a negative constant where an unsigned value may stand too, since 64 bits cannot tell the two apart. */
export function expectHeldAs(type: Type, { value, node }: Argument): void {
  if (type !== "u64" || (knownBigInt(value) ?? 0n) >= 0n) return;
  const message =
    "This is negative, but shares its 64 bits with an unsigned bigint. Use `0n` and a boolean, or make the other signed with `BigInt.asIntN(64, …)`.";
  throw refusal(node, "type", message);
}

/** Past this many bits, a constant is surely a mistake. */
const LARGEST_COUNT = 4096n;
const isCount = (count: bigint): boolean => count >= -LARGEST_COUNT && count <= LARGEST_COUNT;

const EXACT: Readonly<Record<string, (a: bigint, b: bigint) => bigint | undefined>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => (b === 0n ? undefined : a / b),
  "%": (a, b) => (b === 0n ? undefined : a % b),
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b) => (isCount(b) ? a << b : undefined),
  ">>": (a, b) => (isCount(b) ? a >> b : undefined),
  "**": (a, b) => (b >= 0n && isCount(b * BigInt(a.toString(2).length - 1)) && isCount(b) ? a ** b : undefined),
};

export function foldBigInts(symbol: string, left: Value, right: Value): Value | undefined {
  const [a, b] = [knownBigInt(left), knownBigInt(right)];
  const exact = a === undefined || b === undefined ? undefined : EXACT[symbol]?.(a, b);
  return exact === undefined ? undefined : exactBigInt(exact);
}

export function onBigInts(operator: BinaryOperator, a: Expression, b: Expression, lowering: Lowering): Expression {
  if (operator === "shl" || operator === "shr") return shift(operator, a, b, lowering);
  if (operator === "div" || operator === "rem") return divide(operator, a, b, lowering);
  const type = a.type === "u64" || b.type === "u64" ? "u64" : "i64";
  return binary(operator, convert(a, type), convert(b, type));
}

/** By squaring, if the exponent is a constant. */
export function bigIntPower(base: Expression, exponent: Expression, { builder }: Lowering): Expression | undefined {
  const count = knownBigInt(exponent);
  if (count === undefined || count < 0n) return undefined;
  const factor = builder.fixExpression(base);
  return Array.from(count.toString(2)).reduce(
    (power, bit) => {
      const square = binary("mul", power, power);
      return builder.fixExpression(bit === "1" ? binary("mul", square, factor) : square);
    },
    convert(literal(1n), scalarType(base)),
  );
}

/** A parameter may have been given either kind of value, so beside an unsigned one it is taken to be unsigned. */
function isNegative(value: Expression, lowering: Lowering): Expression {
  const isUnsigned = value.type === "u64" || (value.kind === "variable" && lowering.isParameter(value));
  return isUnsigned ? literal(false) : compare("lt", value, ZERO);
}

export function compareBigInts(
  operator: Comparison,
  left: Expression,
  right: Expression,
  lowering: Lowering,
): Expression {
  if (left.type === right.type) return compare(operator, left, right);
  const [a, b] = [lowering.builder.fixExpression(left), lowering.builder.fixExpression(right)];
  const [signed, ifNegative] =
    a.type === "i64" ? [a, compare(operator, literal(0), literal(1))] : [b, compare(operator, literal(1), literal(0))];
  return conditional(isNegative(signed, lowering), ifNegative, compare(operator, convert(a, "u64"), convert(b, "u64")));
}

/** Where one operand is signed and one is not, the magnitudes are divided. The result has the dividend's type. */
function divide(operator: "div" | "rem", left: Expression, right: Expression, lowering: Lowering): Expression {
  const { builder } = lowering;
  const [a, b] = [builder.fixExpression(left), builder.fixExpression(right)];
  lowering.failIf(unary("not", toBoolean(b)), lowering.failure("RangeError", "a bigint is divided by zero."));
  if (a.type === b.type) return binary(operator, a, b);
  const withSignOf = (source: Expression, value: Expression): Expression =>
    conditional(isNegative(source, lowering), binary("sub", convert(ZERO, "u64"), value), value);
  const magnitude = (value: Expression): Expression => withSignOf(value, convert(value, "u64"));
  const quotient = builder.fixExpression(binary(operator, magnitude(a), magnitude(b)));
  const result = withSignOf(operator === "div" && a.type === "u64" ? b : a, quotient);
  return isNegative(a, lowering).kind === "constant" && (knownBigInt(a) ?? 0n) >= 0n ? result : convert(result, "i64");
}

/** A bigint shifts the other way for a negative count, and shifts everything out for a large one. */
function shift(operator: "shl" | "shr", a: Expression, b: Expression, { builder }: Lowering): Expression {
  const type = scalarType(a);
  const [value, count] = [builder.fixExpression(a), builder.fixExpression(b)];
  const by = (direction: "shl" | "shr", amount: Expression): Expression => {
    const emptied =
      direction === "shr" && type === "i64" ? binary("shr", value, constant(type, 63n)) : constant(type, 0n);
    const isSmall = compare("lt", convert(amount, "u64"), constant("u64", 64n));
    return conditional(isSmall, binary(direction, value, convert(amount, type)), emptied);
  };
  if (count.type === "u64") return by(operator, count);
  const reversed = by(operator === "shl" ? "shr" : "shl", binary("sub", ZERO, count));
  return conditional(compare("lt", count, ZERO), reversed, by(operator, count));
}
