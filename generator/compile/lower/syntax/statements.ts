import { ts } from "ts-morph";
import { ERROR_CLASSES } from "../../ir/nodes.js";
import { refusal, unwrap } from "../../source/syntax.js";
import type { Lowering } from "../core/lowering.js";
import { unsupported } from "../core/refusals.js";
import type { Scope } from "../core/scope.js";
import { type Value, VOID } from "../core/values.js";
import { failWith, isText } from "../data/strings.js";
import { hoist, lowerDeclarations } from "../data/variables.js";
import { lowerCondition, lowerEffect } from "./choices.js";
import { lowerArgument, lowerExpression } from "./expressions.js";
import { lowerLoop } from "./loops.js";
import { applyComparison } from "./operators.js";

/** Lowers a block's statements in its own scope. What follows a jump is never run, and is not compiled. */
export function lowerStatements(nodes: readonly ts.Statement[], scope: Scope, lowering: Lowering): void {
  hoist(nodes, scope);
  try {
    for (const node of nodes) {
      if (lowering.builder.reachable) lowerStatement(node, scope, lowering);
    }
  } catch (thrown) {
    lowering.rethrowIfReachable(thrown);
  }
}

export function lowerStatement(
  node: ts.Statement,
  scope: Scope,
  lowering: Lowering,
  names: readonly string[] = [],
): void {
  const { builder } = lowering;
  if (ts.isLabeledStatement(node)) lowerStatement(node.statement, scope, lowering, [...names, node.label.text]);
  else if (ts.isIterationStatement(node, false)) lowerLoop(node, names, scope, lowering);
  else if (ts.isSwitchStatement(node)) lowerSwitch(node, names, scope, lowering);
  else if (names.length > 0) {
    const exit = builder.label("block");
    builder.emitLabelled("block", exit, () =>
      lowerStatement(node, scope.forBlock({ names, exit, isBreakable: false }), lowering),
    );
  } else if (ts.isVariableStatement(node)) lowerDeclarations(node.declarationList, scope, lowering);
  else if (ts.isExpressionStatement(node)) lowerEffect(node.expression, scope, lowering);
  else if (ts.isBlock(node)) lowerStatements(node.statements, scope.forBlock(), lowering);
  else if (ts.isIfStatement(node)) lowerIf(node, scope, lowering);
  else if (ts.isBreakOrContinueStatement(node)) lowerJump(node, scope, lowering);
  else if (ts.isThrowStatement(node)) lowerThrow(node, scope, lowering);
  else if (ts.isReturnStatement(node)) {
    scope.frame?.onReturn(
      node.expression ? lowerExpression(node.expression, scope, lowering) : VOID,
      node.expression ?? node,
    );
  } else if (!hasNoEffect(node)) throw unsupported(node);
}

function hasNoEffect(node: ts.Node): boolean {
  return (
    ts.isFunctionDeclaration(node) ||
    ts.isEmptyStatement(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isInterfaceDeclaration(node)
  );
}

function lowerIf(node: ts.IfStatement, scope: Scope, lowering: Lowering): void {
  const { builder } = lowering;
  const condition = lowerCondition(node.expression, scope, lowering);
  const branch = (statement: ts.Statement | undefined) => (): void => {
    if (statement) lowerStatements([statement], scope.forBlock(), lowering);
  };
  const [ifTrue, ifFalse] = [branch(node.thenStatement), branch(node.elseStatement)];
  if (condition.kind === "constant") (condition.value ? ifTrue : ifFalse)();
  else builder.emitIf(condition, builder.capture(ifTrue), builder.capture(ifFalse));
}

function lowerJump(node: ts.BreakOrContinueStatement, scope: Scope, { builder }: Lowering): void {
  const isBreak = ts.isBreakStatement(node);
  const name = node.label?.text;
  const target = scope.jumpTargets.findLast(({ names, next, isBreakable }) =>
    name === undefined ? (isBreak ? isBreakable : next !== undefined) : names.includes(name),
  );
  const label = isBreak ? target?.exit : target?.next;
  if (!label) throw refusal(node, "syntax", `There is nothing here to \`${isBreak ? "break" : "continue"}\` from.`);
  builder.emit({ kind: "break", label });
}

/** Each clause is one more level of nesting in the output, and the tools that read it recurse. */
const MOST_CLAUSES = 256;

/** Nested blocks, with the tests innermost: leaving a clause's block starts that clause, which then falls through. */
function lowerSwitch(node: ts.SwitchStatement, names: readonly string[], outer: Scope, lowering: Lowering): void {
  const { builder } = lowering;
  if (node.caseBlock.clauses.length > MOST_CLAUSES) {
    throw refusal(
      node,
      "too-large",
      `A \`switch\` has at most ${MOST_CLAUSES} clauses. Use a constant table, or split it.`,
    );
  }
  const subject = { value: builder.fix(lowerExpression(node.expression, outer, lowering)), node: node.expression };
  const exit = builder.label("cases");
  const scope = outer.forBlock({ names, exit, isBreakable: true });
  const clauses = node.caseBlock.clauses.map((clause) => ({ clause, label: builder.label("clause") }));
  const lowerTests = (): void => {
    for (const { clause, label } of clauses) {
      if (!ts.isCaseClause(clause) || !builder.reachable) continue;
      const matches = applyComparison(
        "===",
        subject,
        lowerArgument(clause.expression, scope, lowering),
        clause,
        lowering,
      );
      builder.emitWhen(matches, { kind: "break", label });
    }
    builder.emit({ kind: "break", label: clauses.find(({ clause }) => ts.isDefaultClause(clause))?.label ?? exit });
  };
  const lowerClauses = clauses.reduce(
    (lowerEarlier, { clause, label }) =>
      (): void => {
        builder.emitLabelled("block", label, lowerEarlier);
        lowerStatements(clause.statements, scope.forBlock(), lowering);
      },
    lowerTests,
  );
  hoist(
    node.caseBlock.clauses.flatMap((clause) => clause.statements),
    scope,
  );
  builder.emitLabelled("block", exit, lowerClauses);
}

function lowerThrow({ expression }: ts.ThrowStatement, scope: Scope, lowering: Lowering): void {
  const thrown = unwrap(expression);
  const [text, extra] = ts.isNewExpression(thrown) ? (thrown.arguments ?? []) : [];
  const error = ERROR_CLASSES.find((name) => ts.isNewExpression(thrown) && thrown.expression.getText() === name);
  const message: Value = text && error ? lowerExpression(text, scope, lowering) : { kind: "string", text: "" };
  if (!error || extra || !isText(message)) {
    const advice =
      'A kernel throws a new `Error`, `RangeError` or `TypeError` with a message: `throw new RangeError("…")`.';
    throw refusal(expression, "unsupported", advice);
  }
  lowering.builder.emit(failWith(error, message, expression, lowering));
}
