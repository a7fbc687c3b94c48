import { ts } from "ts-morph";
import { compare, conditional, convert, lengthOf, literal } from "../../ir/build.js";
import type { Expression } from "../../ir/nodes.js";
import { toBoolean, toExactIndex } from "../../ir/numbers.js";
import { unwrap } from "../../source/syntax.js";
import type { Captured } from "../core/builder.js";
import type { Lowering } from "../core/lowering.js";
import type { Scope } from "../core/scope.js";
import {
  type Argument,
  expectNumber,
  expectScalar,
  isExpression,
  kindOfValue,
  type Value,
  VOID,
} from "../core/values.js";
import { readItem } from "../data/arrays.js";
import { expectHeldAs } from "../data/bigints.js";
import { lowerArgument, lowerExpression, lowerPair } from "./expressions.js";
import { commonType, heldAs, mergeArms } from "./merge.js";

// The expressions that evaluate only some of their operands.

type Arm = () => Argument;

/** `condition ? ifTrue() : ifFalse()`. Only the arm that is taken has its effects. */
export function choose(condition: Expression, ifTrue: Arm, ifFalse: Arm, { builder }: Lowering): Value {
  if (condition.kind === "constant") return (condition.value ? ifTrue : ifFalse)().value;
  const [yes, no] = [builder.capture(ifTrue), builder.capture(ifFalse)];
  const [a, b] = [yes.value.value, no.value.value];
  const isPure = yes.statements.length === 0 && no.statements.length === 0;
  if (isPure && isExpression(a) && isExpression(b) && kindOfValue(a) === kindOfValue(b)) {
    const type = commonType([a, b]);
    for (const { value } of [yes, no]) expectHeldAs(type, value);
    return conditional(condition, heldAs(a, type), heldAs(b, type));
  }
  const start = builder.reserve();
  builder.emitIf(condition, yes, no);
  const toArm = ({ value, statements }: Captured<Argument>) => ({ ...value, end: statements });
  const live = [yes, no].filter((arm) => arm.continues);
  return live.length === 0 ? a : mergeArms(live.map(toArm), start, builder);
}

export function shortCircuit(symbol: "&&" | "||" | "??", left: Argument, right: Arm, lowering: Lowering): Value {
  if (symbol === "??" || left.value.kind === "void") {
    return (left.value.kind === "void") === (symbol !== "&&") ? right().value : left.value;
  }
  const first = lowering.builder.fixExpression(expectScalar(left, "A condition"));
  const keep: Arm = () => ({ value: first, node: left.node });
  const truth = toBoolean(first);
  return symbol === "&&" ? choose(truth, right, keep, lowering) : choose(truth, keep, right, lowering);
}

/** `left ?? fallback`. Each element that could be the value of `left` gives way to the fallback where it is missing. */
export function lowerOrElse(left: ts.Expression, fallback: Arm, scope: Scope, lowering: Lowering): Value {
  const node = unwrap(left);
  const arm =
    (inner: ts.Expression): Arm =>
    () => ({ value: lowerOrElse(inner, fallback, scope, lowering), node: inner });
  if (ts.isElementAccessExpression(node)) return itemOr(node, fallback, scope, lowering);
  if (ts.isConditionalExpression(node))
    return choose(lowerCondition(node.condition, scope, lowering), arm(node.whenTrue), arm(node.whenFalse), lowering);
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.QuestionQuestionToken)
    return lowerOrElse(node.left, arm(node.right), scope, lowering);
  return shortCircuit("??", lowerArgument(left, scope, lowering), fallback, lowering);
}

/** `a[i] ?? fallback`, which is the one way to read outside an array without an error. */
function itemOr(node: ts.ElementAccessExpression, fallback: Arm, scope: Scope, lowering: Lowering): Value {
  const { builder } = lowering;
  const [owner, position] = lowerPair(node.expression, node.argumentExpression, scope, lowering);
  const { value } = owner;
  if (value.kind !== "array" && value.kind !== "tuple") return readItem(owner, position, lowering);
  const index = builder.fixExpression(toExactIndex(builder.fixExpression(expectNumber(position, "An index"))), "index");
  const length = value.kind === "array" ? lengthOf(value) : literal(value.items.length);
  const read: Arm = () => {
    // Not through `readItem`, which would let the index's variables wrap, and so bring a far index back into range.
    if (value.kind === "array" && index.kind !== "constant") {
      return { value: builder.compute({ kind: "read", type: value.item, array: value, index }, "item"), node };
    }
    const item = { value: readItem(owner, { ...position, value: index }, lowering), node };
    return item.value.kind === "void" ? fallback() : item;
  };
  return choose(compare("lt", convert(index, "u32"), convert(length, "u32")), read, fallback, lowering);
}

function logicalParts(node: ts.Expression): { left: ts.Expression; right: ts.Expression; isAnd: boolean } | undefined {
  if (!ts.isBinaryExpression(node)) return undefined;
  const isAnd = node.operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken;
  const isOr = node.operatorToken.kind === ts.SyntaxKind.BarBarToken;
  return isAnd || isOr ? { left: node.left, right: node.right, isAnd } : undefined;
}

/** An expression of which only the truth matters, so `&&` and `||` may join operands of different types. */
export function lowerCondition(wrapped: ts.Expression, scope: Scope, lowering: Lowering): Expression {
  const node = unwrap(wrapped);
  const logical = logicalParts(node);
  if (!logical) {
    const argument = lowerArgument(node, scope, lowering);
    const { kind } = argument.value;
    // An optional parameter of a helper is known to be there, or not.
    if (["void", "array", "tuple", "object", "closure", "data view", "namespace"].includes(kind))
      return literal(kind !== "void");
    return toBoolean(expectScalar(argument, "A condition"));
  }
  const { left, right, isAnd } = logical;
  const rest: Arm = () => ({ value: lowerCondition(right, scope, lowering), node: right });
  const decided: Arm = () => ({ value: literal(!isAnd), node: left });
  const first = lowerCondition(left, scope, lowering);
  const value = isAnd ? choose(first, rest, decided, lowering) : choose(first, decided, rest, lowering);
  return isExpression(value) ? value : literal(false);
}

/** An expression whose value is not used, as in `found && count++`, so its arms may have different types. */
export function lowerEffect(wrapped: ts.Expression, scope: Scope, lowering: Lowering): void {
  const node = unwrap(wrapped);
  const effectOf =
    (inner?: ts.Expression): Arm =>
    () => {
      if (inner) lowerEffect(inner, scope, lowering);
      return { value: VOID, node };
    };
  const logical = logicalParts(node);
  if (logical) {
    const [run, skip] = [effectOf(logical.right), effectOf()];
    const condition = lowerCondition(logical.left, scope, lowering);
    choose(condition, logical.isAnd ? run : skip, logical.isAnd ? skip : run, lowering);
  } else if (ts.isConditionalExpression(node)) {
    choose(
      lowerCondition(node.condition, scope, lowering),
      effectOf(node.whenTrue),
      effectOf(node.whenFalse),
      lowering,
    );
  } else {
    lowerExpression(node, scope, lowering);
  }
}
