import { basename, join, resolve } from "node:path";
import { type BuiltLoop, loopsOf } from "../build/loop-report.js";
import { findKernelFiles, globRoots, type KernelFile } from "../load/kernel-files.js";
import { groupBy, unique } from "../model/collections.js";
import { type Diagnostic, hasErrors } from "../model/diagnostic.js";
import type { OutputFile } from "../render/files.js";
import type { SkippedTarget, TargetOptions } from "../select/target-plan.js";
import { commit } from "../write/commit.js";
import { type CompiledFile, type CompileRequest, compileFiles } from "./compile.js";

export interface BuildOptions extends TargetOptions {
  /** Kernel files, or globs. */
  readonly files: readonly string[];
  readonly out: string;
  /** Keep each kernel's WAT and Wasm, and each C target's source, beside the module. */
  readonly emit?: boolean | undefined;
}

export interface BuiltModule {
  readonly file: string;
  /** The JavaScript module that it became. */
  readonly output: string;
  /** The targets that none of its kernels was tried on. */
  readonly skipped: readonly SkippedTarget[];
}

export interface BuiltKernel {
  readonly file: string;
  readonly name: string;
  /** Best first. */
  readonly targets: readonly string[];
  /** The targets that lack something that this kernel needs. */
  readonly skipped: readonly SkippedTarget[];
}

export interface BuildResult {
  readonly ok: boolean;
  readonly diagnostics: readonly Diagnostic[];
  readonly modules: readonly BuiltModule[];
  readonly kernels: readonly BuiltKernel[];
  /** Each loop over plain numbers, with its lanes or the reason that it has none. */
  readonly loops: readonly BuiltLoop[];
  /** The given files that became no module, because they only serve the others. */
  readonly helpers: readonly string[];
  /** The files and folders on which the outcome depends, also after an error. */
  readonly inputs: readonly string[];
  /** The files that were written. */
  readonly outputs: readonly string[];
}

type Built = CompiledFile<KernelFile & CompileRequest>;

export async function build(options: BuildOptions): Promise<BuildResult> {
  const { out, emit = false } = options;
  const found = findKernelFiles(options.files);
  const requests = found.value.map((one) => ({
    ...one,
    output: join(out, `${one.stem}.js`),
    addon: basename(one.stem),
  }));
  const { files, ...compilation } = await compileFiles(requests, options);
  const inputs = [...compilation.inputs, ...globRoots(options.files).map((root) => resolve(root))];
  const outputs = files.flatMap((file) => outputsOf(file, emit));
  const diagnostics = [...found.diagnostics, ...compilation.diagnostics];
  if (!hasErrors(diagnostics)) diagnostics.push(...commit(out, outputs));
  if (hasErrors(diagnostics))
    return { ok: false, diagnostics, modules: [], kernels: [], loops: [], helpers: [], inputs, outputs: [] };
  return {
    ok: true,
    diagnostics,
    modules: files.map(({ request: { file, output }, targets: { skipped } }) => ({ file, output, skipped })),
    kernels: files.flatMap(kernelsIn),
    loops: files.flatMap(exportsOf).flatMap(({ name, kernels }) =>
      loopsOf(
        name,
        kernels.flatMap(({ variants }) => variants),
      ),
    ),
    helpers: requests.filter((one) => !files.some(({ request }) => request === one)).map(({ file }) => file),
    inputs,
    outputs: outputs.map(({ path }) => join(out, path)),
  };
}

function outputsOf({ request: { stem }, module, addon }: Built, emit: boolean): OutputFile[] {
  const emitted = (emit ? module.wasm : []).flatMap(({ kernel, target, text, binary }) => [
    { path: `${stem}.${kernel}.${target}.wat`, content: text },
    { path: `${stem}.${kernel}.${target}.wasm`, content: binary },
  ]);
  return [
    { path: `${stem}.js`, content: module.javascript },
    { path: `${stem}.d.ts`, content: module.declarations },
    ...(addon ? [{ path: `${stem}.node`, content: addon.binary }] : []),
    ...emitted,
    ...(emit && addon ? addon.units : []).map(({ name, text }) => ({ path: `${stem}.${name}.c`, content: text })),
  ];
}

function exportsOf({ kernels, formulas }: Built): Built["formulas"] {
  return [...kernels.map((one) => ({ name: one.kernel.name, kernels: [one] })), ...formulas];
}

function kernelsIn(built: Built): BuiltKernel[] {
  const { request } = built;
  return exportsOf(built).map(({ name, kernels }) => {
    const lacking = groupBy(
      kernels.flatMap(({ skipped }) => skipped),
      ({ target }) => target.name,
    );
    return {
      file: request.file,
      name,
      targets: unique(kernels.flatMap(({ variants }) => variants.map(({ target }) => target.name))),
      skipped: Array.from(lacking, ([target, [{ reason }]]) => ({ target, reason })),
    };
  });
}
