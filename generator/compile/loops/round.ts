import type { ArrayRef, Check, Expression, Statement, Variable } from "../ir/nodes.js";
import { expressionsOf, forEachStatement, mapBodies, mapExpressions } from "../ir/walk.js";
import type { Graph, Read } from "./graph.js";

/** What a round leaves in one element. */
export interface Store {
  readonly array: ArrayRef;
  readonly index: Expression;
  readonly value: Expression;
  /** Whether the round writes it at all. */
  readonly when: Expression;
  /** When it is first written, among the accesses of the round. */
  readonly time: number;
}

export type Step =
  /** The loop ends, or fails. */
  | { readonly kind: "exit"; readonly when: Expression }
  | { readonly kind: "check"; readonly check: Check; readonly when: Expression }
  /** An inner loop, or a variable for one. It writes to no array, and a `fail` stands for any way out of the round. */
  | { readonly kind: "code"; readonly statement: Statement };

/**
 * One round of a loop, without its branches. Its expressions are over the variables and the memory as they are when the
 * round starts.
 */
export interface Round {
  readonly graph: Graph;
  readonly steps: readonly Step[];
  readonly stores: readonly Store[];
  /** What it leaves in each variable that outlives it. */
  readonly next: ReadonlyMap<Variable, Expression>;
  /** When each read last happens, among the accesses of the round. */
  readonly readTimes: ReadonlyMap<Expression, number>;
}

export const codeOf = ({ steps }: Pick<Round, "steps">): readonly Statement[] =>
  steps.flatMap((step) => (step.kind === "code" ? step.statement : []));

export const readAt = ({ array }: { array: ArrayRef }, index: Expression): Read => ({
  kind: "read",
  type: array.item,
  array,
  index,
});

/** The expressions of the steps. A check counts as a read. */
export function expressionsOfSteps(steps: readonly Step[]): readonly Expression[] {
  const found = steps.flatMap((step) =>
    step.kind === "code" ? [] : step.kind === "exit" ? step.when : [step.when, readAt(step.check, step.check.start)],
  );
  forEachStatement(codeOf({ steps }), (statement) => {
    found.push(...expressionsOf(statement).filter((one) => "type" in one));
  });
  return found;
}

export function mapRound(round: Round, change: (expression: Expression) => Expression): Round {
  const changeAll = (statement: Statement): Statement =>
    mapBodies(mapExpressions(statement, change), (body) => body.map(changeAll));
  const changeStep = (step: Step): Step => {
    if (step.kind === "code") return { ...step, statement: changeAll(step.statement) };
    const when = change(step.when);
    return step.kind === "exit"
      ? { ...step, when }
      : { ...step, when, check: { ...step.check, start: change(step.check.start) } };
  };
  return {
    ...round,
    steps: round.steps.map(changeStep),
    stores: round.stores.map((store) => ({
      ...store,
      index: change(store.index),
      value: change(store.value),
      when: change(store.when),
    })),
    next: new Map(Array.from(round.next, ([variable, value]) => [variable, change(value)])),
  };
}
