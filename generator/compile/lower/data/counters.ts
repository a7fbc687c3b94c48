import { ts } from "ts-morph";
import { literal, splitOffset } from "../../ir/build.js";
import type { Constant, Expression, Label } from "../../ir/nodes.js";
import { isAssignmentOperator, isStep, namesAssignedIn, unwrap } from "../../source/syntax.js";
import type { Lowering } from "../core/lowering.js";
import type { Direction } from "../core/plan.js";
import type { Scope } from "../core/scope.js";
import { type Argument, isExpression, type Value } from "../core/values.js";
import { lowerCondition } from "../syntax/choices.js";
import { lowerArgument } from "../syntax/expressions.js";
import { applyOperator } from "../syntax/operators.js";
import { knownBigInt } from "./bigints.js";

/** Records which variables a loop's condition keeps from passing a 32-bit bound, and in which direction. */
export function noteBounds(condition: Expression, loop: Label, lowering: Lowering): void {
  if (condition.kind === "conditional" && condition.ifFalse.kind === "constant" && !condition.ifFalse.value) {
    noteBounds(condition.condition, loop, lowering);
    noteBounds(condition.ifTrue, loop, lowering);
  }
  if (condition.kind !== "compare" || condition.left.type !== "i32" || condition.operator === "eq") return;
  const { operator, left, right } = condition;
  const note = (side: Expression, direction: Direction): void => {
    const { base } = splitOffset(side);
    if (base?.kind === "variable")
      lowering.plan.noteMotion(lowering.builder.originOf(base), "bounds", { loop, direction });
  };
  const [low, high] = operator === "gt" || operator === "ge" ? [right, left] : [left, right];
  note(low, "up");
  note(high, "down");
}

/** The `k` of `for (let k = …; …; k += …)`, if nothing else assigns to it. */
export function counterOf({
  initializer,
  condition,
  incrementor,
  statement,
}: ts.ForStatement): ts.Identifier | undefined {
  const [declaration, other] = initializer && ts.isVariableDeclarationList(initializer) ? initializer.declarations : [];
  const name = declaration?.initializer && !other && ts.isIdentifier(declaration.name) ? declaration.name : undefined;
  if (!name || !condition || !incrementor) return undefined;
  const step = unwrap(incrementor);
  const isAssignment = ts.isBinaryExpression(step) && isAssignmentOperator(step.operatorToken.kind);
  const target = isAssignment ? step.left : isStep(step) ? step.operand : undefined;
  const others = [condition, statement, ...(isAssignment ? [step.right] : [])];
  return target?.getText() === name.text && !others.some((node) => namesAssignedIn(node).has(name.text))
    ? name
    : undefined;
}

const MOST_UNROLLED = 256;

/** The values that a loop's counter takes, if they are few and are known at compile time. */
export function roundsOf(node: ts.ForStatement, outer: Scope, lowering: Lowering): readonly Constant[] | undefined {
  const counter = counterOf(node);
  const start = counter && ts.isVariableDeclaration(counter.parent) ? counter.parent.initializer : undefined;
  const { condition, incrementor } = node;
  if (!counter || !start || !condition || !incrementor) return undefined;
  const known = (work: () => Value): Constant | undefined => {
    const { value, statements } = lowering.builder.capture(work);
    if (isExpression(value) && value.kind !== "constant") lowering.unrollFor(value);
    return value.kind === "constant" && statements.length === 0 ? value : undefined;
  };
  const rounds: Constant[] = [];
  const scope = outer.forBlock();
  for (let next = known(() => lowerArgument(start, outer, lowering).value); next && rounds.length <= MOST_UNROLLED; ) {
    const value = next;
    scope.define(counter.text, value);
    const goesOn = known(() => lowerCondition(condition, scope, lowering));
    if (!goesOn?.value) return goesOn && rounds;
    rounds.push(value);
    next = known(() => stepped({ value, node: counter }, unwrap(incrementor), scope, lowering));
  }
  return undefined;
}

function stepped(counter: Argument, step: ts.Expression, scope: Scope, lowering: Lowering): Value {
  if (!ts.isBinaryExpression(step)) {
    const symbol = isStep(step) && step.operator === ts.SyntaxKind.PlusPlusToken ? "+" : "-";
    const one = literal(knownBigInt(counter.value) === undefined ? 1 : 1n);
    return applyOperator(symbol, counter, { value: one, node: step }, step, lowering);
  }
  const symbol = step.operatorToken.getText().slice(0, -1);
  const right = lowerArgument(step.right, scope, lowering);
  return symbol === "" ? right.value : applyOperator(symbol, counter, right, step, lowering);
}
