import { anyOf } from "../ir/build.js";
import type { Check, Expression, Loop, Statement, Variable } from "../ir/nodes.js";
import { LARGEST_STEP } from "../ir/ranges.js";
import { forEachStatement, variablesIn } from "../ir/walk.js";
import type { Builder } from "../lower/core/builder.js";
import { NoVectorForm } from "../lower/vectorize/packs.js";
import { type Accesses, sortAccesses } from "./accesses.js";
import { type Carried, classify } from "./carried.js";
import { flatten } from "./flatten.js";
import { readsIn } from "./graph.js";
import { codeOf, expressionsOfSteps, type Step } from "./round.js";
import { alternativesOf, roundsBefore } from "./trip-count.js";

/** All that is known of a loop before a width is chosen. */
export interface Analysis extends Carried, Accesses {
  readonly isFast: boolean;
  /** The loop runs at least as many rounds as the least of these `i64`s, unless a step ends it. */
  readonly limits: readonly Expression[];
  /** The steps of the round that cannot be settled before the loop. */
  readonly steps: readonly Step[];
  /** Every value that vector code computes. */
  readonly values: readonly Expression[];
  /** Some rounds may skip an access, as at the edge of an image. */
  readonly hasGuardedAccess: boolean;
  readonly hasInnerLoop: boolean;
  /** It may well end after a few rounds, by what it finds. */
  readonly isSearch: boolean;
  isInvariant(node: Expression): boolean;
  /** Whether a check in an inner loop is followed at once by its read. */
  isReadNext(check: Check): boolean;
  /** How far a value that is not a sum moves in each round, if it moves evenly. */
  strideOfTerm(term: Expression): number | undefined;
}

export function analyze(loop: Loop, isFast: boolean, builder: Builder): Analysis {
  const carried = classify(flatten(loop, builder), isFast);
  const { round, counters, totals, cursors, latest, changesOthers } = carried;
  const { graph, stores } = round;
  const moving = new Set<Variable>([...counters.keys(), ...cursors.keys(), ...variablesIn(codeOf(round), "declare")]);
  const isInvariant = (node: Expression): boolean => !graph.mentions(node, moving);
  const strideOfTerm = (term: Expression): number | undefined => {
    const step = term.kind === "variable" ? counters.get(term) : undefined;
    return step !== undefined && Math.abs(step) <= LARGEST_STEP ? step : isInvariant(term) ? 0 : undefined;
  };

  const limits: Expression[] = [];
  const open = [...round.steps, ...(changesOthers ? [{ kind: "exit", when: changesOthers } as const] : [])].flatMap(
    (step): Step | [] => {
      if (step.kind !== "exit") return step;
      const unsettled = alternativesOf(step.when).filter((exit) => {
        const limit = roundsBefore(exit, strideOfTerm);
        if (limit) limits.push(graph.add(limit));
        return !limit;
      });
      return unsettled.length > 0 ? { kind: "exit", when: graph.add(anyOf(...unsettled)) } : [];
    },
  );

  const results = [
    ...stores.flatMap(({ value, when }) => [value, when]),
    ...totals.map(({ term }) => term),
    ...latest.values(),
    ...cursors.values(),
  ];
  // The check before a store is no read.
  const isOfStore = (step: Step): boolean =>
    step.kind === "check" &&
    stores.some(({ array, index }) => array === step.check.array && index === step.check.start);
  const checked = open.filter((step) => !isOfStore(step));
  const roots = [...results, ...limits, ...stores.map(({ index }) => index), ...expressionsOfSteps(checked)];
  const accesses = sortAccesses(readsIn(roots.map((root) => graph.add(root))), carried, strideOfTerm);
  const isScattered = ({ check }: Step & { kind: "check" }): boolean =>
    accesses.scattered.some(({ array, index }) => array === check.array && index === check.start);
  // Lanes that leave an inner loop early need keep only the values that are used after it.
  const used = new Set(roots.flatMap((root) => [...graph.variablesOf(root)]));
  const isUnused = (one: Statement): boolean =>
    one.kind === "declare" && !one.variable.mutable && !used.has(one.variable);
  const steps = checked.filter((step) =>
    step.kind === "code" ? !isUnused(step.statement) : step.kind === "exit" || isScattered(step),
  );
  if (limits.length === 0 && accesses.streams.every(({ stride }) => stride === 0))
    throw new NoVectorForm("does not count its rounds by a constant step");
  const hasGuardedAccess = round.steps.some((step) => step.kind === "check" && step.when.kind !== "constant");
  const followed = checksBeforeReads(codeOf(round));
  const isReadNext = (check: Check): boolean => followed.has(check);
  const hasInnerLoop = codeOf(round).length > 0;
  const isSearch = steps.some(({ kind }) => kind === "exit") && !changesOthers && !hasInnerLoop;
  const values = [...results, ...expressionsOfSteps(steps)];
  return {
    ...carried,
    ...accesses,
    isFast,
    limits,
    steps,
    values,
    hasGuardedAccess,
    hasInnerLoop,
    isSearch,
    isInvariant,
    isReadNext,
    strideOfTerm,
  };
}

function checksBeforeReads(code: readonly Statement[]): ReadonlySet<Statement> {
  const checks = new Set<Statement>();
  let previous: Statement | undefined;
  forEachStatement(code, (statement) => {
    const read = statement.kind === "declare" && statement.value?.kind === "read" ? statement.value : undefined;
    if (previous?.kind === "check" && previous.array === read?.array && previous.start === read.index)
      checks.add(previous);
    previous = statement;
  });
  return checks;
}
