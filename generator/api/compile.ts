import { basename, join, resolve } from "node:path";
import { type Formula, formulasOf } from "../arrays/formulas.js";
import { forAddon } from "../arrays/print.js";
import { lowerFormulas, printFormulas } from "../arrays/user-module.js";
import { type Binaries, buildBinaries } from "../build/binaries.js";
import { type ExportedConstant, exportedConstants } from "../build/boundary.js";
import { type CompiledModule, compileModule } from "../build/module.js";
import { type Addon, buildAddon, warnOfRefusal } from "../build/native/addon.js";
import { type Program, readProgram } from "../build/program.js";
import { checkSpecifier, specifierFrom } from "../build/specifiers.js";
import { typeCheck } from "../build/type-check.js";
import { UNPROBED_MACHINE, withoutAddons, withoutRefused } from "../build/unprobed-machine.js";
import { evaluateConstants, idleTwins, type LoweredKernel, lowerKernels, planLowering } from "../build/variants.js";
import { kernelsOf } from "../compile/kernels.js";
import { MANIFEST_FILE } from "../load/manifest.js";
import { cached, memoize, unique } from "../model/collections.js";
import {
  attempt,
  type Diagnostic,
  error,
  hasErrors,
  type Staged,
  startOf,
  tidyDiagnostics,
} from "../model/diagnostic.js";
import type { Library } from "../model/library.js";
import { needsProbes } from "../select/target-list.js";
import { type BuildTargets, planTargets, type SkippedTarget, type TargetOptions } from "../select/target-plan.js";
import { readLibrary } from "./library.js";
import { checkFreshness } from "./staleness.js";

export interface CompileRequest {
  readonly file: string;
  /** Where the module will lie. Its imports resolve from there. */
  readonly output: string;
  /** The name, without `.node`, of the addon that will lie beside it. Without one, C targets are skipped. */
  readonly addon?: string;
  /** Other code imports it, so it needs a module even if it has only constants or types. */
  readonly isImported?: boolean;
}

export interface CompiledFile<R> {
  readonly request: R;
  readonly targets: BuildTargets;
  readonly kernels: readonly LoweredKernel[];
  /** Its array functions, each with the kernels of its own. */
  readonly formulas: readonly { readonly name: string; readonly kernels: readonly LoweredKernel[] }[];
  readonly module: CompiledModule;
  readonly addon: Addon | undefined;
  /** The absolute paths of the other kernel files that went into it. */
  readonly imports: readonly string[];
}

export interface Compilation<R> {
  /** Empty after any error. A file that only serves the others as a helper is left out. */
  readonly files: readonly CompiledFile<R>[];
  readonly diagnostics: readonly Diagnostic[];
  /** The absolute paths on which the outcome depends, also after an error. Some may not exist. */
  readonly inputs: readonly string[];
}

interface Source<R> {
  readonly request: R;
  readonly program: Program;
}

interface LoweredProgram {
  readonly kernels: readonly LoweredKernel[];
  readonly formulas: readonly Formula[];
  /** The kernels of those. */
  readonly arrayKernels: readonly LoweredKernel[];
  readonly constants: readonly ExportedConstant[];
}

type Lowered<R> = Source<R> & LoweredProgram & { readonly targets: BuildTargets };

/** Compiles kernel files in memory, for `build` and for the bundler plug-ins. `refused` is known to fail in C. */
export async function compileFiles<R extends CompileRequest>(
  requests: readonly R[],
  options: TargetOptions,
  refused: readonly SkippedTarget[] = [],
): Promise<Compilation<R>> {
  const host = needsProbes(options.targets) ? (await import("../build/machine.js")).THIS_MACHINE : UNPROBED_MACHINE;
  const diagnostics: Diagnostic[] = [];
  const inputs: string[] = [];
  const sources = requests.flatMap(
    (request) => attempt(diagnostics, () => ({ request, program: readProgram(request.file, inputs) })) ?? [],
  );
  const libraries = new Map<string, Library>();
  const lowered = sources
    .filter(({ program }) => !isHelper(program, sources))
    .flatMap((source): Lowered<R> | [] => {
      const { folder } = source.program.library;
      inputs.push(join(folder, MANIFEST_FILE));
      const library = attempt(diagnostics, () =>
        cached(libraries, folder, () => readLibrary(folder, [options.targets ?? [], options.baseline ?? []].flat())),
      );
      if (!library) return [];
      inputs.push(...library.algorithms.map(({ name }) => join(folder, "src", "algorithms", name)));
      const machine = source.request.addon === undefined ? withoutAddons(host) : withoutRefused(host, refused);
      const targets = planTargets(options, library.targets, machine);
      return { ...source, targets, ...lowerProgram(source, library, targets, diagnostics) };
    });
  diagnostics.push(...Array.from(libraries.keys()).flatMap(checkFreshness));
  // Binaryen works while the types are checked.
  const assembling = (hasErrors(diagnostics) ? [] : lowered).map(async (one) => ({
    one,
    binaries: await buildBinaries([...one.kernels, ...one.arrayKernels], one.targets.chosen),
  }));
  const typeFaults = typeCheck(sources.map(({ program }) => program));
  diagnostics.push(...typeFaults.filter((fault) => !diagnostics.some((other) => supersedes(other, fault))));
  const assembled = await Promise.all(assembling);
  if (!hasErrors(diagnostics)) diagnostics.push(...assembled.flatMap(({ binaries }) => binaries.diagnostics));
  const files: CompiledFile<R>[] = [];
  for (const { one, binaries } of hasErrors(diagnostics) ? [] : assembled) {
    const variants = [...one.kernels.flatMap((kernel) => kernel.variants), ...forAddon(one.arrayKernels)];
    const native = await buildAddon(one.request.addon ?? "", variants);
    if (native.refused.length > 0) {
      // Other targets may now have to stand in for these, so the plan is made again.
      const rest = await compileFiles(requests, options, [...refused, ...native.refused]);
      const warnings = native.refused.map((target) => warnOfRefusal(target, startOf(one.program.file)));
      return { ...rest, diagnostics: [...warnings, ...rest.diagnostics] };
    }
    files.push(printProgram(one, binaries.value, native.addon, diagnostics));
  }
  return {
    files: hasErrors(diagnostics) ? [] : files,
    diagnostics: tidyDiagnostics(diagnostics),
    inputs: unique(inputs.map((input) => resolve(input))),
  };
}

/** A glob takes in the files that kernels share too. Such a file has no kernel, and one that has imports it. */
function isHelper(program: Program, all: readonly Source<unknown>[]): boolean {
  const hasKernels = ({ entry }: Program): boolean =>
    kernelsOf(entry).value.length > 0 || /\b(elementwise|reduction)\s*\(/.test(entry.file.text);
  const importsIt = ({ modules }: Program): boolean =>
    Array.from(modules.keys()).some((name) => resolve(name) === resolve(program.file));
  return !hasKernels(program) && all.some((other) => importsIt(other.program) && hasKernels(other.program));
}

function lowerProgram(
  { program, request }: Source<CompileRequest>,
  library: Library,
  { chosen, implied }: BuildTargets,
  diagnostics: Diagnostic[],
): LoweredProgram {
  const { entry, modules, file } = program;
  const plan = planLowering(
    library,
    chosen,
    library.targets.filter(({ language }) => language !== "c"),
    implied,
  );
  const faults: Diagnostic[] = [];
  const take = <T>(staged: Staged<T>): T => {
    faults.push(...staged.diagnostics);
    return staged.value;
  };
  const [declared, formulas] = [take(kernelsOf(entry)), take(formulasOf(entry, library, plan))];
  if (declared.length + formulas.length + faults.length === 0 && !request.isImported)
    faults.push(error("kernel/export", "This file exports no function, so there is nothing to build.", startOf(file)));
  const constants = take(exportedConstants(entry, library, chosen));
  if (chosen[0])
    for (const module of modules.values()) evaluateConstants(module, plan.environmentOf(chosen[0]), faults);
  const [kernels, arrayKernels] = [take(lowerKernels(declared, plan)), take(lowerFormulas(formulas, plan))];
  diagnostics.push(...faults);
  return { kernels, formulas, arrayKernels, constants };
}

/** Where both find fault with a line, lowering says it in the terms of kernels. */
function supersedes({ severity, locations: [a] }: Diagnostic, { locations: [b] }: Diagnostic): boolean {
  return severity === "error" && a?.file === b?.file && a?.line === b?.line;
}

function printProgram<R extends CompileRequest>(
  { request, program, targets, kernels, formulas, arrayKernels, constants }: Lowered<R>,
  binaries: Binaries,
  addon: Addon | undefined,
  diagnostics: Diagnostic[],
): CompiledFile<R> {
  const specifierOf = memoize((entry: string) => specifierFrom(request.output, program.library, entry));
  const arrays = printFormulas(formulas, arrayKernels, binaries);
  const compiled = compileModule({
    arrays: arrays.value,
    sourceName: basename(program.file),
    kernels,
    binaries,
    constants,
    targets: targets.chosen,
    baseline: targets.baseline,
    addon: addon?.spec,
    specifierOf,
  });
  diagnostics.push(
    ...arrays.diagnostics,
    ...compiled.diagnostics,
    ...checkSpecifier(specifierOf("runtime"), program.file),
  );
  const own = formulas.map(({ name }) => ({
    name,
    kernels: arrayKernels.filter(({ kernel }) => kernel.origin?.name === name),
  }));
  const imports = [...program.modules.keys()].filter((name) => name !== program.file).map((name) => resolve(name));
  const variants = [...kernels, ...arrayKernels].flatMap((kernel) => kernel.variants);
  const reported = { ...targets, skipped: [...targets.skipped, ...idleTwins(targets.implied, variants)] };
  return { request, targets: reported, kernels, formulas: own, module: compiled.value, addon, imports };
}
