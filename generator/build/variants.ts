import { AssignsToField } from "../compile/assigned-fields.js";
import { createEnvironment } from "../compile/environment.js";
import { type KernelFunction, TARGETS_PLACEHOLDER } from "../compile/ir/nodes.js";
import { routinesUsedBy } from "../compile/ir/usage.js";
import { type Kernel, lowerKernel } from "../compile/kernels.js";
import { type Environment, Unavailable } from "../compile/lower/core/lowering.js";
import { ASSUMED_WIDTH } from "../compile/lower/library/widths.js";
import { checkKernelSize } from "../compile/size.js";
import type { KernelModule } from "../compile/source/modules.js";
import { isConstant } from "../compile/source/syntax.js";
import { cached, groupBy, memoize, unique } from "../model/collections.js";
import type { Target } from "../model/definitions.js";
import { attempt, type Diagnostic, type Staged, tidyDiagnostics } from "../model/diagnostic.js";
import type { Library } from "../model/library.js";
import { listOf } from "../model/wording.js";
import type { SkippedTarget } from "../select/target-plan.js";
import { printDefaults } from "./boundary.js";

/** A kernel as it was lowered for one target. Once printed, it is what the runtime calls a variant. */
export interface TargetCode {
  readonly target: Target;
  readonly code: KernelFunction;
}

export interface LoweredKernel {
  readonly kernel: Kernel;
  /** Best first. */
  readonly variants: readonly TargetCode[];
  /** The JavaScript for each parameter's default. */
  readonly defaults: readonly (string | undefined)[];
  /** The chosen targets that lack something that the kernel needs. */
  readonly skipped: readonly { readonly target: Target; readonly reason: string }[];
}

export interface TargetPlan {
  /** The targets to build for. */
  readonly chosen: readonly Target[];
  /** The targets that may stand in for a chosen one that lacks a primitive. */
  readonly fallbacks: readonly Target[];
  /** The chosen twins that get only the kernels which use their optional features. The rest run on the plain target. */
  readonly implied: readonly Target[];
  environmentOf(target: Target): Environment;
}

export function planLowering(
  library: Library,
  chosen: readonly Target[],
  fallbacks: readonly Target[] = [],
  implied: readonly Target[] = [],
): TargetPlan {
  return {
    chosen,
    fallbacks,
    implied,
    environmentOf: memoize((target: Target) => createEnvironment(library, target, "kernel")),
  };
}

/** Lowers each kernel for each chosen target or, where one lacks a primitive, for the next target that has it. */
export function lowerKernels(kernels: readonly Kernel[], plan: TargetPlan): Staged<readonly LoweredKernel[]> {
  const diagnostics: Diagnostic[] = [];
  const lowered = kernels.flatMap((kernel) => attempt(diagnostics, () => lowerRevised(kernel, plan)) ?? []);
  return { value: lowered, diagnostics: [...diagnostics, ...tidyDiagnostics(lowered.flatMap(warningsOf))] };
}

/** Even a constant that no kernel uses runs when the source is imported, so it too must be known to have no effects. */
export function evaluateConstants(module: KernelModule, environment: Environment, diagnostics: Diagnostic[]): void {
  for (const [name, { kind, node }] of module.values) {
    // Looking up any name runs the module's statements.
    if (kind === "variable" ? !isConstant(node) : kind !== "function") continue;
    attempt(diagnostics, () => orUnavailable(() => environment.scopeOf(module).lookUp(name, node)));
  }
}

export function orUnavailable<T>(work: () => T): T | Unavailable {
  try {
    return work();
  } catch (thrown) {
    if (thrown instanceof Unavailable) return thrown;
    throw thrown;
  }
}

/** One warning for each place, which names all the targets that it holds on. */
function warningsOf({ variants }: LoweredKernel): Diagnostic[] {
  const all = variants.flatMap(({ target, code }) => code.warnings.map((warning) => ({ warning, target })));
  const hasOneWidth = unique(variants.map(({ target }) => target.bits)).length === 1;
  const wanted = all.filter(({ warning }) => !hasOneWidth || warning.code !== `kernel/${ASSUMED_WIDTH}`);
  const places = groupBy(wanted, ({ warning }) => JSON.stringify([warning.code, warning.locations]));
  return Array.from(places.values(), (same) => {
    const targets = listOf(unique(same.map(({ target }) => target.name)));
    const [{ warning }] = same;
    return { ...warning, message: warning.message.replace(TARGETS_PLACEHOLDER, targets) };
  });
}

/** Only lowering tells which fields of its parameters a kernel assigns to, and that changes what it takes. */
function lowerRevised(kernel: Kernel, plan: TargetPlan): LoweredKernel {
  try {
    return lowerVariants(kernel, plan);
  } catch (thrown) {
    if (thrown instanceof AssignsToField) return lowerRevised(thrown.revise(kernel), plan);
    throw thrown;
  }
}

/** The implied twins that no kernel has code for. */
export function idleTwins(implied: readonly Target[], variants: readonly TargetCode[]): readonly SkippedTarget[] {
  return implied
    .filter((twin) => variants.every(({ target }) => target !== twin))
    .map(({ name }) => ({ target: name, reason: "no kernel has a use for these features" }));
}

function usesFeatures(code: KernelFunction | Unavailable): boolean {
  return !(code instanceof Unavailable) && routinesUsedBy([code]).some(({ native }) => native?.definition.requires);
}

function lowerVariants(kernel: Kernel, plan: TargetPlan): LoweredKernel {
  const { fallbacks, implied, environmentOf } = plan;
  const outcomes = new Map<Target, KernelFunction | Unavailable>();
  const lowerFor = (target: Target): KernelFunction | Unavailable =>
    cached(outcomes, target, () =>
      orUnavailable(() => checkKernelSize(lowerKernel(kernel, environmentOf(target)), target, kernel.location)),
    );
  const chosen = plan.chosen.filter((target) => !implied.includes(target) || usesFeatures(lowerFor(target)));
  const has = (target: Target): boolean => !(lowerFor(target) instanceof Unavailable);
  const standIns = (lacking: Target): readonly Target[] => {
    const below = (targets: readonly Target[]): Target[] => targets.filter(({ rank }) => rank < lacking.rank).reverse();
    const asked = below(chosen).find(has);
    if (asked) return [asked];
    // A machine that runs `lacking` may not run the next target, so those that the next one extends come with it.
    const next = below(fallbacks).find(has);
    return below(fallbacks).filter((target) => next?.lineage.includes(target.name) && has(target));
  };
  const used = unique(chosen.flatMap((target) => (has(target) ? target : standIns(target))));
  const variants = used
    .sort((a, b) => b.rank - a.rank)
    .flatMap((target) => {
      const code = lowerFor(target);
      return code instanceof Unavailable ? [] : [{ target, code }];
    });
  const lacking = chosen.flatMap((target) => {
    const fault = lowerFor(target);
    return fault instanceof Unavailable ? [{ target, fault }] : [];
  });
  if (variants.length === 0 && lacking.length > 0) throw lacking.at(-1)?.fault;
  const defaults = printDefaults(kernel, used.map(environmentOf));
  return {
    kernel,
    variants,
    defaults,
    skipped: lacking.map(({ target, fault }) => ({ target, reason: fault.message })),
  };
}
