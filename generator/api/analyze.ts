import { namesTakenInArrays } from "../arrays/plan.js";
import type { Collision } from "../collisions/collision.js";
import { resolveAliased } from "../collisions/overloads.js";
import { compileLibrary } from "../compile/library-code.js";
import { readAlgorithms } from "../compile/source/algorithms.js";
import { locate } from "../compile/source/syntax.js";
import { checkFunctionCount } from "../expand/count.js";
import { inspect, isTrusted, type Scrutiny } from "../inspect/inspect.js";
import { REFERENCE_TARGET } from "../model/definitions.js";
import { attempt, type Diagnostic, error, hasErrors, tidyDiagnostics, UsageError } from "../model/diagnostic.js";
import type { Library } from "../model/library.js";
import { printLibrary } from "../print/library.js";
import type { CheckedLibrary } from "../render/package.js";
import { viewOf } from "../render/target-view.js";
import { applySlice } from "../select/slice.js";
import type { TargetList } from "../select/target-list.js";
import { onlyFunctors } from "../validate/canonical.js";
import { composeLibrary, resolveTargets, type SourceOptions } from "./library.js";
import { readDefinitions } from "./open.js";
import { chooseSlice, type SliceOptions } from "./slicing.js";

export interface Analysis {
  /** Absent if there is any error. */
  readonly checked?: CheckedLibrary;
  readonly diagnostics: readonly Diagnostic[];
  /** Settled and not. */
  readonly collisions: readonly Collision[];
}

export interface AnalysisOptions extends SourceOptions {
  readonly targets?: TargetList | undefined;
  /** Called before each step of the work, with a few words about it. */
  readonly onProgress?: ((step: string) => void) | undefined;
}

/** Every stage but rendering. After a fault it goes on with what is sound, so that one run finds the others too. */
export async function analyze(
  options: AnalysisOptions & SliceOptions,
  scrutiny: Scrutiny = "custom",
): Promise<Analysis> {
  options.onProgress?.("reading the definitions");
  const { value: validated, diagnostics: early } = readDefinitions(options);
  const { definitions, documents, doubts } = validated;
  const stop = (...more: Diagnostic[]): Analysis => ({
    diagnostics: tidyDiagnostics([...early, ...more]),
    collisions: [],
  });
  const reference = definitions.targets.find(({ name }) => name === REFERENCE_TARGET);
  if (!reference || early.some(({ code }) => code === "load/missing")) return stop();

  const chosen = await unlessFaulty(early, () =>
    resolveTargets(options.targets, definitions.targets, definitions.targets),
  );
  if (!chosen) return stop();
  const targets = definitions.targets.filter((target) => target === reference || chosen.includes(target));
  const excess = checkFunctionCount(definitions.primitives, targets);
  if (excess) return stop(excess);

  const isSliced = (options.types ?? options.primitives) !== undefined && !hasErrors(early);
  if (isSliced) options.onProgress?.("finding what the slice depends on");
  const slice = isSliced ? chooseSlice(composeLibrary(definitions, definitions.targets).library, options) : undefined;
  const { library, ...composed } = composeLibrary(applySlice(definitions, slice), targets);
  const unsliced = slice ? composeLibrary(definitions, targets).library : library;
  const late = [...composed.diagnostics];
  attempt(late, () => late.push(...hiddenForms(library)));
  for (const algorithm of library.algorithms) {
    if (isTrusted(algorithm.source.locate(0), scrutiny)) continue;
    attempt(late, () => readAlgorithms(library.algorithms).moduleOf(algorithm));
  }
  const ofReference = compileLibrary(library, reference);
  const others = targets
    .filter((target) => target !== reference)
    .map((target) => {
      options.onProgress?.(`compiling the library for ${target.name}`);
      return printLibrary(library, target);
    });
  const compiled = [ofReference, ...others];
  const code = { reference: ofReference.value, printed: others.map(({ value }) => value) };
  options.onProgress?.("checking the code of the definitions");
  late.push(...(await inspect(library, unsliced, scrutiny)), ...(await faultsInExamples(unsliced, scrutiny)));
  attempt(late, () => late.push(...namesTakenInArrays(library)));
  const aliased = attempt(late, () =>
    resolveAliased(
      library.names,
      compiled.map(({ value }) => viewOf(value)),
    ),
  );
  const found = [...late, ...compiled.flatMap((one) => one.diagnostics), ...(aliased?.diagnostics ?? [])];
  const diagnostics = tidyDiagnostics([...early, ...doubts.withoutConsequences(found)]);
  const kept = onlyFunctors(documents, new Set(library.primitives.map(({ functor }) => functor)));
  const isSound = aliased && !hasErrors(diagnostics) && !hasErrors(found);
  return {
    checked: isSound ? { library, unsliced, documents: kept, slice, ...code, callableNames: aliased.names } : undefined,
    diagnostics,
    collisions: [...composed.collisions, ...(aliased?.collisions ?? [])],
  };
}

/** An option may name what a fault has cost. Then the fault is what to report, and the call is not wrong. */
async function unlessFaulty<T>(faults: readonly Diagnostic[], work: () => Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (thrown) {
    if (thrown instanceof UsageError && hasErrors(faults)) return undefined;
    throw thrown;
  }
}

async function faultsInExamples({ instances }: Library, scrutiny: Scrutiny): Promise<readonly Diagnostic[]> {
  const wanted = instances.filter(({ primitive }) =>
    primitive.examples.some(({ location }) => !isTrusted(location, scrutiny)),
  );
  return wanted.length === 0 ? [] : (await import("../verify/examples.js")).checkExamples(wanted);
}

function hiddenForms({ algorithms, primitives }: Library): Diagnostic[] {
  const { forms } = readAlgorithms(algorithms);
  return primitives.flatMap(({ name, functor, location }) => {
    const [form] = forms.get(name) ?? forms.get(functor) ?? [];
    const message = `\`${form?.name}\` is the name of a loop form. Choose another.`;
    return form ? [error("collision/duplicate", message, location, locate(form.node))] : [];
  });
}
