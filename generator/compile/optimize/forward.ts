import { memoize } from "../../model/collections.js";
import type { Call, Expression, FunctionShape, Routine, Statement, Variable } from "../ir/nodes.js";
import { isWritable } from "../ir/usage.js";
import {
  expressionsOf,
  forEachExpression,
  forEachNode,
  mapBodies,
  mapExpressions,
  mapOperands,
  variablesIn,
} from "../ir/walk.js";

// Lowering gives a name to nearly every value. A compiler sees through that, but JavaScript that is shipped as text is
// much shorter without those names.

/** The function, and all that it calls, with each value moved to its use where nothing can come between them. */
export function withoutTemporaries<Shape extends FunctionShape>(shape: Shape): Shape {
  const assigned = variablesIn(shape.statements, "assign");
  const uses = new Map<Variable, number>();
  forEachExpression(shape.statements, (node) => {
    if (node.kind === "variable") uses.set(node, (uses.get(node) ?? 0) + 1);
  });

  /** The statements after a declaration, with its value in the variable's place, if that is allowed. */
  const forward = (
    variable: Variable,
    value: Expression,
    rest: readonly Statement[],
  ): readonly Statement[] | undefined => {
    const count = uses.get(variable) ?? 0;
    const isAtom = value.kind === "variable" || value.kind === "constant";
    if (assigned.has(variable) || (!isAtom && count > 1) || writes(value)) return undefined;
    const change = (node: Expression): Expression => (node === variable ? value : mapOperands(node, change));
    const everywhere = (one: Statement): Statement =>
      mapBodies(mapExpressions(one, change), (body) => body.map(everywhere));
    // Declarations change nothing, and a statement works out its own expressions before it has any effect.
    const end = rest.findIndex((one) => one.kind !== "declare") + 1 || rest.length;
    const near = rest.slice(0, end).flatMap(expressionsOf);
    const isFixed = value.kind === "constant" || (value.kind === "variable" && !assigned.has(value));
    if (!isFixed && (near.some(writes) || usesIn(near, variable) < count)) return undefined;
    if (value.kind === "variable") uses.set(value, (uses.get(value) ?? 0) + count - 1);
    return isFixed ? rest.map(everywhere) : rest.map((one, place) => (place < end ? mapExpressions(one, change) : one));
  };

  const condense = (list: readonly Statement[]): readonly Statement[] => {
    let rest: readonly Statement[] = [];
    for (const given of list.toReversed()) {
      const one = withCondensedCalls(mapBodies(given, condense));
      rest = (one.kind === "declare" && one.value && forward(one.variable, one.value, rest)) || [one, ...rest];
    }
    return rest;
  };

  return { ...shape, statements: condense(shape.statements) };
}

const condensed = memoize(
  (routine: Routine): Routine => (routine.native ? routine : withoutTemporaries(routine)),
  new WeakMap(),
);

function withCondensedCalls(statement: Statement): Statement {
  const change = (given: Expression): Expression => {
    const node = mapOperands(given, change);
    return node.kind === "call" ? { ...node, routine: condensed(node.routine) } : node;
  };
  const changed = mapExpressions(statement, change);
  return changed.kind === "perform"
    ? { ...changed, call: { ...changed.call, routine: condensed(changed.call.routine) } }
    : changed;
}

function usesIn(expressions: readonly (Expression | Call)[], variable: Variable): number {
  let count = 0;
  for (const expression of expressions) forEachNode(expression, (node) => void (node === variable && count++));
  return count;
}

/** A call such as `compressStore` has a value and an effect. The outermost call of a `perform` has no value. */
function writes(expression: Expression | Call): boolean {
  let found = false;
  forEachNode(expression, (node) => {
    if (node.kind === "call" && node.routine.result)
      found ||= node.args.some((_, position) => isWritable(node.routine, position));
  });
  return found;
}
