import { numberOf } from "../ir/build.js";
import type { Expression, Loop, Range, Statement, Variable } from "../ir/nodes.js";
import { around, between, isWithin, rangeOf, SAFE, unionOf } from "../ir/ranges.js";
import { rebuild } from "../ir/rebuild.js";
import { forEachStatement, nodesOf, splitExitTest, variablesIn } from "../ir/walk.js";
import type { Guess, Use } from "./guesses.js";

/** What a variable can hold in a loop, if it is an integer at the start of each round. */
export interface Bounds {
  /** What is tested at the start of a round. A variable that each round declares has none. */
  readonly atStart: Range | undefined;
  readonly ever: Range;
  /** Whether a round can leave it outside `atStart`. */
  readonly mayEscape: boolean;
}

const natural = (limit: number): Range => between(0, limit);

/** The ranges to try for each use. An index fits in 32 bits, and a hash has room for a small factor. */
const RANGES: Readonly<Record<Use, readonly Range[]>> = {
  index: [around(2 ** 30), natural(2 ** 30), around(2 ** 34)],
  bits: [natural(2 ** 34), around(2 ** 34)],
  total: [natural(2 ** 50), around(2 ** 50), around(2 ** 34)],
};

/** The guessed variables that do stay integers, with their bounds. */
export function boundsOf(loop: Loop, guess: Guess): ReadonlyMap<Variable, Bounds> {
  const locals = variablesIn(loop.body, "declare");
  const untried = new Map(
    Array.from(guess.variables, ([variable, use]) => [variable, locals.has(variable) ? [] : RANGES[use]]),
  );
  for (;;) {
    const atStart = new Map(Array.from(untried).flatMap(([variable, [range]]) => (range ? [[variable, range]] : [])));
    const { given, failed } = new Walk(loop, guess, new Set(untried.keys()), atStart);
    const turnsNegative = ([variable, { min }]: [Variable, Range]): boolean =>
      min === 0 && (given.get(variable)?.min ?? 0) < 0;
    const culprit = Array.from(atStart).find(turnsNegative)?.[0] ?? failed;
    if (!culprit) {
      const boundsFor = (range: Range, start: Range | undefined): Bounds => ({
        atStart: start,
        ever: unionOf(range, start) ?? range,
        mayEscape: start !== undefined && !isWithin(range, start),
      });
      return new Map(Array.from(given, ([variable, range]) => [variable, boundsFor(range, atStart.get(variable))]));
    }
    const rest = untried.get(culprit)?.slice(1) ?? [];
    if (rest.length > 0) untried.set(culprit, rest);
    else untried.delete(culprit);
  }
}

/** An inner loop whose ranges still grow after this many rounds has none. */
const MOST_ROUNDS = 3;

/** Follows the ranges through one round. */
class Walk {
  /** All that each variable is given. */
  readonly given = new Map<Variable, Range>();
  /** The first that is given something else than a safe integer. */
  failed: Variable | undefined;
  private readonly current: Map<Variable, Range | undefined>;
  /** The steps of inner loops' counters, which their tests bound. */
  private readonly bounded = new Set<Statement>();

  constructor(
    loop: Loop,
    private readonly guess: Guess,
    private readonly variables: ReadonlySet<Variable>,
    atStart: ReadonlyMap<Variable, Range>,
  ) {
    this.current = new Map(atStart);
    this.list(loop.body, true);
  }

  private rangeOf(expression: Expression): Range | undefined {
    const ranged = (node: Expression): Expression => {
      const constant = node.type === "f64" ? this.guess.constantOf(node) : undefined;
      const range =
        (constant && this.guess.constants.get(constant)) ??
        (node.kind === "variable" ? this.current.get(node) : undefined);
      return range
        ? { kind: "variable", name: "ranged", type: node.type, mutable: false, range }
        : rebuild(node, ranged);
    };
    return rangeOf(ranged(expression));
  }

  private give(variable: Variable, range: Range | undefined, replaces: boolean): void {
    if (!isWithin(range, SAFE) || range.mayBeNegativeZero) {
      this.failed ??= variable;
      return;
    }
    this.given.set(variable, unionOf(range, this.given.get(variable)) ?? range);
    this.current.set(variable, (replaces ? undefined : unionOf(range, this.current.get(variable))) ?? range);
  }

  /** `isSure` statements run in every round that gets to the end. */
  private list(statements: readonly Statement[], isSure: boolean): void {
    for (const statement of statements) {
      if (statement.kind === "declare" || statement.kind === "assign") {
        const { variable, value } = statement;
        if (!value || this.bounded.has(statement)) continue;
        if (this.variables.has(variable))
          this.give(variable, this.rangeOf(value), isSure || statement.kind === "declare");
        else if (statement.kind === "declare" && !variable.mutable) this.current.set(variable, this.rangeOf(value));
      } else if (statement.kind === "if") this.list([...statement.ifTrue, ...statement.ifFalse], false);
      else if (statement.kind === "block") this.list(statement.body, false);
      else if (statement.kind === "loop") this.inner(statement);
    }
  }

  private inner(loop: Loop): void {
    this.boundCounter(loop);
    const carried = [...variablesIn(loop.body, "assign")].filter((variable) => this.variables.has(variable));
    for (let round = 0; ; round++) {
      const before = new Map(this.current);
      this.list(loop.body, false);
      const grown = carried.find(
        (variable) => !isWithin(this.current.get(variable), before.get(variable) ?? between(1, 0)),
      );
      if (grown && round === MOST_ROUNDS) this.failed ??= grown;
      if (!grown || this.failed) return;
    }
  }

  private boundCounter(loop: Loop): void {
    const { exitWhen } = splitExitTest(loop);
    const test = exitWhen?.kind === "unary" ? exitWhen.operand : undefined;
    const step = loop.body.at(-1);
    if (test?.kind !== "compare" || step?.kind !== "assign" || step.value.kind !== "binary") return;
    const { variable, value } = step;
    let assignments = 0;
    forEachStatement(loop.body, (one) => {
      assignments += Number(one.kind === "assign" && one.variable === variable);
    });
    const amount =
      (numberOf(value.right) ?? NaN) * (value.operator === "add" ? 1 : value.operator === "sub" ? -1 : NaN);
    const isTowards = (amount > 0 ? ["lt", "le"] : amount < 0 ? ["gt", "ge"] : []).includes(test.operator);
    const changing = variablesIn(loop.body, "assign");
    const isFixed = nodesOf([test.right]).every((node) => node.kind !== "variable" || !changing.has(node));
    const [start, limit] = [this.current.get(variable), isFixed ? this.rangeOf(test.right) : undefined];
    if (!isTowards || !Number.isInteger(amount) || assignments > 1 || test.left !== variable || value.left !== variable)
      return;
    if (!start || !limit || !this.variables.has(variable)) return;
    this.give(
      variable,
      unionOf(start, between(limit.min + Math.min(amount, 0), limit.max + Math.max(amount, 0))),
      false,
    );
    this.bounded.add(step);
  }
}
