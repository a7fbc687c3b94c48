import { basename, join, resolve } from "node:path";
import { type Binaries, buildBinaries } from "../build/binaries.js";
import { type ExportedConstant, exportedConstants } from "../build/boundary.js";
import { type CompiledModule, compileModule } from "../build/module.js";
import { type Addon, buildAddon } from "../build/native/addon.js";
import { type Program, readProgram } from "../build/program.js";
import { checkSpecifier, specifierFrom } from "../build/specifiers.js";
import { typeCheck } from "../build/type-check.js";
import { UNPROBED_MACHINE, withoutAddons } from "../build/unprobed-machine.js";
import { type LoweredKernel, lowerKernels } from "../build/variants.js";
import { kernelsOf } from "../compile/kernels.js";
import { MANIFEST_FILE } from "../load/manifest.js";
import { cached, memoize, unique } from "../model/collections.js";
import { attempt, type Diagnostic, error, hasErrors, startOf, tidyDiagnostics } from "../model/diagnostic.js";
import type { Library } from "../model/library.js";
import { needsProbes } from "../select/target-list.js";
import { type BuildTargets, planTargets, type TargetOptions } from "../select/target-plan.js";
import { readLibrary } from "./library.js";

export interface CompileRequest {
  readonly file: string;
  /** Where the module will lie. Its imports resolve from there. */
  readonly output: string;
  /** The name, without `.node`, of the addon that will lie beside it. Without one, C targets are skipped. */
  readonly addon?: string;
}

export interface CompiledFile<R> {
  readonly request: R;
  readonly targets: BuildTargets;
  readonly kernels: readonly LoweredKernel[];
  readonly module: CompiledModule;
  readonly addon: Addon | undefined;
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

type Lowered<R> = Source<R> &
  Pick<CompiledFile<R>, "targets" | "kernels"> & { readonly constants: readonly ExportedConstant[] };

/** Compiles kernel files in memory, for `build` and for the bundler plug-ins. */
export async function compileFiles<R extends CompileRequest>(
  requests: readonly R[],
  options: TargetOptions,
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
      const library = attempt(diagnostics, () => cached(libraries, folder, () => readLibrary(folder)));
      if (!library) return [];
      inputs.push(...library.algorithms.map(({ name }) => join(folder, "src", "algorithms", name)));
      const machine = source.request.addon === undefined ? withoutAddons(host) : host;
      const targets = planTargets(options, library.targets, machine);
      const constants = exportedConstants(source.program.entry, library, targets.chosen);
      diagnostics.push(...constants.diagnostics);
      return {
        ...source,
        targets,
        constants: constants.value,
        kernels: lowerProgram(source.program, library, targets, diagnostics),
      };
    });
  // Binaryen works while the types are checked.
  const assembling = (hasErrors(diagnostics) ? [] : lowered).map(async (one) => ({
    one,
    binaries: await buildBinaries(one.kernels, one.targets.chosen),
  }));
  const typeFaults = typeCheck(sources.map(({ program }) => program));
  diagnostics.push(...typeFaults.filter((fault) => !diagnostics.some((other) => supersedes(other, fault))));
  const assembled = await Promise.all(assembling);
  if (!hasErrors(diagnostics)) diagnostics.push(...assembled.flatMap(({ binaries }) => binaries.diagnostics));
  const files: CompiledFile<R>[] = [];
  for (const { one, binaries } of hasErrors(diagnostics) ? [] : assembled)
    files.push(await printProgram(one, binaries.value, diagnostics));
  return {
    files: hasErrors(diagnostics) ? [] : files,
    diagnostics: tidyDiagnostics(diagnostics),
    inputs: unique(inputs.map((input) => resolve(input))),
  };
}

/** A glob takes in the files that kernels share too. Such a file has no kernel, and one that has imports it. */
function isHelper(program: Program, all: readonly Source<unknown>[]): boolean {
  const hasKernels = ({ entry }: Program): boolean => kernelsOf(entry).value.length > 0;
  const importsIt = ({ modules }: Program): boolean =>
    Array.from(modules.keys()).some((name) => resolve(name) === resolve(program.file));
  return !hasKernels(program) && all.some((other) => importsIt(other.program) && hasKernels(other.program));
}

function lowerProgram(
  program: Program,
  library: Library,
  { chosen }: BuildTargets,
  diagnostics: Diagnostic[],
): readonly LoweredKernel[] {
  const kernels = kernelsOf(program.entry);
  if (kernels.value.length === 0 && kernels.diagnostics.length === 0) {
    diagnostics.push(
      error("kernel/export", "This file exports no function, so there is nothing to build.", startOf(program.file)),
    );
  }
  const lowered = lowerKernels(kernels.value, program.modules.values(), {
    library,
    chosen,
    fallbacks: library.targets.filter(({ language }) => language !== "c"),
  });
  diagnostics.push(...kernels.diagnostics, ...lowered.diagnostics);
  return lowered.value;
}

/** Where both find fault with a line, lowering says it in the terms of kernels. */
function supersedes({ severity, locations: [a] }: Diagnostic, { locations: [b] }: Diagnostic): boolean {
  return severity === "error" && a?.file === b?.file && a?.line === b?.line;
}

async function printProgram<R extends CompileRequest>(
  { request, program, targets, kernels, constants }: Lowered<R>,
  binaries: Binaries,
  diagnostics: Diagnostic[],
): Promise<CompiledFile<R>> {
  const native = await buildAddon(
    request.addon ?? "",
    kernels.flatMap(({ variants }) => variants),
    startOf(program.file),
  );
  const specifierOf = memoize((entry: string) => specifierFrom(request.output, program.library, entry));
  const compiled = compileModule({
    sourceName: basename(program.file),
    kernels,
    binaries,
    constants,
    targets: targets.chosen,
    baseline: targets.baseline,
    addon: native.value?.spec,
    specifierOf,
  });
  diagnostics.push(
    ...native.diagnostics,
    ...compiled.diagnostics,
    ...checkSpecifier(specifierOf("runtime"), program.file),
  );
  return { request, targets, kernels, module: compiled.value, addon: native.value };
}
