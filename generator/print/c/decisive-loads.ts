import type { Call, Expression, Routine, Statement, Variable } from "../../compile/ir/nodes.js";
import { isIndexAt, takesArray } from "../../compile/ir/usage.js";
import { forEachExpression, forEachNode, forEachStatement } from "../../compile/ir/walk.js";
import { cached } from "../../model/collections.js";

type Node = Expression | Call;

/**
 * The loads whose values reach a check, a branch or an index. A C compiler assumes that no other thread writes, and may
 * load such a value once to check it and again to use it. In shared memory the two can differ.
 */
export function decisiveLoads(statements: readonly Statement[]): ReadonlySet<Node> {
  const sources = new Map<Variable, Expression[]>();
  const pending: Expression[] = [];
  forEachStatement(statements, (statement) => {
    if ((statement.kind === "declare" || statement.kind === "assign") && statement.value)
      cached(sources, statement.variable, () => []).push(statement.value);
    if (statement.kind === "check") pending.push(statement.start, statement.count);
    if (statement.kind === "view") pending.push(statement.start, statement.length);
    if (statement.kind === "if") pending.push(statement.condition);
    if (statement.kind === "write") pending.push(statement.index);
  });
  forEachExpression(statements, (node) => {
    if (node.kind === "read") pending.push(node.index);
    if (node.kind === "call") pending.push(...decisiveArguments(node));
  });
  const loads = new Set<Node>();
  for (let next = pending.pop(); next; next = pending.pop()) {
    forEachNode(next, (node) => {
      if (isLoad(node)) loads.add(node);
      if (node.kind !== "variable") return;
      pending.push(...(sources.get(node) ?? []));
      sources.delete(node);
    });
  }
  return loads;
}

/** A routine that checks its own accesses, as to a table, may check any of its arguments. */
function decisiveArguments({ routine, args }: Call): readonly Expression[] {
  const hasChecks = accessesMemory(routine);
  return args.flatMap((arg, position) =>
    arg.kind !== "array" && (hasChecks || isIndexAt(routine, position)) ? [arg] : [],
  );
}

const accessing = new WeakMap<Routine, boolean>();

function accessesMemory(routine: Routine): boolean {
  return cached(accessing, routine, () => {
    let found = false;
    forEachExpression(routine.statements, (node) => {
      found ||= node.kind === "read" || (node.kind === "call" && (takesArray(node) || accessesMemory(node.routine)));
    });
    return found;
  });
}

function isLoad(node: Node): boolean {
  return node.kind === "read" ? !node.array.values : node.kind === "call" && takesArray(node);
}
