import { ts } from "ts-morph";
import { binary, compare, lengthOf, literal, unary } from "../ir/build.js";
import type { ArrayRef, Expression, Label } from "../ir/nodes.js";
import { forEachNode } from "../ir/walk.js";
import { refusal } from "../syntax.js";
import { lowerCondition, lowerExpression } from "./expressions.js";
import type { Lowering } from "./lowering.js";
import { unsupported } from "./refusals.js";
import type { Scope } from "./scope.js";
import { lowerStatements } from "./statements.js";
import { describeValue, type Value } from "./values.js";
import { bind, hoist, lowerDeclarations } from "./variables.js";

/** Lowers one round of a loop's body, in the scope that holds that round's variables. */
type Round = (scope: Scope) => void;

export function lowerLoop(
  node: ts.IterationStatement,
  names: readonly string[],
  outer: Scope,
  lowering: Lowering,
): void {
  const { builder } = lowering;
  const scope = outer.forBlock();
  const exit = builder.label("loop");
  const round: Round = (inner) => {
    const next = builder.label("round");
    const body = inner.forBlock({ names, exit, next, isBreakable: true });
    builder.emitLabelled("block", next, () => lowerStatements([node.statement], body, lowering));
  };
  const leaveUnless = (test: ts.Expression | undefined): void => {
    if (!test || !builder.reachable) return;
    const condition = lowerCondition(test, scope, lowering);
    noteCounters(condition, lowering);
    builder.emitWhen(unary("not", condition), { kind: "break", label: exit });
  };

  if (ts.isForOfStatement(node)) {
    lowerForOf(node, exit, round, scope, lowering);
  } else if (ts.isForStatement(node)) {
    const { initializer, condition, incrementor } = node;
    if (initializer) hoist([initializer], scope);
    if (initializer && ts.isVariableDeclarationList(initializer)) lowerDeclarations(initializer, scope, lowering);
    else if (initializer) lowerExpression(initializer, scope, lowering);
    builder.emitLabelled("loop", exit, () => {
      leaveUnless(condition);
      round(scope);
      if (incrementor && builder.reachable) lowerExpression(incrementor, scope, lowering);
    });
  } else if (ts.isWhileStatement(node) || ts.isDoStatement(node)) {
    builder.emitLabelled("loop", exit, () => {
      if (ts.isWhileStatement(node)) leaveUnless(node.expression);
      round(scope);
      if (ts.isDoStatement(node)) leaveUnless(node.expression);
    });
  } else {
    throw unsupported(node);
  }
}

/** A variable that a loop compares with a 32-bit bound is that loop's counter. */
function noteCounters(condition: Expression, lowering: Lowering): void {
  forEachNode(condition, (node) => {
    if (node.kind !== "compare" || node.left.type !== "i32") return;
    lowering.noteUse(node.left, "isLoopBounded");
    lowering.noteUse(node.right, "isLoopBounded");
  });
}

/** Over a tuple, the loop is unrolled. */
function lowerForOf(node: ts.ForOfStatement, exit: Label, round: Round, scope: Scope, lowering: Lowering): void {
  const { builder } = lowering;
  const { initializer, expression } = node;
  const isBlockScoped = (initializer.flags & (ts.NodeFlags.Let | ts.NodeFlags.Const)) !== 0;
  const declaration =
    ts.isVariableDeclarationList(initializer) && isBlockScoped ? initializer.declarations[0] : undefined;
  if (!declaration || node.awaitModifier)
    throw refusal(initializer, "unsupported", "Write `for (const item of items)`.");
  const visit = (value: Value): void => {
    const inner = scope.forBlock();
    bind(declaration, { value, node: expression }, inner, lowering);
    round(inner);
  };
  const sequence = lowerExpression(expression, scope, lowering);
  if (sequence.kind === "array") {
    lowerOverArray(sequence, exit, visit, lowering);
  } else if (sequence.kind === "tuple") {
    builder.emitLabelled("block", exit, () => {
      for (const item of sequence.items) if (builder.reachable) visit(item);
    });
  } else {
    throw refusal(expression, "type", `\`for…of\` takes a typed array or a tuple, not a ${describeValue(sequence)}.`);
  }
}

function lowerOverArray(array: ArrayRef, exit: Label, visit: (item: Value) => void, { builder }: Lowering): void {
  const index = builder.variable("i", "i32", true);
  builder.emit({ kind: "declare", variable: index, value: literal(0) });
  builder.emitLabelled("loop", exit, () => {
    builder.emitWhen(compare("ge", index, lengthOf(array)), { kind: "break", label: exit });
    visit(builder.compute({ kind: "read", type: array.item, array, index }, "item"));
    builder.emit({ kind: "assign", variable: index, value: binary("add", index, literal(1)) });
  });
}
