import { evaluateBinary, evaluateComparison, evaluateConversion, evaluateUnary } from "./evaluate.js";
import type {
  ArrayRef,
  BinaryOperator,
  Comparison,
  Constant,
  Expression,
  MathFunction,
  UnaryOperator,
} from "./nodes.js";
import { isVectorType, type ScalarType } from "./types.js";

// Constructors of expressions. They fold constants, which is what makes a branch on `V.lanes` cost nothing.

export function constant(type: ScalarType, value: Constant["value"]): Constant {
  return { kind: "constant", type, value };
}

/** A JavaScript value, in the narrowest type that holds it exactly. */
export function literal(value: Constant["value"]): Constant {
  if (typeof value === "boolean") return constant("bool", value);
  if (typeof value === "number") return constant(Object.is(value, value | 0) ? "i32" : "f64", value);
  const type = value >= 2n ** 63n ? "u64" : "i64";
  return constant(type, evaluateConversion(value, type));
}

export function numberOf(expression: Expression): number | undefined {
  return expression.kind === "constant" && typeof expression.value === "number" ? expression.value : undefined;
}

export function scalarType({ type }: Expression): ScalarType {
  if (isVectorType(type)) throw new Error(`Internal error: a scalar operation on a ${type}.`);
  return type;
}

export function lengthOf(array: ArrayRef): Expression {
  const known = array.values?.length ?? array.size;
  return known === undefined ? { kind: "length", type: "i32", array } : literal(known);
}

export function convert(operand: Expression, type: ScalarType): Expression {
  if (operand.type === type) return operand;
  if (operand.kind === "constant") return constant(type, evaluateConversion(operand.value, type));
  const isRoundTrip =
    operand.kind === "convert" && operand.operand.type === type && isLossless(type, scalarType(operand));
  return isRoundTrip ? operand.operand : { kind: "convert", type, operand };
}

function isLossless(from: ScalarType, to: ScalarType): boolean {
  if (from === "i64" || from === "u64") return to === "i64" || to === "u64";
  return from === "f32" ? to === "f64" : from !== "f64" && to !== "f32";
}

export const OPPOSITES = { eq: "ne", ne: "eq", lt: "ge", le: "gt", gt: "le", ge: "lt" } as const;

export function unary(operator: UnaryOperator, operand: Expression): Expression {
  const type = scalarType(operand);
  if (operand.kind === "constant") return constant(type, evaluateUnary(operator, operand.value));
  if (operator === "not" && operand.kind === "unary") return operand.operand;
  if (operator === "not" && operand.kind === "compare") {
    // With a NaN, `a < b` and `a >= b` are both false.
    const isOrdered = !operand.left.type.startsWith("f") || operand.operator === "eq" || operand.operator === "ne";
    if (isOrdered) return { ...operand, operator: OPPOSITES[operand.operator] };
  }
  return { kind: "unary", type, operator, operand };
}

export function binary(operator: BinaryOperator, left: Expression, right: Expression): Expression {
  const type = scalarType(left);
  if (left.kind === "constant" && right.kind === "constant") {
    return constant(type, evaluateBinary(operator, type, left.value, right.value));
  }
  const amount = type === "i32" ? numberOf(right) : undefined;
  if (type === "i32" && operator === "add" && left.kind === "constant") return binary("add", right, left);
  if (amount !== undefined && (operator === "add" || operator === "sub")) {
    const { base, offset } = splitOffset(left);
    const total = (offset + (operator === "add" ? amount : -amount)) | 0;
    if (base) return total === 0 ? base : { kind: "binary", type, operator: "add", left: base, right: literal(total) };
  }
  if (amount === 0 && (operator === "or" || operator === "shl" || operator === "shr")) return left;
  if (amount === 1 && operator === "mul") return left;
  if (type === "i64" && right.kind === "constant") {
    const neutral = operator === "add" || operator === "sub" ? 0n : operator === "mul" || operator === "div" ? 1n : NaN;
    if (right.value === neutral) return left;
  }
  return { kind: "binary", type, operator, left, right };
}

/** A 32-bit expression as `base + offset`. */
export function splitOffset(expression: Expression): { readonly base?: Expression; readonly offset: number } {
  const whole = numberOf(expression);
  if (whole !== undefined) return { offset: whole };
  if (expression.kind === "binary" && expression.type === "i32" && expression.operator === "add") {
    const offset = numberOf(expression.right);
    if (offset !== undefined) return { base: expression.left, offset };
  }
  return { base: expression, offset: 0 };
}

export function compare(operator: Comparison, left: Expression, right: Expression): Expression {
  if (left.kind === "constant" && right.kind === "constant") {
    return literal(evaluateComparison(operator, left.value, right.value));
  }
  if (left.kind === "length" && right.kind === "length" && left.array === right.array) {
    return literal(evaluateComparison(operator, 0, 0));
  }
  return { kind: "compare", type: "bool", operator, left, right };
}

export function conditional(condition: Expression, ifTrue: Expression, ifFalse: Expression): Expression {
  if (condition.kind === "constant") return condition.value ? ifTrue : ifFalse;
  if (ifTrue === ifFalse) return ifTrue;
  if (ifTrue.kind === "constant" && ifFalse.kind === "constant" && ifTrue.type === "bool") {
    return ifTrue.value === ifFalse.value ? ifTrue : ifTrue.value ? condition : unary("not", condition);
  }
  return { kind: "conditional", type: ifTrue.type, condition, ifTrue, ifFalse };
}

export function allOf(...conditions: readonly Expression[]): Expression {
  return conditions.reduceRight((rest, first) => conditional(first, rest, literal(false)), literal(true));
}

export function anyOf(...conditions: readonly Expression[]): Expression {
  return conditions.reduceRight((rest, first) => conditional(first, literal(true), rest), literal(false));
}

export function math(name: MathFunction, args: readonly Expression[]): Expression {
  const [a, b] = args.map(numberOf);
  if (args.every((arg) => arg.kind === "constant")) {
    return constant(
      "f64",
      name === "hypot" || name === "pow" || name === "atan2" ? Math[name](a ?? 0, b ?? 0) : Math[name](a ?? 0),
    );
  }
  return { kind: "math", type: "f64", name, args };
}
