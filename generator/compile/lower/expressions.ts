import { ts } from "ts-morph";
import { present } from "../../model/collections.js";
import { conditional, lengthOf, literal } from "../ir/build.js";
import type { Expression } from "../ir/nodes.js";
import { toBoolean } from "../ir/numbers.js";
import { isAssignmentOperator, isStep, refusal, unwrap } from "../syntax.js";
import { readItem } from "./arrays.js";
import { lowerAssignment, lowerStep } from "./assignments.js";
import type { Captured } from "./builder.js";
import { lowerCall } from "./calls.js";
import type { Lowering } from "./lowering.js";
import { commonType, heldAs, mergeArms } from "./merge.js";
import { memberOfNamespace } from "./namespaces.js";
import { applyOperator, applyPrefix } from "./operators.js";
import { unsupported } from "./refusals.js";
import type { Scope } from "./scope.js";
import { memberOfTuple } from "./tuples.js";
import { type Argument, describeValue, expectScalar, isExpression, kindOfValue, type Value } from "./values.js";
import { readVariable } from "./variables.js";

/** Emits the expression's effects, and gives its value. That value is good until the next statement is emitted. */
export function lowerExpression(wrapped: ts.Expression, scope: Scope, lowering: Lowering): Value {
  const node = unwrap(wrapped);
  if (ts.isIdentifier(node)) return readVariable(node, scope);
  if (ts.isCallExpression(node) || ts.isNewExpression(node)) return lowerCall(node, scope, lowering);
  if (ts.isPropertyAccessExpression(node)) return lowerMember(node, scope, lowering);
  if (ts.isNumericLiteral(node)) return literal(Number(node.text));
  if (ts.isBigIntLiteral(node)) return bigIntLiteral(node);
  if (ts.isStringLiteralLike(node)) return { kind: "string", text: node.text };
  if (node.kind === ts.SyntaxKind.TrueKeyword) return literal(true);
  if (node.kind === ts.SyntaxKind.FalseKeyword) return literal(false);
  if (ts.isBinaryExpression(node)) return lowerBinary(node, scope, lowering);
  if (isStep(node)) return lowerStep(node, scope, lowering);
  if (ts.isPrefixUnaryExpression(node)) return applyPrefix(node.operator, lowerArgument(node.operand, scope, lowering));
  if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) return { kind: "closure", node, scope };
  if (ts.isElementAccessExpression(node)) {
    return readItem(...lowerPair(node.expression, node.argumentExpression, scope, lowering), lowering);
  }
  if (ts.isArrayLiteralExpression(node)) {
    const items = lowerList(node.elements, scope, lowering).map(({ value }) => value);
    return lowering.builder.fix({ kind: "tuple", items });
  }
  if (ts.isConditionalExpression(node)) {
    const arm = (inner: ts.Expression) => () => lowerArgument(inner, scope, lowering);
    return choose(lowerCondition(node.condition, scope, lowering), arm(node.whenTrue), arm(node.whenFalse), lowering);
  }
  throw unsupported(node);
}

export function lowerArgument(node: ts.Expression, scope: Scope, lowering: Lowering): Argument {
  return { value: lowerExpression(node, scope, lowering), node };
}

/** Lowers from left to right. An earlier value is fixed first if a later expression has effects. */
export function lowerList(nodes: readonly ts.Expression[], scope: Scope, lowering: Lowering): Argument[] {
  const { builder } = lowering;
  const results: Argument[] = [];
  let fixed = 0;
  for (const node of nodes) {
    const next = builder.capture(() => lowerSpreadable(node, scope, lowering));
    if (next.statements.length > 0) {
      results.push(...results.splice(fixed).map((earlier) => ({ ...earlier, value: builder.fix(earlier.value) })));
      fixed = results.length;
    }
    builder.splice(next);
    results.push(...next.value);
  }
  return results;
}

export function lowerPair(
  left: ts.Expression,
  right: ts.Expression,
  scope: Scope,
  lowering: Lowering,
): [Argument, Argument] {
  const [a, b] = lowerList([left, right], scope, lowering);
  return [present(a, "an operand"), present(b, "an operand")];
}

function lowerSpreadable(node: ts.Expression, scope: Scope, lowering: Lowering): Argument[] {
  if (!ts.isSpreadElement(node)) return [lowerArgument(node, scope, lowering)];
  const value = lowerExpression(node.expression, scope, lowering);
  if (value.kind === "tuple") return value.items.map((item) => ({ value: item, node }));
  if (value.kind === "array" && value.isRest) return [{ value, node }];
  throw refusal(
    node,
    "unsupported",
    `Only a tuple can be spread, not a ${describeValue(value)}. Loop over its elements.`,
  );
}

/** An expression of which only the truth matters, so `&&` and `||` may join operands of different types. */
export function lowerCondition(wrapped: ts.Expression, scope: Scope, lowering: Lowering): Expression {
  const node = unwrap(wrapped);
  const symbol = ts.isBinaryExpression(node) && node.operatorToken.getText();
  if (!ts.isBinaryExpression(node) || (symbol !== "&&" && symbol !== "||")) {
    return toBoolean(expectScalar(lowerArgument(node, scope, lowering), "A condition"));
  }
  const rest = (): Argument => ({ value: lowerCondition(node.right, scope, lowering), node: node.right });
  const decided = (): Argument => ({ value: literal(symbol === "||"), node: node.left });
  const first = lowerCondition(node.left, scope, lowering);
  const value = symbol === "&&" ? choose(first, rest, decided, lowering) : choose(first, decided, rest, lowering);
  return isExpression(value) ? value : literal(false);
}

/** `condition ? ifTrue() : ifFalse()`. Only the arm that is taken has its effects. */
export function choose(
  condition: Expression,
  ifTrue: () => Argument,
  ifFalse: () => Argument,
  { builder }: Lowering,
): Value {
  if (condition.kind === "constant") return (condition.value ? ifTrue : ifFalse)().value;
  const [yes, no] = [builder.capture(ifTrue), builder.capture(ifFalse)];
  const [a, b] = [yes.value.value, no.value.value];
  const isPure = yes.statements.length === 0 && no.statements.length === 0;
  if (isPure && isExpression(a) && isExpression(b) && kindOfValue(a) === kindOfValue(b)) {
    const type = commonType([a, b]);
    return conditional(condition, heldAs(a, type), heldAs(b, type));
  }
  const start = builder.reserve();
  builder.emitIf(condition, yes, no);
  const toArm = ({ value, statements }: Captured<Argument>) => ({ ...value, end: statements });
  const live = [yes, no].filter((arm) => arm.continues);
  return live.length === 0 ? a : mergeArms(live.map(toArm), start, builder);
}

function lowerBinary(node: ts.BinaryExpression, scope: Scope, lowering: Lowering): Value {
  const { left, operatorToken, right } = node;
  const symbol = operatorToken.getText();
  if (isAssignmentOperator(operatorToken.kind)) return lowerAssignment(node, scope, lowering);
  if (symbol === "&&" || symbol === "||") {
    const first = lowering.builder.fixExpression(expectScalar(lowerArgument(left, scope, lowering), "A condition"));
    const keep = (): Argument => ({ value: first, node: left });
    const next = (): Argument => lowerArgument(right, scope, lowering);
    return symbol === "&&"
      ? choose(toBoolean(first), next, keep, lowering)
      : choose(toBoolean(first), keep, next, lowering);
  }
  const [a, b] = lowerPair(left, right, scope, lowering);
  return symbol === "," ? b.value : applyOperator(symbol, a, b, node, lowering);
}

function lowerMember(node: ts.PropertyAccessExpression, scope: Scope, lowering: Lowering): Value {
  const owner = lowerExpression(node.expression, scope, lowering);
  const name = node.name.text;
  if (owner.kind === "namespace") return memberOfNamespace(owner.element, node.name, lowering);
  if (owner.kind === "array" && name === "length") return lengthOf(owner);
  const member =
    owner.kind === "tuple" ? memberOfTuple(owner, name) : owner.kind === "builtin" && owner.member?.(name, node.name);
  if (member) return member;
  const subject = owner.kind === "builtin" ? `\`${owner.name}.${name}\`` : `\`.${name}\` of a ${describeValue(owner)}`;
  const advice =
    owner.kind === "array" ? "Write a loop over its elements." : "Compute it outside, and pass the result in.";
  throw refusal(node.name, "unsupported", `${subject} is not available in a kernel. ${advice}`);
}

function bigIntLiteral(node: ts.BigIntLiteral): Expression {
  const value = BigInt(node.text.slice(0, -1));
  if (value < 2n ** 64n) return literal(value);
  throw refusal(node, "unsupported", "A bigint in a kernel has 64 bits, and this one needs more.");
}
