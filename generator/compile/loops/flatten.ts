import { cached } from "../../model/collections.js";
import { allOf, binary, conditional, literal, numberOf, unary } from "../ir/build.js";
import type { ArrayRef, Check, Expression, Label, Loop, Statement, Variable } from "../ir/nodes.js";
import { toElement } from "../ir/numbers.js";
import { rebuild } from "../ir/rebuild.js";
import { someStatement, splitExitTest, variablesIn } from "../ir/walk.js";
import type { Builder } from "../lower/core/builder.js";
import { CALLS_PRIMITIVE } from "../lower/vectorize/expressions.js";
import { NoVectorForm, TOO_LONG } from "../lower/vectorize/packs.js";
import { Graph } from "./graph.js";
import { keepWhole } from "./inner-loops.js";
import { keyOfTerms, linearOf } from "./linear.js";
import type { Round, Step } from "./round.js";
import { copyOf, merged, type State } from "./state.js";

/** In bytes, of a `DataView`. */
const WIDEST_ACCESS = 8;

/** An inner loop with no more rounds than this becomes part of the outer one's body. */
const MOST_UNROLLED = 16;
/** A larger body would not fit in the registers, and its walks might not fit on the stack. */
const MOST_NODES = 2500;

/** Runs a loop's body once, on names instead of numbers. */
export function flatten(loop: Loop, builder: Builder): Round {
  return new Flattener(loop, builder).round();
}

export class Flattener {
  readonly graph = new Graph();
  readonly steps: Step[] = [];
  /** The variables that the loop assigns. */
  readonly assigned: ReadonlySet<Variable>;
  private readonly locals: ReadonlySet<Variable>;
  private readonly readTimes = new Map<Expression, number>();
  /** The blocks and unrolled loops around the statement, each with the ways that have left it so far. */
  private readonly arrivals = new Map<Label, State[]>();
  private time = 0;

  constructor(
    private readonly loop: Loop,
    readonly builder: Builder,
  ) {
    this.locals = variablesIn(loop.body, "declare");
    this.assigned = variablesIn(loop.body, "assign");
  }

  round(): Round {
    const { graph, steps, readTimes } = this;
    const end = this.list(this.loop.body, { path: graph.add(literal(true)), values: new Map(), stores: new Map() });
    if (!end) throw new NoVectorForm("never starts a second round");
    const next = new Map(
      [...end.values].filter(([variable, value]) => !this.locals.has(variable) && value !== variable),
    );
    return { graph, steps, readTimes, next, stores: [...end.stores.values()] };
  }

  /** Whether each round has its own. */
  readonly isLocal = (variable: Variable): boolean => this.locals.has(variable);

  /** Whether a jump to the label stays inside the round. */
  isInside(label: Label): boolean {
    return this.arrivals.has(label);
  }

  /** A read that `isKept` stays where it is, inside an inner loop. */
  evaluate(expression: Expression, state: State, isKept?: (index: Expression) => boolean): Expression {
    if (expression.kind === "call") throw new NoVectorForm(CALLS_PRIMITIVE);
    if (expression.kind === "variable") return state.values.get(expression) ?? expression;
    const node = this.graph.add(rebuild(expression, (operand) => this.evaluate(operand, state, isKept)));
    if (node.kind !== "read" || isKept?.(node.index)) return node;
    const known = node.array.values?.[numberOf(node.index) ?? -1];
    if (known !== undefined) return this.graph.add(toElement(literal(known), node.array.element));
    const store = state.stores.get(this.placeOf(node.array, node.index));
    if (store?.when.kind !== "constant") this.readTimes.set(node, this.time++);
    return store ? this.graph.add(conditional(store.when, toElement(store.value, node.array.element), node)) : node;
  }

  check(check: Check, start: Expression, { path }: State): void {
    const count = numberOf(check.count) ?? 0;
    if (count < 1 || count > WIDEST_ACCESS) throw new NoVectorForm(CALLS_PRIMITIVE);
    // The bytes of a `DataView`'s word are checked together, and each is then used on its own.
    for (let offset = 0; offset < count; offset++) {
      const index = this.graph.add(binary("add", start, literal(offset)));
      this.steps.push({ kind: "check", check: { ...check, start: index, count: literal(1) }, when: path });
    }
  }

  private placeOf(array: ArrayRef, index: Expression): string {
    const [linear, idOf] = [linearOf(index), (node: object): number => this.graph.idOf(node)];
    return `${idOf(array)}:${keyOfTerms(linear, idOf)}:${linear.offset}`;
  }

  /** Gives the state at the end, if any way gets there. */
  private list(statements: readonly Statement[], start: State): State | undefined {
    let state: State | undefined = start;
    for (const statement of statements) {
      if (!state) break;
      if (this.graph.size > MOST_NODES) throw new NoVectorForm(TOO_LONG);
      const path: Expression = state.path;
      const { departures } = this;
      state = this.statement(statement, state);
      // Rounds that leave the loop are not run in lanes, so only a jump inside it narrows the path.
      if (state && this.departures === departures) state = { ...state, path };
    }
    return state;
  }

  private get departures(): number {
    return Array.from(this.arrivals.values()).reduce((count, { length }) => count + length, 0);
  }

  private statement(statement: Statement, state: State): State | undefined {
    switch (statement.kind) {
      case "declare":
      case "assign":
        if (statement.value) state.values.set(statement.variable, this.evaluate(statement.value, state));
        else state.values.delete(statement.variable);
        return state;
      case "write": {
        const { array } = statement;
        const [index, value] = [this.evaluate(statement.index, state), this.evaluate(statement.value, state)];
        const place = this.placeOf(array, index);
        const time = state.stores.get(place)?.time ?? this.time++;
        state.stores.set(place, { array, index, value, time, when: this.graph.add(literal(true)) });
        return state;
      }
      case "check":
        this.check(statement, this.evaluate(statement.start, state), state);
        return state;
      case "if":
        return this.branch(statement, state);
      case "block":
        if (isLeftFromLoop(statement)) return keepWhole(statement, state, this);
        return this.labelled(statement.label, () => this.list(statement.body, state));
      case "loop":
        return this.isShort(statement, state)
          ? this.labelled(statement.label, () => this.unroll(statement, state))
          : keepWhole(statement, state, this);
      case "break":
      case "return":
      case "fail": {
        const arrivals = statement.kind === "break" ? this.arrivals.get(statement.label) : undefined;
        if (arrivals) arrivals.push(state);
        else this.steps.push({ kind: "exit", when: state.path });
        return undefined;
      }
      case "perform":
        throw new NoVectorForm(CALLS_PRIMITIVE);
      default:
        throw new NoVectorForm("makes an array or a view in each round; make it before the loop");
    }
  }

  private branch({ condition, ifTrue, ifFalse }: Statement & { kind: "if" }, state: State): State | undefined {
    const test = this.evaluate(condition, state);
    if (test.kind === "constant") return this.list(test.value ? ifTrue : ifFalse, state);
    const take = (arm: readonly Statement[], truth: Expression): State | undefined =>
      this.list(arm, copyOf(state, this.graph.add(allOf(state.path, truth))));
    const [yes, no] = [take(ifTrue, test), take(ifFalse, unary("not", test))];
    return yes && no ? this.merge(test, yes, no) : (yes ?? no);
  }

  private merge(cameByFirst: Expression, first: State, second: State): State {
    return merged(cameByFirst, first, second, this.graph, this.isLocal);
  }

  private labelled(label: Label, work: () => State | undefined): State | undefined {
    const arrivals = cached(this.arrivals, label, () => []);
    const end = work();
    this.arrivals.delete(label);
    return arrivals.reduceRight(
      (later: State | undefined, one) => (later ? this.merge(one.path, one, later) : one),
      end,
    );
  }

  /** Whether the loop's test is sure to end it within a few rounds. */
  private isShort(loop: Loop, { values }: State): boolean {
    const { exitWhen, body } = splitExitTest(loop);
    const steps = body.filter((statement) => statement.kind === "assign");
    const others = variablesIn(
      body.filter((statement) => statement.kind !== "assign"),
      "assign",
    );
    const state: State = { path: literal(true), values: new Map(values), stores: new Map() };
    for (const variable of others) state.values.delete(variable);
    const now = (expression: Expression): Expression =>
      this.graph.substituting((variable) => state.values.get(variable))(expression);
    for (let round = 0; exitWhen && round <= MOST_UNROLLED; round++) {
      const ends = now(exitWhen);
      if (ends.kind !== "constant") return false;
      if (ends.value) return true;
      for (const { variable, value } of steps) {
        const next = now(value);
        if (next.kind === "constant" && !others.has(variable)) state.values.set(variable, next);
        else state.values.delete(variable);
      }
    }
    return false;
  }

  private unroll({ body }: Loop, start: State): undefined {
    let state: State | undefined = start;
    for (let round = 0; state; round++) {
      if (round > MOST_UNROLLED) throw new NoVectorForm("has an inner loop that cannot be unrolled");
      state = this.list(body, state);
    }
  }
}

/** As a helper's body is, when it returns from inside a loop. */
function isLeftFromLoop({ label, body }: Statement & { kind: "block" }): boolean {
  const leaves = (statement: Statement): boolean => statement.kind === "break" && statement.label === label;
  return someStatement(body, (statement) => statement.kind === "loop" && someStatement(statement.body, leaves));
}
