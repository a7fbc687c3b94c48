import { cached } from "../../model/collections.js";
import { arraysDeclaredIn } from "../ir/arrays.js";
import type { Expression, Statement, Variable } from "../ir/nodes.js";
import { isBigIntType } from "../ir/types.js";
import { forEachStatement, mapBodies, mapOperands, operandsOf } from "../ir/walk.js";

/** Gives a new immutable variable for a value. */
export type Namer = (value: Expression) => Variable;

/**
 * Moves `Math.exp(k)` and its kin out of the loops in which they do not change. From WebAssembly each is a call to
 * JavaScript, which no engine can move, and which costs more than a whole vector's work.
 */
export function hoistMath(statements: readonly Statement[], name: Namer): readonly Statement[] {
  return statements.flatMap((statement) => {
    if (statement.kind !== "loop") return [mapBodies(statement, (body) => hoistMath(body, name))];
    const { before, body } = hoistFrom(statement.body, name);
    return [...before, { ...statement, body: hoistMath(body, name) }];
  });
}

/** A longer chain of values stays in its loop, since following it would exhaust the stack. */
const DEEPEST_MOVED = 200;

function hoistFrom(loop: readonly Statement[], name: Namer): { before: Statement[]; body: readonly Statement[] } {
  /** What the loop declares or assigns, with the value of each that has only one. */
  const own = new Map<Variable, Expression | undefined>();
  forEachStatement(loop, (one) => {
    if (one.kind === "assign") own.set(one.variable, undefined);
    if (one.kind === "declare") own.set(one.variable, one.variable.mutable ? undefined : one.value);
  });
  const arrays = arraysDeclaredIn(loop);
  const verdicts = new Map<Expression, boolean>();
  const isInvariant = (node: Expression, depth = 0): boolean =>
    cached(verdicts, node, () => {
      if (depth > DEEPEST_MOVED) return false;
      // A read, or a conversion to a bigint, relies on a check that stays in the loop.
      if (node.kind === "read" || node.kind === "call" || isBigIntType(node.type)) return false;
      if (node.kind === "length") return !arrays.has(node.array);
      if (node.kind !== "variable") return operandsOf(node).every((operand) => isInvariant(operand, depth + 1));
      const value = own.get(node);
      return value ? isInvariant(value, depth + 1) : !own.has(node);
    });

  const before: Statement[] = [];
  const copies = new Map<Expression, Variable>();
  const computedBefore = (node: Expression, value: Expression): Variable =>
    cached(copies, node, () => {
      const moved = outside(value);
      const variable = name(moved);
      before.push({ kind: "declare", variable, value: moved });
      return variable;
    });
  const outside = (node: Expression): Expression => {
    const value = node.kind === "variable" ? own.get(node) : undefined;
    return value ? computedBefore(node, value) : mapOperands(node, outside);
  };
  const replace = (node: Expression): Expression =>
    isCostly(node) && isInvariant(node) ? computedBefore(node, node) : mapOperands(node, replace);
  const rewrite = (list: readonly Statement[]): Statement[] =>
    list.map((statement) => mapBodies(mapValues(statement, replace), rewrite));

  const body = rewrite(loop);
  return { before, body: before.length > 0 ? body : loop };
}

/** `x | 0` branches, which also keeps an engine from moving it. */
function isCostly(node: Expression): boolean {
  return node.kind === "math" || (node.kind === "convert" && node.type === "i32" && node.operand.type === "f64");
}

/** Leaves indexes and bounds checks as they are. */
function mapValues(statement: Statement, change: (value: Expression) => Expression): Statement {
  if (statement.kind === "if") return { ...statement, condition: change(statement.condition) };
  return "value" in statement && statement.value ? { ...statement, value: change(statement.value) } : statement;
}
