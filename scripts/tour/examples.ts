import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { type BuildResult, build } from "../../generator/index.js";
import { present } from "../../generator/model/collections.js";
import { BUILTIN_PACKAGE, PACKAGE_ROOT } from "../../generator/model/paths.js";
import { transpile } from "../../generator/render/distribution.js";
import type { alloc } from "../../runtime/alloc.js";
import type { TypedArray } from "../../runtime/element-types.js";
import type { CompiledKernel } from "../../runtime/kernel.js";

export type KernelFunction = (...arrays: TypedArray[]) => number;

export interface Examples {
  compiled(name: string): CompiledKernel<KernelFunction>;
  uncompiled(name: string): KernelFunction;
  /** The one that the compiled kernels share their memory with. */
  readonly alloc: typeof alloc;
}

export const PLAIN_LOOPS = "loops.simd";
const NAMES = [PLAIN_LOOPS, "bytes.simd", "dot.simd"];

export const sourceOf = (name: string): string => join(PACKAGE_ROOT, "examples", `${name}.ts`);

async function importAll<T>(files: readonly string[]): Promise<Record<string, T>> {
  return Object.assign({}, ...(await Promise.all(files.map((file) => import(pathToFileURL(file).href)))));
}

export async function loadExamples(out: string, onBuilt: (result: BuildResult) => void): Promise<Examples> {
  onBuilt(await build({ files: NAMES.map(sourceOf), out }));
  for (const name of NAMES) {
    const { value } = transpile({ path: sourceOf(name), content: readFileSync(sourceOf(name), "utf8") });
    writeFileSync(join(out, `${name}.uncompiled.js`), value);
  }
  const compiled = await importAll<CompiledKernel<KernelFunction>>(NAMES.map((name) => join(out, `${name}.js`)));
  const uncompiled = await importAll<KernelFunction>(NAMES.map((name) => join(out, `${name}.uncompiled.js`)));
  const array = await importAll<typeof alloc>([join(BUILTIN_PACKAGE, "dist", "array.js")]);
  return {
    compiled: (name) => present(compiled[name], name),
    uncompiled: (name) => present(uncompiled[name], name),
    alloc: present(array.alloc, "alloc"),
  };
}
