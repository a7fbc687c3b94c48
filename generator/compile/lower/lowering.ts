import type { ts } from "ts-morph";
import type { Target } from "../../model/definitions.js";
import { type Diagnostic, Fault } from "../../model/diagnostic.js";
import type { Instance, Library } from "../../model/library.js";
import type { Expression, Failure, Routine, Specialization, Statement } from "../ir/nodes.js";
import { operandsOf } from "../ir/walk.js";
import type { KernelModule } from "../modules.js";
import { removeProvenChecks } from "../optimize/bounds.js";
import { tidy } from "../optimize/tidy.js";
import { locate, refusal } from "../syntax.js";
import { Builder } from "./builder.js";
import type { Scope } from "./scope.js";
import { StoragePlan } from "./storage.js";

/**
 * `kernel`: a user's function, fully checked. `callable`: a TypeScript library, whose functions check their own
 * bounds and take every argument at run time. `linkable`: a WAT or C library, which leaves bounds to its caller.
 */
export type Purpose = "kernel" | "callable" | "linkable";

/** What all the functions that are lowered for one target share. */
export interface Environment {
  readonly library: Library;
  readonly target: Target;
  readonly purpose: Purpose;
  routine(instance: Instance, specialization: Specialization | undefined, site?: ts.Node): Routine;
  /** The top-level scope of a module. */
  scopeOf(module: KernelModule): Scope;
  /** The scope that a primitive's `portable` and `bounds` see around them. */
  scopeAround(instance: Instance): Scope;
  tableName(hint: string): string;
}

/** The code is sound, but needs something that this target lacks. Another target may have it. */
export class Unavailable extends Fault {}

/** A function or a portable body that is being inlined. */
export interface Activation {
  readonly callee: ts.Node | Instance;
  readonly site: ts.Node;
  readonly isLibrary: boolean;
}

/** Inlining can grow a kernel exponentially. Past this many calls it is refused, instead of exhausting memory. */
const MOST_INLINED_CALLS = 200_000;

/** The state of lowering one function for one target. */
export class Lowering {
  readonly builder = new Builder();
  readonly activations: Activation[] = [];
  readonly warnings: Diagnostic[] = [];
  private inlinedCalls = 0;

  constructor(
    readonly environment: Environment,
    /** What run-time errors call this function. */
    readonly name: string,
    readonly storage: StoragePlan,
  ) {}

  /** Runs `work` as the body of a call. A fault inside library code is reported at the call that the user wrote. */
  inside<T>(activation: Activation, work: () => T): T {
    if (++this.inlinedCalls > MOST_INLINED_CALLS) {
      const message = `\`${this.name}\` is too large once its calls are inlined. Turn repeated calls into a loop.`;
      throw refusal(this.activations[0]?.site ?? activation.site, "too-large", message);
    }
    const isEntry = activation.isLibrary && !this.isInLibrary && this.environment.purpose === "kernel";
    this.activations.push(activation);
    try {
      return work();
    } catch (thrown) {
      throw isEntry && thrown instanceof Fault ? reportedAt(activation.site, thrown) : thrown;
    } finally {
      this.activations.pop();
    }
  }

  get isInLibrary(): boolean {
    return this.activations.at(-1)?.isLibrary ?? false;
  }

  /** Warns at the place where the user's code last called the library. */
  warn(code: string, message: string, site?: ts.Node): void {
    const entry = this.activations[this.activations.findLastIndex(({ isLibrary }) => !isLibrary) + 1]?.site ?? site;
    if (entry) this.warnings.push({ severity: "warning", code: `kernel/${code}`, message, locations: [locate(entry)] });
  }

  failure(error: Failure["error"], problem: string): Failure {
    return { error, message: `${this.name}: ${problem}` };
  }

  failIf(condition: Expression, failure: Failure): void {
    this.builder.emitWhen(condition, { kind: "fail", failure });
  }

  /** Records what the variables in some integer arithmetic are used for. */
  noteUse(expression: Expression, finding: "isIndex" | "isLoopBounded"): void {
    if (expression.kind === "variable") this.storage.note(this.builder.originOf(expression), finding);
    const isArithmetic = expression.kind === "binary" && ["add", "sub", "mul"].includes(expression.operator);
    if (!isArithmetic && expression.kind !== "convert") return;
    for (const operand of operandsOf(expression)) this.noteUse(operand, finding);
  }
}

function reportedAt(site: ts.Node, fault: Fault): Fault {
  const { diagnostic } = fault;
  const place = locate(site);
  // A fault in the user's own callback is already in the right place.
  if (diagnostic.locations[0]?.file === place.file) return fault;
  const moved = { ...diagnostic, locations: [place, ...diagnostic.locations] };
  return fault instanceof Unavailable ? new Unavailable(moved) : new Fault(moved);
}

/** Lowers one function, again and again until the types of its variables are settled. */
export function lowerFunction<T>(
  environment: Environment,
  name: string,
  work: (lowering: Lowering) => T,
): { readonly value: T; readonly statements: readonly Statement[]; readonly warnings: readonly Diagnostic[] } {
  const storage = new StoragePlan();
  for (;;) {
    const lowering = new Lowering(environment, name, storage);
    const { value, statements } = lowering.builder.capture(() => work(lowering));
    if (storage.settle())
      return { value, statements: tidy(removeProvenChecks(tidy(statements))), warnings: lowering.warnings };
  }
}
