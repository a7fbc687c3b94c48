import { ts } from "ts-morph";
import { present } from "../../../model/collections.js";
import { literal, unary } from "../../ir/build.js";
import { isAssignmentOperator, isStep, refusal, unwrap } from "../../source/syntax.js";
import type { Lowering } from "../core/lowering.js";
import { ON_BUFFERS, ON_STRINGS, unsupported } from "../core/refusals.js";
import type { Scope } from "../core/scope.js";
import { type Argument, describeValue, type Value, VOID } from "../core/values.js";
import { readItem } from "../data/arrays.js";
import { exactBigInt } from "../data/bigints.js";
import { addToByteOffset } from "../data/buffers.js";
import { readField } from "../data/objects.js";
import { isText, joinText, memberOfString } from "../data/strings.js";
import { itemsOf, lowerArrayLike } from "../data/tables.js";
import { createTuple, memberOfTuple } from "../data/tuples.js";
import { readVariable } from "../data/variables.js";
import { isRest, memberOfOpen, openListOf } from "../data/variadics.js";
import { memberOfArray } from "../library/array-methods.js";
import { memberOfDataView } from "../library/data-view.js";
import { memberOfSimdValue } from "../library/methods.js";
import { memberOfNamespace } from "../library/namespaces.js";
import { lowerAssignment, lowerStep } from "./assignments.js";
import { lowerCall } from "./calls.js";
import { choose, lowerCondition, lowerEffect, lowerOrElse, shortCircuit } from "./choices.js";
import { lowerObject } from "./object-literals.js";
import { applyOperator, applyPrefix } from "./operators.js";

/** Emits the expression's effects, and gives its value. That value is good until the next statement is emitted. */
export function lowerExpression(node: ts.Expression, scope: Scope, lowering: Lowering): Value {
  try {
    return lowerUnwrapped(unwrap(node), scope, lowering);
  } catch (thrown) {
    lowering.rethrowIfReachable(thrown);
    return VOID;
  }
}

function lowerUnwrapped(node: ts.Expression, scope: Scope, lowering: Lowering): Value {
  if (ts.isIdentifier(node)) return readVariable(node, scope, lowering);
  if (ts.isCallExpression(node) || ts.isNewExpression(node)) return lowerCall(node, scope, lowering);
  if (ts.isPropertyAccessExpression(node)) {
    const owner = lowerExpression(node.expression, scope, lowering);
    return owner.kind === "void" && ts.isOptionalChain(node) ? VOID : memberOf(owner, node.name, lowering);
  }
  if (ts.isNumericLiteral(node)) return literal(Number(node.text));
  if (ts.isBigIntLiteral(node)) return exactBigInt(BigInt(node.text.slice(0, -1)));
  if (ts.isStringLiteralLike(node)) return { kind: "string", text: node.text };
  if (ts.isTemplateExpression(node)) return lowerTemplate(node, scope, lowering);
  if (node.kind === ts.SyntaxKind.TrueKeyword) return literal(true);
  if (node.kind === ts.SyntaxKind.FalseKeyword) return literal(false);
  if (ts.isBinaryExpression(node)) return lowerBinary(node, scope, lowering);
  if (isStep(node)) return lowerStep(node, scope, lowering);
  if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken) {
    return unary("not", lowerCondition(node.operand, scope, lowering));
  }
  if (ts.isVoidExpression(node)) {
    lowerEffect(node.expression, scope, lowering);
    return VOID;
  }
  if (ts.isObjectLiteralExpression(node))
    return lowerArrayLike(node, scope, lowering) ?? lowerObject(node, scope, lowering);
  if (ts.isPrefixUnaryExpression(node)) return applyPrefix(node.operator, lowerArgument(node.operand, scope, lowering));
  if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) return { kind: "closure", node, scope };
  if (ts.isElementAccessExpression(node)) {
    return readItem(...lowerPair(node.expression, node.argumentExpression, scope, lowering), lowering);
  }
  if (ts.isArrayLiteralExpression(node)) {
    const items = lowerList(node.elements, scope, lowering);
    const values = items.map(({ value }) => value);
    return openListOf(items, lowering) ?? createTuple(values, node, lowering);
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
    // Most arguments are names, which have no effects.
    if (ts.isIdentifier(node)) {
      results.push({ value: readVariable(node, scope, lowering), node });
      continue;
    }
    const next = builder.capture(() => lowerSpreadable(node, scope, lowering));
    if (next.statements.length > 0) {
      for (const { value, node } of results.splice(fixed)) results.push({ value: builder.fix(value), node });
      fixed = results.length;
    }
    builder.splice(next);
    for (const item of next.value) results.push(item);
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
  const value = itemsOf(lowerArgument(node.expression, scope, lowering), lowering);
  if (value.kind === "tuple") return value.items.map((item) => ({ value: item, node }));
  if (value.kind === "open tuple") return [...value.known, value.rest].map((item) => ({ value: item, node }));
  if (isRest(value)) return [{ value, node }];
  throw refusal(
    node,
    "unsupported",
    `Only a tuple, or an array of a constant length, can be spread, not this ${describeValue(value)}. Loop over its elements.`,
  );
}

function lowerBinary(node: ts.BinaryExpression, scope: Scope, lowering: Lowering): Value {
  const { left, operatorToken, right } = node;
  const symbol = ts.tokenToString(operatorToken.kind) ?? "";
  const next = (): Argument => lowerArgument(right, scope, lowering);
  if (isAssignmentOperator(operatorToken.kind)) return lowerAssignment(node, scope, lowering);
  if (symbol === "in" || symbol === "instanceof") throw unsupported(operatorToken);
  if (symbol === ",") {
    lowerEffect(left, scope, lowering);
    return next().value;
  }
  if (symbol === "??") return lowerOrElse(left, next, scope, lowering);
  if (symbol === "&&" || symbol === "||") {
    return shortCircuit(symbol, lowerArgument(left, scope, lowering), next, lowering);
  }
  const [a, b] = lowerPair(left, right, scope, lowering);
  if (symbol === "+" && (isText(a.value) || isText(b.value))) return joinText([a, b], lowering);
  const offset = symbol === "+" ? addToByteOffset(a.value, b.value, lowering) : undefined;
  return offset ?? applyOperator(symbol, a, b, node, lowering);
}

function lowerTemplate(node: ts.TemplateExpression, scope: Scope, lowering: Lowering): Value {
  const plain = ({ text }: ts.LiteralLikeNode): Argument => ({ value: { kind: "string", text }, node });
  const spans = node.templateSpans.flatMap((span) => [
    { value: joinText([lowerArgument(span.expression, scope, lowering)], lowering), node },
    plain(span.literal),
  ]);
  return joinText([plain(node.head), ...spans], lowering);
}

/** `owner.name`. */
export function memberOf(owner: Value, node: ts.MemberName, lowering: Lowering): Value {
  const name = node.text;
  if (owner.kind === "object") return readField(owner, name, node, lowering);
  if (owner.kind === "namespace") return memberOfNamespace(owner.element, node, lowering);
  if (owner.kind === "open tuple" || (owner.kind === "array" && owner.isRest)) {
    const member = memberOfOpen(owner, name);
    if (member) return member;
    const message = `Variadic arguments have no \`${name}\`. They have \`length\`, indexes, \`for…of\`, \`forEach\` and \`reduce\`.`;
    throw refusal(node, "unsupported", message);
  }
  const member =
    (owner.kind === "array" && memberOfArray(owner, node, lowering)) ||
    (owner.kind === "string" && memberOfString(owner.text, name)) ||
    (owner.kind === "data view" && memberOfDataView(owner.bytes, name)) ||
    memberOfSimdValue(owner, node, lowering) ||
    (owner.kind === "tuple" && memberOfTuple(owner, name)) ||
    (owner.kind === "builtin" && owner.member?.(name, node));
  if (member) return member;
  const subject = owner.kind === "builtin" ? `\`${owner.name}.${name}\`` : `\`.${name}\` of a ${describeValue(owner)}`;
  throw refusal(node, "unsupported", `${subject} is not available in a kernel. ${adviceOnMember(owner, name)}`);
}

function adviceOnMember({ kind }: Value, name: string): string {
  if (kind === "tuple")
    return "A tuple has a fixed size, `map`, `forEach` and `reduce`. To collect values, use a typed array and a count.";
  if (kind === "string" || kind === "message") return ON_STRINGS;
  if (kind === "buffer") return ON_BUFFERS;
  if (name === "toString" || name === "toFixed") return "Put the number itself in the message.";
  if (kind !== "array") return "Compute it outside, and pass the result in.";
  if (name === "at") return "Use an index, such as `a[a.length - 1]`.";
  if (name === "map" || name === "filter") return "A kernel cannot allocate. Write the results to an array parameter.";
  return "Write a loop over its elements.";
}
