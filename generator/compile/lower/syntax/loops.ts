import { ts } from "ts-morph";
import { binary, compare, lengthOf, literal, unary } from "../../ir/build.js";
import type { Expression, Label, LoopSource } from "../../ir/nodes.js";
import { namesBoundBy } from "../../source/modules.js";
import { isMarked, refusal, tagOf } from "../../source/syntax.js";
import type { Lowering } from "../core/lowering.js";
import { unsupported } from "../core/refusals.js";
import type { Binding, Scope } from "../core/scope.js";
import { describeValue, type Value } from "../core/values.js";
import { counterOf, noteBounds, roundsOf } from "../data/counters.js";
import { charactersOf } from "../data/strings.js";
import { hoist, lowerDeclarations } from "../data/variables.js";
import { itemOfOpen, lengthOfOpen } from "../data/variadics.js";
import { lowerCondition, lowerEffect } from "./choices.js";
import { lowerExpression } from "./expressions.js";
import { bind } from "./patterns.js";
import { lowerStatements } from "./statements.js";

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
  const exit = { ...builder.label("loop"), source: sourceOf(node, lowering) };
  const round: Round = (inner) => {
    lowering.countCopy(node);
    const next = builder.label("round");
    const body = inner.forBlock({ names, exit, next, isBreakable: true });
    builder.emitLabelled("block", next, () => lowerStatements([node.statement], body, lowering));
  };
  const leaveUnless = (test: ts.Expression | undefined): void => {
    if (!test || !builder.reachable) return;
    const condition = lowerCondition(test, scope, lowering);
    noteBounds(condition, exit, lowering);
    builder.emitWhen(unary("not", condition), { kind: "break", label: exit });
  };

  if (ts.isForOfStatement(node)) {
    lowerForOf(node, exit, round, scope, lowering);
  } else if (ts.isForStatement(node)) {
    if (lowering.plan.isExpanded(node) && unroll(node, exit, round, scope, lowering)) return;
    const { condition, incrementor } = node;
    lowerInitializer(node, scope, lowering);
    repeat(exit, lowering, () => {
      leaveUnless(condition);
      round(scope);
      if (incrementor && builder.reachable) lowerEffect(incrementor, scope, lowering);
    });
  } else if (ts.isWhileStatement(node) || ts.isDoStatement(node)) {
    repeat(exit, lowering, () => {
      if (ts.isWhileStatement(node)) leaveUnless(node.expression);
      round(scope);
      if (ts.isDoStatement(node)) leaveUnless(node.expression);
    });
  } else {
    throw unsupported(node);
  }
}

function sourceOf(loop: ts.IterationStatement, lowering: Lowering): LoopSource | undefined {
  if (lowering.isInPrimitive) return undefined;
  const node = lowering.libraryEntry ?? loop;
  const isFast = lowering.activations.some(
    ({ callee }) => !("primitive" in callee) && tagOf(callee, "fastMath") !== undefined,
  );
  return { node, isFast, isRequired: isMarked(node, "simd") };
}

function repeat(exit: Label, lowering: Lowering, work: () => void): void {
  lowering.loops.push(exit);
  try {
    lowering.builder.emitLabelled("loop", exit, work);
  } finally {
    lowering.loops.pop();
  }
}

function lowerInitializer(node: ts.ForStatement, scope: Scope, lowering: Lowering): void {
  const { initializer } = node;
  if (!initializer) return;
  hoist([initializer], scope);
  if (!ts.isVariableDeclarationList(initializer)) {
    lowerEffect(initializer, scope, lowering);
    return;
  }
  lowerDeclarations(initializer, scope, lowering);
  for (const name of initializer.declarations.flatMap((declaration) => namesBoundBy(declaration.name))) {
    if (!holdsFunction(scope.own(name.text))) continue;
    const message =
      "A function in the head of a loop never sees the loop's variables change. Declare it in the body, or before the loop.";
    throw refusal(name, "unsupported", message);
  }
  const counter = counterOf(node);
  const cell = counter && scope.own(counter.text);
  if (cell?.kind === "cell" && cell.variable && !lowering.plan.isExpanded(node))
    lowering.counters.set(cell.variable, node);
}

function holdsFunction(binding: Binding | undefined): boolean {
  return binding?.kind === "closure" || (binding?.kind === "tuple" && binding.items.some(holdsFunction));
}

/** For a loop whose counter is needed as a constant: to choose a lane, or an item of a tuple. */
function unroll(node: ts.ForStatement, exit: Label, round: Round, scope: Scope, lowering: Lowering): boolean {
  const { builder } = lowering;
  const [counter, rounds] = [counterOf(node), roundsOf(node, scope, lowering)];
  if (!counter || !rounds) return false;
  builder.emitLabelled("block", exit, () => {
    for (const value of rounds) {
      const inner = scope.forBlock();
      inner.define(counter.text, value);
      if (builder.reachable) round(inner);
    }
  });
  return true;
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
  const given = lowerExpression(expression, scope, lowering);
  const sequence = given.kind === "string" ? charactersOf(given.text) : given;
  if (sequence.kind === "array") {
    const read = (index: Expression): Value =>
      builder.compute({ kind: "read", type: sequence.item, array: sequence, index }, "item");
    forEachIndex(lengthOf(sequence), exit, (index) => visit(read(index)), lowering);
  } else if (sequence.kind === "open tuple") {
    const read = (index: Expression): Value => itemOfOpen(sequence, { value: index, node: expression }, lowering);
    forEachIndex(lengthOfOpen(sequence), exit, (index) => visit(read(index)), lowering);
  } else if (sequence.kind === "tuple") {
    builder.emitLabelled("block", exit, () => {
      for (const item of sequence.items) if (builder.reachable) visit(item);
    });
  } else {
    throw refusal(expression, "type", `\`for…of\` takes a typed array or a tuple, not a ${describeValue(sequence)}.`);
  }
}

function forEachIndex(length: Expression, exit: Label, visit: (index: Expression) => void, lowering: Lowering): void {
  const { builder } = lowering;
  const index = builder.variable("i", "i32", true);
  builder.emit({ kind: "declare", variable: index, value: literal(0) });
  repeat(exit, lowering, () => {
    builder.emitWhen(compare("ge", index, length), { kind: "break", label: exit });
    visit(index);
    builder.emit({ kind: "assign", variable: index, value: binary("add", index, literal(1)) });
  });
}
