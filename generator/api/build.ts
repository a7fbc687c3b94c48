import { basename, isAbsolute, join, relative, resolve } from "node:path";
import { compileModule } from "../build/module.js";
import { type Program, readProgram } from "../build/program.js";
import { typeCheck } from "../build/type-check.js";
import { type LoweredKernel, lowerKernels } from "../build/variants.js";
import { kernelsOf } from "../compile/kernels.js";
import { cached, groupBy } from "../model/collections.js";
import type { Target } from "../model/definitions.js";
import {
  attempt,
  type Diagnostic,
  error,
  hasErrors,
  startOf,
  tidyDiagnostics,
  UsageError,
} from "../model/diagnostic.js";
import type { Library } from "../model/library.js";
import { quoted } from "../model/wording.js";
import type { OutputFile } from "../render/files.js";
import { commit } from "../write/commit.js";
import { readLibrary, resolveTargets, type TargetList } from "./library.js";

export interface BuildOptions {
  readonly files: readonly string[];
  readonly out: string;
  /** The default is `scalar simd128 relaxed`. */
  readonly targets?: TargetList | undefined;
  /** Keep each kernel's WAT and Wasm beside the module. */
  readonly emit?: boolean | undefined;
}

export interface BuiltKernel {
  readonly file: string;
  readonly name: string;
  /** Best first. */
  readonly targets: readonly string[];
  readonly skipped: readonly { readonly target: string; readonly reason: string }[];
}

export interface BuildResult {
  readonly ok: boolean;
  readonly diagnostics: readonly Diagnostic[];
  readonly kernels: readonly BuiltKernel[];
  /** The files that were written. */
  readonly outputs: readonly string[];
}

interface Unit {
  readonly program: Program;
  readonly targets: readonly Target[];
  readonly kernels: readonly LoweredKernel[];
}

const DEFAULT_TARGETS = ["scalar", "simd128", "relaxed"];

export async function build(options: BuildOptions): Promise<BuildResult> {
  const { files, out } = options;
  checkOutputNames(files);
  const diagnostics: Diagnostic[] = [];
  const failure = (): BuildResult => ({
    ok: false,
    diagnostics: tidyDiagnostics(diagnostics),
    kernels: [],
    outputs: [],
  });
  const programs = files.flatMap((file) => attempt(diagnostics, () => readProgram(file)) ?? []);
  const libraries = new Map<string, Library>();
  const units: Unit[] = [];
  for (const program of programs) {
    const { folder } = program.library;
    const library = attempt(diagnostics, () => cached(libraries, folder, () => readLibrary(folder)));
    if (library) units.push(await lowerProgram(program, library, options, diagnostics));
  }
  diagnostics.push(...typeCheck(programs).filter((fault) => !diagnostics.some((other) => isOnSameLine(fault, other))));
  if (hasErrors(diagnostics)) return failure();

  const outputs = units.flatMap((unit) => outputsOf(unit, options, diagnostics));
  if (!hasErrors(diagnostics)) diagnostics.push(...commit(out, outputs));
  if (hasErrors(diagnostics)) return failure();
  return { ok: true, diagnostics, kernels: units.flatMap(report), outputs: outputs.map(({ path }) => join(out, path)) };
}

function stemOf(file: string): string {
  return basename(file).replace(/\.m?ts$/, "");
}

function checkOutputNames(files: readonly string[]): void {
  const stranger = files.find((file) => !/(?<!\.d)\.m?ts$/.test(file));
  if (stranger !== undefined) throw new UsageError(`\`${stranger}\` is not a kernel file: those end in \`.ts\`.`);
  for (const [, same] of groupBy(files, (file) => stemOf(file).toLowerCase())) {
    if (same.length > 1) throw new UsageError(`${quoted(same)} would be written to the same file. Rename one.`);
  }
}

async function lowerProgram(
  program: Program,
  library: Library,
  options: BuildOptions,
  diagnostics: Diagnostic[],
): Promise<Unit> {
  const defaults = library.targets.filter(({ name }) => DEFAULT_TARGETS.includes(name));
  const targets = await resolveTargets(options.targets, library.targets, defaults);
  if (targets.length === 0) throw new UsageError("No target is left to build for. Name one with `--targets`.");
  const kernels = kernelsOf(program.entry);
  if (kernels.value.length === 0 && kernels.diagnostics.length === 0) {
    diagnostics.push(
      error("kernel/export", "This file exports no function, so there is nothing to build.", startOf(program.file)),
    );
  }
  const lowered = lowerKernels(kernels.value, program.modules.values(), {
    library,
    chosen: targets,
    fallbacks: library.targets,
  });
  diagnostics.push(...kernels.diagnostics, ...lowered.diagnostics);
  return { program, targets, kernels: lowered.value };
}

/** Where both have something to say about a line, lowering says it in the terms of kernels. */
function isOnSameLine({ locations: [a] }: Diagnostic, { locations: [b] }: Diagnostic): boolean {
  return a?.file === b?.file && a?.line === b?.line;
}

function outputsOf(
  { program, targets, kernels }: Unit,
  { out, emit }: BuildOptions,
  diagnostics: Diagnostic[],
): OutputFile[] {
  const { specifier, folder } = program.library;
  const specifierOf = (entry: string): string => {
    if (!isAbsolute(specifier)) return specifier.replace(/simd(?=(\.js)?$)/, entry);
    const path = relative(resolve(out), join(folder, "dist", `${entry}.js`)).replaceAll("\\", "/");
    return path.startsWith("../") ? path : `./${path}`;
  };
  const compiled = compileModule({ sourceName: basename(program.file), kernels, targets, specifierOf });
  diagnostics.push(...compiled.diagnostics);
  const { javascript, declarations, wasm } = compiled.value;
  const stem = stemOf(program.file);
  const emitted = (emit ? wasm : []).flatMap(({ kernel, target, text, binary }) => [
    { path: `${stem}.${kernel}.${target}.wat`, content: text },
    { path: `${stem}.${kernel}.${target}.wasm`, content: binary },
  ]);
  return [{ path: `${stem}.js`, content: javascript }, { path: `${stem}.d.ts`, content: declarations }, ...emitted];
}

function report({ program, kernels }: Unit): BuiltKernel[] {
  return kernels.map(({ kernel, variants, skipped }) => ({
    file: program.file,
    name: kernel.name,
    targets: variants.map(({ target }) => target.name),
    skipped: skipped.map(({ target, reason }) => ({ target: target.name, reason })),
  }));
}
