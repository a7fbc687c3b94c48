import { cached, present } from "../../../model/collections.js";
import { type ElementType, type Float, isFloat } from "../../../model/element-types.js";
import { conditional, literal } from "../../ir/build.js";
import type { Check, Expression, Variable } from "../../ir/nodes.js";
import { toFloat, toInt32 } from "../../ir/numbers.js";
import { fitsExactly, type Interval, rangeOf, SAFE } from "../../ir/ranges.js";
import type { Builder, Captured } from "../core/builder.js";
import type { Environment } from "../core/lowering.js";
import type { Divergence } from "./divergence.js";
import { elementFor, elementOf, type Pack } from "./packs.js";
import type { Primitives } from "./primitives.js";

/** The lanes that are running. Nothing stands for all of them. */
export type Active = Pack | undefined;

/** What a loop offers to the vector code of its rounds. A function that `apply` is given has none of it. */
export interface Surroundings {
  /** Whether the value is the same in every round. */
  isInvariant(expression: Expression): boolean;
  /** Emits code before the loop. */
  hoist<T>(work: () => T): T;
  /** The value in the first lane. */
  scalar(expression: Expression): Expression;
  /** Leaves these rounds to the scalar loop. Nothing of them has been written yet. */
  giveUpIf(condition: Expression): void;
  read(read: Expression & { kind: "read" }, active: Active, lanes: Lanes): Pack;
  /** Gives up unless the running lanes pass a bounds check. */
  check(check: Check, active: Active, lanes: Lanes): void;
  /** A variable that steps with the rounds, if this is one, wrapped to the element type. */
  counter(variable: Variable, element: ElementType, lanes: Lanes): Pack | undefined;
  /** Is told of each constant that differs between lanes. */
  declare(variable: Variable, value: Expression, lanes: Lanes): void;
}

export interface Layout {
  /** How many rounds run at once. */
  readonly count: number;
  /** The width of the narrowest lanes, which fill at least one vector. */
  readonly leastBits: number;
  /** The type of all floats, where results may differ from JavaScript's. */
  readonly precision: Float | undefined;
  readonly loop: Surroundings | undefined;
}

/** What the translation of scalar code to vector code works with. */
export class Lanes {
  /** What stands for each variable that varies. */
  readonly packs = new Map<Variable, Pack>();
  /** The values that have been computed, for each branch that the code is in, outermost first. */
  private readonly computed = [new Map<Expression, { form: string; active: Active; pack: Pack }[]>()];
  private readonly hoisted = new Map<Expression, Map<string, Pack>>();

  constructor(
    readonly builder: Builder,
    readonly environment: Environment,
    readonly primitives: Primitives,
    readonly divergence: Divergence,
    readonly layout: Layout,
  ) {}

  /** In `apply` all numbers have one type, so that it works with one lane too, where there are no halves to widen. */
  get onlyElement(): Float | undefined {
    return this.layout.loop ? undefined : this.layout.precision;
  }

  lanesOf(element: ElementType): number {
    return this.environment.lanesOf(element);
  }

  /** A pack, from the first lane of each of its parts. */
  fill(element: ElementType, part: (firstLane: number) => Expression): Pack {
    const lanes = this.lanesOf(element);
    return Array.from({ length: this.layout.count / lanes }, (_, position) => part(position * lanes));
  }

  integersFor(range: Interval | undefined): ElementType | undefined {
    return this.onlyElement ? undefined : elementFor(range, this.layout.leastBits);
  }

  /** The integer lanes that hold a number exactly, if any do. */
  integersOf(expression: Expression): ElementType | undefined {
    return fitsExactly(expression, SAFE) ? this.integersFor(rangeOf(expression)) : undefined;
  }

  /** Computes a value once, however many expressions share it. It is right only in the lanes that were running. */
  once(expression: Expression, form: string, active: Active, compute: () => Pack): Pack {
    if (!this.divergence.isSteady(expression)) return compute();
    const entries = this.computed.flatMap((scope) => scope.get(expression) ?? []);
    const known = entries.find((entry) => entry.form === form && (!entry.active || entry.active === active));
    if (known) return known.pack;
    const pack = compute();
    cached(present(this.computed.at(-1), "a scope"), expression, () => []).push({ form, active, pack });
    return pack;
  }

  readonly isComputed = (expression: Expression): boolean => this.computed.some((scope) => scope.has(expression));

  /** Collects code that may not run, so that nothing after it relies on what it computes. */
  branch<T>(work: () => T): Captured<T> {
    this.computed.push(new Map());
    try {
      return this.builder.capture(work);
    } finally {
      this.computed.pop();
    }
  }

  /** A number that is the same in every lane. An integer wraps to the element type. */
  splat(number: Expression, element: ElementType): Pack {
    const convert = isFloat(element) ? toFloat : toInt32;
    return this.spread(number, element, (scalar) => this.primitives.call(element, "splat", convert(scalar)));
  }

  constant(value: number, element: ElementType): Pack {
    return this.splat(literal(value), element);
  }

  /** All lanes or none. */
  splatMask(truth: Expression, element: ElementType): Pack {
    const count = (scalar: Expression): Expression => conditional(scalar, literal(this.lanesOf(element)), literal(0));
    return this.spread(truth, element, (scalar) => this.primitives.call(element, "firstN", count(scalar)));
  }

  private spread(value: Expression, element: ElementType, make: (scalar: Expression) => Expression): Pack {
    const { loop } = this.layout;
    const pack = (scalar: Expression): Pack => {
      const part = make(scalar);
      return this.fill(element, () => part);
    };
    if (!loop?.isInvariant(value)) return pack(this.scalar(value));
    const forms = cached(this.hoisted, value, () => new Map<string, Pack>());
    return cached(forms, element, () => loop.hoist(() => pack(loop.scalar(value))));
  }

  scalar(expression: Expression): Expression {
    return this.layout.loop?.scalar(expression) ?? expression;
  }

  /** Whether a mask has a lane. */
  any(mask: Pack): Expression {
    const element = elementOf(mask);
    const joined = mask.reduce((a, b) => this.primitives.call(element, "orMasks", a, b));
    return this.primitives.inline(element, "any", joined);
  }

  /** Emits code that runs only if the mask has a lane. */
  ifAny(mask: Pack, work: () => void): void {
    const { builder } = this;
    builder.emitIf(
      this.any(mask),
      this.branch(work),
      builder.capture(() => undefined),
    );
  }

  /** For what vector code need not get right, since it is rare. */
  giveUpIfAny(mask: Pack): void {
    present(this.layout.loop, "a loop to leave").giveUpIf(this.any(mask));
  }

  declareMutable(hint: string, initial: Pack): readonly Variable[] {
    return initial.map((value) => this.builder.declareMutable(hint, value));
  }

  assign(variables: Pack, values: Pack): void {
    for (const [position, variable] of variables.entries()) {
      if (variable.kind !== "variable") throw new Error("Internal error: an assignment to a pack of values.");
      this.builder.emit({ kind: "assign", variable, value: present(values[position], "a part") });
    }
  }

  /** The values that the variables have now. */
  snapshot(pack: Pack): Pack {
    return pack.map((part) => this.builder.fixExpression(part, "v"));
  }
}
