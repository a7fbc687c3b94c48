import { WIDTHS } from "../../runtime/widths.js";
import { compileLibrary } from "../compile/library-code.js";
import { sortBy, unique } from "../model/collections.js";
import { REFERENCE_TARGET, type Target } from "../model/definitions.js";
import { type Diagnostic, error, hasErrors, startOf, tidyDiagnostics, UsageError } from "../model/diagnostic.js";
import { type Instance, isUpgraded } from "../model/library.js";
import { withEachRequirement } from "../model/optional-features.js";
import { listOf } from "../model/wording.js";
import type { TargetList } from "../select/target-list.js";
import { choosePrimitives, chooseTypes, type WordList, wordsOf } from "../select/word-lists.js";
import type { BackendOptions } from "../verify/backend.js";
import { backendFor } from "../verify/backends.js";
import { loadOracle } from "../verify/oracle.js";
import { Report, type TestedTarget, type TestFailure } from "../verify/report.js";
import { type Assignment, testReference, testTargets } from "../verify/run.js";
import { isCustomized, isCustomTarget } from "../verify/scope.js";
import { inScratchFolder } from "../verify/scripts.js";
import { check } from "./check.js";
import { resolveTargets, type SourceOptions } from "./library.js";
import { openLibrary } from "./open.js";

export interface TestOptions extends SourceOptions, BackendOptions {
  /** Names, functors and families. The default is what `dirs` define or change, or else everything. */
  readonly primitives?: WordList | undefined;
  /** Test the built-in primitives too, even where `dirs` leave them as they are. */
  readonly all?: boolean | undefined;
  /** Element types and groups of them. */
  readonly types?: WordList | undefined;
  /** The default is every target. Those that cannot run here are reported as skipped. */
  readonly targets?: TargetList | undefined;
  /** The widths at which portable bodies run on `reference`. The default is 128. */
  readonly bits?: WordList | undefined;
  /** For the random inputs. The default is 1. */
  readonly seed?: number | undefined;
  /** Called before each step of the work, with a few words about it. */
  readonly onProgress?: ((step: string) => void) | undefined;
}

export interface TestResult {
  readonly ok: boolean;
  readonly seed: number;
  /** `custom` if only what the folders define or change was tested. */
  readonly scope: "all" | "custom" | "chosen";
  readonly functors: readonly string[];
  readonly targets: readonly TestedTarget[];
  readonly skipped: readonly { readonly target: string; readonly reason: string }[];
  readonly failures: readonly TestFailure[];
  /** Faults that kept definitions from running at all. */
  readonly diagnostics: readonly Diagnostic[];
}

const UNPLACED = /^(wasm\/|render\/|test\/host)/;

export async function test(options: TestOptions = {}): Promise<TestResult> {
  const { seed = 1, dirs = [] } = options;
  if (!Number.isSafeInteger(seed)) throw new UsageError("The seed must be an integer.");
  const [types, widths] = [chooseTypes(options.types), chooseWidths(options.bits)];
  const scope = options.primitives !== undefined ? "chosen" : dirs.length > 0 && !options.all ? "custom" : "all";
  const nothing = { ok: false, seed, scope, functors: [], targets: [], skipped: [], failures: [] } as const;

  const { value: library, ...opened } = openLibrary(options);
  const oracleTarget = library?.targets.find(({ name }) => name === REFERENCE_TARGET);
  if (!library || !oracleTarget) return { ...nothing, diagnostics: opened.diagnostics };
  const { value: reference, ...compiled } = compileLibrary(library, oracleTarget);
  const diagnostics = [...opened.diagnostics, ...compiled.diagnostics];
  if (hasErrors(diagnostics)) return { ...nothing, diagnostics: tidyDiagnostics(diagnostics) };

  const primitives = new Set(
    options.primitives === undefined ? library.primitives : choosePrimitives(options.primitives, library.primitives),
  );
  const candidates = library.instances.filter(
    ({ primitive, type }) => primitives.has(primitive) && types.includes(type),
  );
  // A new target may change what any body expands to.
  const inScopeOn = (target: Target): readonly Instance[] =>
    scope === "custom" && !isCustomTarget(target)
      ? candidates.filter(({ primitive }) => isCustomized(primitive))
      : candidates;
  // With optional features, only the definitions that require them are new.
  const instancesOn = (target: Target): readonly Instance[] =>
    inScopeOn(target).filter((one) => !target.enhanced || isUpgraded(library, target, one));
  const everyTarget = library.targets.flatMap((target) => withEachRequirement(target, library.primitives));
  const chosen = await resolveTargets(options.targets, library.targets, everyTarget);
  const targets = chosen.filter((target) => instancesOn(target).length > 0);
  // A project may have only algorithms in its folders, and that must not fail its CI.
  const isUnchanged =
    scope === "custom" && !library.primitives.some(isCustomized) && !library.targets.some(isCustomTarget);
  if (isUnchanged) return { ...nothing, ok: true, diagnostics };
  if (targets.length === 0)
    throw new UsageError("There is nothing to test: no primitive has those types on those targets.");

  const report = new Report(seed);
  const assignments: Assignment[] = [];
  const skipped: { target: string; reason: string }[] = [];
  await inScratchFolder(diagnostics, async (folder) => {
    for (const target of targets.filter((one) => one !== oracleTarget)) {
      const backend = await backendFor(target, options);
      if (typeof backend === "string") skipped.push({ target: target.name, reason: backend });
      else assignments.push({ target, backend, instances: new Set(instancesOn(target)) });
    }
    const oracle = await loadOracle(library, reference, folder);
    const run = { library, reference, oracle, report, seed, diagnostics, folder, onProgress: options.onProgress };
    if (targets.includes(oracleTarget)) testReference(instancesOn(oracleTarget), widths, run);
    await testTargets(assignments, run);
  });
  // A host holds hundreds of functions, and fails as a whole. `check` finds the line at fault.
  if (diagnostics.some(({ code }) => UNPLACED.test(code))) {
    const checked = await check({
      ...options,
      targets: assignments.map(({ target }) => target.lineage[0] ?? target.name),
    });
    if (!checked.ok) diagnostics.splice(0, diagnostics.length, ...checked.diagnostics);
  }

  if (skipped.length === targets.length) {
    const message = `Nothing was tested: ${listOf(skipped.map(({ target }) => target))} cannot run here.`;
    diagnostics.push(error("test/nothing", message, targets[0]?.location ?? startOf(".")));
  }
  const tested = targets.filter((target) => !skipped.some((one) => one.target === target.name));
  return {
    ok: report.failures.length === 0 && !hasErrors(diagnostics),
    seed,
    scope,
    functors: unique(tested.flatMap(instancesOn).map(({ primitive }) => primitive.functor)).sort(),
    targets: tested.map((target) => report.summaryOf(target)),
    skipped,
    failures: sortBy(report.failures, ({ functor, target }) => `${functor} ${target}`),
    diagnostics: tidyDiagnostics(diagnostics),
  };
}

function chooseWidths(list: WordList = "128"): readonly number[] {
  const known = WIDTHS.map(String);
  const words = wordsOf(list).flatMap((word) => (word === "all" ? known : word));
  const stranger = words.find((word) => !known.includes(word));
  if (stranger === undefined && words.length > 0) return words.map(Number);
  throw new UsageError(`\`${stranger ?? ""}\` is not a width. Use ${listOf([...known, "all"], "or")}.`);
}
