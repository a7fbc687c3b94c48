import { anyOf, binary, compare, conditional, literal, unary } from "../ir/build.js";
import type { Expression, Variable } from "../ir/nodes.js";
import { isBigIntType } from "../ir/types.js";
import { variablesIn } from "../ir/walk.js";
import { NoVectorForm } from "../lower/vectorize/packs.js";
import { type Graph, nameOf, readsIn, walkOnce } from "./graph.js";
import { linearOf } from "./linear.js";
import { codeOf, expressionsOfSteps, mapRound, type Round } from "./round.js";
import { type Total, totalOf } from "./totals.js";

/** How the variables that outlive a round change. Each way lets several rounds run at once. */
export interface Carried {
  /** The round, with no mention of what the round before left in a variable of `latest`. */
  readonly round: Round;
  /** Each moves by a constant step. */
  readonly counters: ReadonlyMap<Variable, number>;
  readonly totals: readonly Total[];
  /** Each counts the rounds in which its condition holds, and says where they write: `out[kept++] = x`. */
  readonly cursors: ReadonlyMap<Variable, Expression>;
  /** Each is given a value that does not depend on its last. */
  readonly latest: ReadonlyMap<Variable, Expression>;
  /** Such a value from the round before is computed again, so a scalar round must run first. */
  readonly looksBack: boolean;
  /** Whether a round changes any of the others, as a new record does. They seldom do, and then the scalar loop runs. */
  readonly changesOthers: Expression | undefined;
}

/** `previous = current; current = x`. The scalar rounds that run first are at least this many. */
const FURTHEST_BACK = 4;

export function classify(flat: Round, isFast: boolean): Carried {
  const counters = new Map<Variable, number>();
  for (const [variable, next] of flat.next) {
    if (isBigIntType(variable.type)) throw new NoVectorForm("computes with a bigint");
    const { terms, offset } = linearOf(next);
    if (variable.type === "i32" && terms.size === 1 && terms.get(variable) === 1) counters.set(variable, offset | 0);
  }
  const { round, settled, looksBack } = withoutLastValues(flat, counters);
  const { graph } = round;
  const latest = new Map([...round.next].filter(([variable]) => settled.has(variable)));
  const rest = new Map([...round.next].filter(([variable]) => !counters.has(variable) && !settled.has(variable)));
  const results = [...round.stores.flatMap(({ value, when }) => [value, when]), ...latest.values()];
  const tests = expressionsOfSteps(round.steps.filter(({ kind }) => kind !== "check"));
  const uses = (variable: Variable, roots: readonly Expression[]): boolean =>
    roots.some((root) => graph.variablesOf(root).has(variable));

  const totals: Total[] = [];
  const cursors = new Map<Variable, Expression>();
  const changes: Expression[] = [];
  for (const [variable, next] of rest) {
    const elsewhere = [...tests, ...Array.from(rest).flatMap(([other, value]) => (other === variable ? [] : value))];
    const places = [
      ...round.stores.map(({ index }) => index),
      ...expressionsOfSteps(round.steps.filter(({ kind }) => kind === "check")),
    ];
    const [isPlace, isTested] = [uses(variable, places), uses(variable, elsewhere)];
    if (uses(variable, results)) throw dependence(variable);
    const count = isPlace && !isTested ? countedWhen(variable, next, graph) : undefined;
    const total = isPlace || isTested ? undefined : totalOf(variable, next, graph, isFast);
    const change = uses(
      variable,
      round.stores.map(({ index }) => index),
    )
      ? undefined
      : changedWhen(variable, next, graph);
    if (count) cursors.set(variable, count);
    else if (total) totals.push(total);
    else if (change) changes.push(change);
    else throw dependence(variable);
  }
  const changesOthers = changes.length > 0 ? graph.add(anyOf(...new Set(changes))) : undefined;
  return { round, counters, totals, cursors, latest, looksBack, changesOthers };
}

export function dependence(variable: Variable): Error {
  return new NoVectorForm(`needs ${nameOf(variable)} from the round before`);
}

/** Replaces what a variable held at the start of the round by what the round before computed for it, where it can. */
function withoutLastValues(
  flat: Round,
  counters: ReadonlyMap<Variable, number>,
): { round: Round; settled: ReadonlySet<Variable>; looksBack: boolean } {
  const { graph } = flat;
  const inner = variablesIn(codeOf(flat), "declare");
  const oneRoundBack = graph.substituting((variable) => {
    const step = counters.get(variable);
    return step ? binary("sub", variable, literal(step)) : undefined;
  });
  const settled = new Set<Variable>();
  let [round, looksBack] = [flat, false];
  for (let depth = 0; depth < FURTHEST_BACK; depth++) {
    const { next, steps, stores } = round;
    const isOpen = { has: (variable: Variable) => next.has(variable) && !counters.has(variable) };
    const free = [...next].filter(
      ([variable, value]) => isOpen.has(variable) && !settled.has(variable) && !graph.mentions(value, isOpen),
    );
    const roots = [
      ...expressionsOfSteps(steps),
      ...stores.flatMap(({ index, value, when }) => [index, value, when]),
      ...next.values(),
    ];
    const before = new Map<Variable, Expression>();
    for (const [variable, value] of free) {
      settled.add(variable);
      if (!roots.some((root) => graph.variablesOf(root).has(variable))) continue;
      const isOverwritten = readsIn([value]).some((read) => stores.some(({ array }) => array === read.array));
      if (isOverwritten || graph.mentions(value, inner)) throw dependence(variable);
      before.set(variable, oneRoundBack(value));
    }
    if (before.size === 0) break;
    [round, looksBack] = [
      mapRound(
        round,
        graph.substituting((variable) => before.get(variable)),
      ),
      true,
    ];
  }
  return { round, settled, looksBack };
}

/** The condition under which a round adds one to the variable, if it does nothing else to it. */
function countedWhen(variable: Variable, next: Expression, graph: Graph): Expression | undefined {
  return walkOnce<Expression | undefined>((node, inner) => {
    if (node.kind === "conditional") {
      const [a, b] = [inner(node.ifTrue), inner(node.ifFalse)];
      return a && b && !graph.variablesOf(node.condition).has(variable)
        ? graph.add(conditional(node.condition, a, b))
        : undefined;
    }
    const { terms, offset } = linearOf(node);
    const isStep =
      node.type === "i32" && terms.size === 1 && terms.get(variable) === 1 && (offset === 0 || offset === 1);
    return isStep ? graph.add(literal(offset === 1)) : undefined;
  })(next);
}

/** The condition under which a round replaces the variable, if only some do, and with values of their own. */
function changedWhen(variable: Variable, next: Expression, graph: Graph): Expression | undefined {
  const when = walkOnce<Expression | undefined>((node, walk) => {
    if (node === variable) return literal(false);
    // A flag that is set again and again changes only once.
    if (node.kind === "constant" && node.type === "bool") return node.value ? unary("not", variable) : variable;
    if (node.kind === "constant" && node.type === "i32") return compare("ne", variable, node);
    if (!graph.variablesOf(node).has(variable)) return literal(true);
    if (node.kind !== "conditional") return undefined;
    // `found || test`.
    const ifTrue =
      node.condition === variable && node.ifTrue.kind === "constant" && node.ifTrue.value ? variable : node.ifTrue;
    const [a, b] = [walk(ifTrue), walk(node.ifFalse)];
    return a && b && conditional(node.condition, a, b);
  })(next);
  return when?.kind === "constant" ? undefined : when && graph.add(when);
}
