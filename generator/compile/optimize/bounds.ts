import { lengthOf, numberOf } from "../ir/build.js";
import type { Check, Expression, Label, Statement, Variable } from "../ir/nodes.js";
import { rangeOf } from "../ir/ranges.js";
import { forEachStatement, mapExpressions } from "../ir/walk.js";
import { narrowComparisons } from "./comparisons.js";
import { Facts, type Sum } from "./facts.js";

/** What is known at a point, or nothing where the point cannot be reached. */
type State = Facts | undefined;

interface Pruned {
  readonly statements: readonly Statement[];
  readonly after: State;
}

type Exits = Map<Label, State>;

const ZERO: Sum = { term: 0, offset: 0 };

/**
 * Removes the bounds checks that cannot fail. This is how the loop forms, and a user's own loops, check once: after
 * `a.length === b.length` and under `i + V.lanes <= a.length`, a load from either array needs no check.
 */
export function removeProvenChecks(statements: readonly Statement[]): readonly Statement[] {
  return pruneList(statements, new Facts(), new Map()).statements;
}

function pruneList(list: readonly Statement[], before: State, exits: Exits): Pruned {
  const statements: Statement[] = [];
  let after = before;
  for (const statement of list) {
    const pruned = prune(statement, after ?? new Facts(), exits);
    statements.push(...pruned.statements);
    after = after && pruned.after;
  }
  return { statements, after };
}

function prune(statement: Statement, facts: Facts, exits: Exits): Pruned {
  const unchanged = (after: State): Pruned => ({ statements: [statement], after });
  switch (statement.kind) {
    case "declare":
    case "assign": {
      const narrowed = mapExpressions(statement, (value) => narrowComparisons(value, facts));
      return { statements: [narrowed], after: afterAssignment(statement.variable, statement.value, facts) };
    }
    case "check":
      return pruneCheck(statement, facts);
    case "if": {
      const condition = narrowComparisons(statement.condition, facts);
      const ifTrue = pruneList(statement.ifTrue, assume(condition, true, facts), exits);
      const ifFalse = pruneList(statement.ifFalse, assume(condition, false, facts), exits);
      const statements = [{ ...statement, condition, ifTrue: ifTrue.statements, ifFalse: ifFalse.statements }];
      return { statements, after: join(ifTrue.after, ifFalse.after) };
    }
    case "block": {
      exits.delete(statement.label);
      const body = pruneList(statement.body, facts, exits);
      return {
        statements: [{ ...statement, body: body.statements }],
        after: join(body.after, exits.get(statement.label)),
      };
    }
    case "loop":
      return pruneLoop(statement, facts, exits);
    case "break":
      exits.set(statement.label, join(exits.get(statement.label), facts));
      return unchanged(undefined);
    case "return":
    case "fail":
      return unchanged(undefined);
    default:
      return unchanged(facts);
  }
}

/** Supposes that every counter that starts non-negative stays so, and tries again without those that do not. */
function pruneLoop(loop: Statement & { kind: "loop" }, entry: Facts, exits: Exits): Pruned {
  const assigned = new Set<Variable>();
  forEachStatement(loop.body, (inner) => {
    if (inner.kind === "assign") assigned.add(inner.variable);
  });
  let counters = [...assigned].filter((variable) => variable.type === "i32" && entry.isNonNegative(variable));
  for (;;) {
    const head = counters.reduce((facts, term) => facts.given(ZERO, { term, offset: 0 }), entry.without(assigned));
    exits.delete(loop.label);
    const { statements, after } = pruneList(loop.body, head, exits);
    const confirmed = counters.filter((counter) => !after || after.isNonNegative(counter));
    if (confirmed.length === counters.length) {
      return { statements: [{ ...loop, body: statements }], after: exits.get(loop.label) };
    }
    counters = confirmed;
  }
}

function pruneCheck(check: Check, facts: Facts): Pruned {
  const count = numberOf(check.count);
  if (count === 0) return { statements: [], after: facts };
  const length = facts.sumOf(lengthOf(check.array));
  if (count === undefined || count < 0 || !length) return { statements: [check], after: facts };
  const last: Sum = { term: length.term, offset: length.offset - count };
  const start = facts.sumOf(check.start);
  const range = rangeOf(check.start);
  const [low, high] = start
    ? [start, start]
    : [range?.min, range?.max].map((offset = NaN): Sum => ({ term: 0, offset }));
  if (low && high && facts.proves(ZERO, low) && facts.proves(high, last)) return { statements: [], after: facts };
  return { statements: [check], after: start ? facts.given(ZERO, start).given(start, last) : facts };
}

function afterAssignment(variable: Variable, value: Expression | undefined, facts: Facts): Facts {
  if (variable.type !== "i32") return facts;
  const sum = value && facts.sumOf(value);
  if (sum?.term === variable) return facts.shifted(variable, sum.offset);
  const forgotten = facts.without(new Set([variable]));
  const self: Sum = { term: variable, offset: 0 };
  if (sum) return forgotten.given(self, sum).given(sum, self);
  if (value?.kind === "binary" && value.operator === "min")
    return belowBoth(self, [value.left, value.right], forgotten);
  return variable.mutable && value && facts.isNonNegative(value) ? forgotten.given(ZERO, self) : forgotten;
}

/** What is known of the lesser of some operands, as in `end = Math.min(start + block, a.length)`. */
function belowBoth(least: Sum, operands: readonly Expression[], facts: Facts): Facts {
  const sums = operands.flatMap((operand) => facts.sumOf(operand) ?? []).filter(({ term }) => term !== least.term);
  const below = sums.reduce((known, sum) => known.given(least, sum), facts);
  return operands.every((operand) => facts.isNonNegative(operand)) ? below.given(ZERO, least) : below;
}

function assume(condition: Expression, truth: boolean, facts: Facts): Facts {
  if (condition.kind === "unary") return assume(condition.operand, !truth, facts);
  if (condition.kind === "conditional") {
    // `a && b` is `a ? b : false`, and `a || b` is `a ? true : b`.
    const [taken, other] = truth ? [condition.ifTrue, condition.ifFalse] : [condition.ifFalse, condition.ifTrue];
    const isDecided = other.kind === "constant" && other.value !== truth;
    return isDecided ? assume(taken, truth, assume(condition.condition, truth, facts)) : facts;
  }
  if (condition.kind !== "compare") return facts;
  const [a, b] = [facts.sumOf(condition.left), facts.sumOf(condition.right)];
  if (!a || !b) return facts;
  const { operator } = condition;
  if (operator === "eq" || operator === "ne")
    return (operator === "eq") === truth ? facts.given(a, b).given(b, a) : facts;
  const [low, high] = (operator === "lt" || operator === "le") === truth ? [a, b] : [b, a];
  const isStrict = (operator === "lt" || operator === "gt") === truth;
  return facts.given({ term: low.term, offset: low.offset + (isStrict ? 1 : 0) }, high);
}

function join(a: State, b: State): State {
  return a && b ? a.join(b) : (a ?? b);
}
