import type { ts } from "ts-morph";
import type { Target } from "../../../model/definitions.js";
import { type Diagnostic, error, Fault } from "../../../model/diagnostic.js";
import type { ElementType } from "../../../model/element-types.js";
import type { Choice, Instance, Library } from "../../../model/library.js";
import type { ArrayClass } from "../../ir/arrays.js";
import type {
  ArrayRef,
  Expression,
  Failure,
  Label,
  Routine,
  Specialization,
  Statement,
  Variable,
} from "../../ir/nodes.js";
import { rangeOf } from "../../ir/ranges.js";
import { operandsOf } from "../../ir/walk.js";
import { removeProvenChecks } from "../../optimize/bounds.js";
import { hoistChecks } from "../../optimize/hoist-checks.js";
import { hoistMath } from "../../optimize/hoist-math.js";
import { inLongIntegers } from "../../optimize/long-integers.js";
import { moveToRegisters } from "../../optimize/registers.js";
import { tidy } from "../../optimize/tidy.js";
import type { KernelModule } from "../../source/modules.js";
import { locate, refusal } from "../../source/syntax.js";
import { Builder } from "./builder.js";
import { Plan } from "./plan.js";
import type { Scope } from "./scope.js";

/**
 * `kernel`: a user's function, fully checked. `callable`: a TypeScript library, whose functions check their own
 * bounds and take every argument at run time. `linkable`: a WAT or C library, which leaves bounds to its caller.
 */
export type Purpose = "kernel" | "callable" | "linkable";

/** What all the functions that are lowered for one target share. */
export interface Environment {
  readonly library: Library;
  readonly purpose: Purpose;
  readonly target: Target;
  lanesOf(type: ElementType): number;
  choiceOf(instance: Instance): Choice;
  routine(instance: Instance, specialization: Specialization | undefined, site?: ts.Node): Routine;
  /** The top-level scope of a module. */
  scopeOf(module: KernelModule): Scope;
  /** The scope that a primitive's `portable` and `bounds` see around them. */
  scopeAround(instance: Instance): Scope;
  table(type: ArrayClass, values: readonly (number | bigint)[]): ArrayRef;
}

/** The code is sound, but needs something that this target lacks. Another target may have it. */
export class Unavailable extends Fault {}

export function unavailable(node: ts.Node, message: string): Unavailable {
  return new Unavailable(error("kernel/unavailable", message, locate(node)));
}

/** A function or a portable body that is being inlined. */
export interface Activation {
  readonly callee: ts.Node | Instance;
  /** What a function has captured, which tells the closures of one node apart. */
  readonly scope?: Scope;
  readonly site: ts.Node;
  readonly isLibrary: boolean;
}

/** Inlining can grow a kernel exponentially. Past this many copies of code it is refused, instead of exhausting memory. */
const MOST_COPIES = 200_000;

/** Unrolling that only keeps an array in registers is not worth more than this. */
const MOST_WISHED_COPIES = 3000;

/** The state of lowering one function for one target. */
export class Lowering {
  readonly activations: Activation[] = [];
  readonly warnings: Diagnostic[] = [];
  /** The loops around the code that is being lowered, innermost last. */
  readonly loops: Label[] = [];
  /** The counters of the loops that may yet be unrolled. */
  readonly counters = new Map<Expression, ts.ForStatement>();
  /** The scalar parameters of a kernel. */
  readonly parameters = new Set<Variable>();
  private copies = 0;

  constructor(
    readonly environment: Environment,
    /** What run-time errors call this function. */
    readonly name: string,
    readonly plan: Plan,
    readonly builder = new Builder(),
  ) {}

  /** Counts an inlined call, or a round of an unrolled loop. */
  countCopy(site: ts.Node): void {
    const isWasteful = ++this.copies > MOST_WISHED_COPIES && this.plan.wishes.withdraw();
    if (this.copies <= MOST_COPIES && !isWasteful) return;
    const message = `\`${this.name}\` is too large once its calls are inlined and its loops unrolled: the limit is ${MOST_COPIES} copies. Repeat code with a loop over a typed array.`;
    throw refusal(this.activations[0]?.site ?? site, "too-large", message);
  }

  /** Runs `work` as the body of a call. A fault inside library code is reported at the call that the user wrote. */
  inside<T>(activation: Activation, work: () => T): T {
    this.countCopy(activation.site);
    const isEntry = activation.isLibrary && !this.isInLibrary && this.environment.purpose === "kernel";
    this.activations.push(activation);
    try {
      return work();
    } catch (thrown) {
      if (!(thrown instanceof Fault)) throw thrown;
      // A fault in the user's own callback is already in the right place.
      if (!activation.isLibrary) placedFaults.add(thrown);
      throw isEntry && !placedFaults.has(thrown) ? reportedAt(activation.site, thrown) : thrown;
    } finally {
      this.activations.pop();
    }
  }

  /** A call that always throws has no value. What would have used the value never runs, so it is not refused. */
  rethrowIfReachable(thrown: unknown): void {
    if (this.builder.reachable || !(thrown instanceof Fault)) throw thrown;
  }

  get isInLibrary(): boolean {
    return this.activations.at(-1)?.isLibrary ?? false;
  }

  /** Whether this is a primitive's body, which also becomes a function of the libraries. */
  get isInPrimitive(): boolean {
    return this.environment.purpose !== "kernel" || this.activations.some(({ callee }) => "primitive" in callee);
  }

  /** Whether a primitive that is named now was chosen by the user. */
  get isUsersChoice(): boolean {
    return this.activations.at(-1)?.isLibrary === false && this.environment.purpose === "kernel";
  }

  /** Where the user's code last called the library, if it is running that now. */
  get libraryEntry(): ts.Node | undefined {
    return this.activations[this.activations.findLastIndex(({ isLibrary }) => !isLibrary) + 1]?.site;
  }

  /** Warns at the place where the user's code last called the library. */
  warn(code: string, message: string, site?: ts.Node): void {
    const entry = this.libraryEntry ?? site;
    if (entry) this.warnings.push({ severity: "warning", code: `kernel/${code}`, message, locations: [locate(entry)] });
  }

  failure(error: Failure["error"], problem: string): Failure {
    return { error, message: `${this.name}: ${problem}` };
  }

  failIf(condition: Expression, failure: Failure): void {
    this.builder.emitWhen(condition, { kind: "fail", failure });
  }

  isParameter(variable: Variable): boolean {
    return this.parameters.has(this.builder.originOf(variable));
  }

  /** Records that the variables in some integer arithmetic make an index. */
  noteIndex(expression: Expression): void {
    if (expression.kind === "variable") this.plan.note(this.builder.originOf(expression), "isIndex");
    const isArithmetic = expression.kind === "binary" && ["add", "sub", "mul"].includes(expression.operator);
    if (!isArithmetic && expression.kind !== "convert") return;
    for (const operand of operandsOf(expression)) this.noteIndex(operand);
  }

  /** If unrolling some loops would make the expression a constant, plans that for the next pass, and returns true. */
  unrollFor(expression: Expression): boolean {
    const loops = this.builder.sourcesOf(expression).map((source) => this.counters.get(source));
    return (
      loops.length > 0 && loops.every((loop) => loop !== undefined) && loops.every((loop) => this.plan.expand(loop))
    );
  }
}

const placedFaults = new WeakSet<Fault>();

function reportedAt(site: ts.Node, fault: Fault): Fault {
  const { diagnostic } = fault;
  const place = locate(site);
  if (diagnostic.locations[0]?.file === place.file) return fault;
  const moved = { ...diagnostic, locations: [place, ...diagnostic.locations] };
  return fault instanceof Unavailable ? new Unavailable(moved) : new Fault(moved);
}

export interface Lowered<T> {
  readonly value: T;
  readonly statements: readonly Statement[];
  readonly builder: Builder;
  readonly warnings: readonly Diagnostic[];
}

/** Lowers one function, again and again until its plan is settled. With a `builder`, it is part of that one's function. */
export function settleFunction<T>(
  environment: Environment,
  name: string,
  work: (lowering: Lowering) => T,
  builder?: Builder,
): Lowered<T> {
  const plan = new Plan();
  for (;;) {
    const lowering = new Lowering(environment, name, plan, builder);
    try {
      const { value, statements } = lowering.builder.capture(() => work(lowering));
      if (plan.settle()) return { value, statements, builder: lowering.builder, warnings: lowering.warnings };
    } catch (thrown) {
      if (!(thrown instanceof Fault && plan.isOutdated)) throw thrown;
      plan.settle();
    }
  }
}

/** Lowers one function, and optimizes it. `rewriteLoops` sees it once the checks that cannot fail are gone. */
export function lowerFunction<T>(
  environment: Environment,
  name: string,
  work: (lowering: Lowering) => T,
  rewriteLoops = (statements: readonly Statement[], _: Builder): readonly Statement[] => statements,
): Lowered<T> {
  const lowered = settleFunction(environment, name, work);
  const { builder } = lowered;
  const inRegisters = moveToRegisters(tidy(lowered.statements), (hint) => builder.uniqueName(hint));
  const rewritten = rewriteLoops(removeProvenChecks(inRegisters), builder);
  const statements = tidy(
    hoistMath(rewritten, (value) => builder.variable("invariant", value.type, false, rangeOf(value))),
  );
  // A JavaScript engine checks every access for itself, so a second copy of a loop would gain little there.
  if (environment.purpose !== "kernel" || environment.target.language === "typescript")
    return { ...lowered, statements };
  return { ...lowered, statements: tidy(inLongIntegers(hoistChecks(statements, () => builder.label("unchecked")))) };
}
