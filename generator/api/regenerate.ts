import { readFileSync, realpathSync } from "node:fs";
import { join, resolve } from "node:path";
import { startAssembler } from "../build/assembler.js";
import { fingerprintOf, isCaching, keep, recall, WHOLE_GENERATOR } from "../cache/cache.js";
import { readFolders } from "../load/files.js";
import { BUILTIN_PRIMITIVES, PORTS } from "../model/paths.js";
import { removeAbandonedStaging } from "../write/commit.js";
import { ownedFiles } from "../write/ownership.js";
import type { GenerateOptions, GenerateResult } from "./generate.js";

interface Receipt {
  readonly result: GenerateResult;
  readonly output: string;
}

/** A package's bytes are the same on every machine, so where its definitions lie is noted in the cache, under this key. */
export const originKey = (folder: string): readonly string[] => ["origin", realpathSync(folder)];

export async function regenerate(options: GenerateOptions): Promise<GenerateResult> {
  const [result, { dirs = [], builtin, check, out }] = [await generateUnlessDone(options), options];
  if (result.ok && !check) keep([], originKey(out), { dirs: dirs.map((dir) => resolve(dir)), builtin });
  return result;
}

/**
 * `generate`, unless an earlier run left the folder as it is now, from the same definitions, options and generator.
 * Then the compiler is not even loaded.
 */
async function generateUnlessDone(options: GenerateOptions): Promise<GenerateResult> {
  const inputs = isCaching() ? describeInputs(options) : undefined;
  const known = inputs ? recall<Receipt>(WHOLE_GENERATOR, [inputs]) : undefined;
  if (known && known.output === describeOutput(options.out)) {
    if (!options.check) removeAbandonedStaging(options.out);
    return known.result;
  }
  startAssembler();
  const { generate } = await import("./generate.js");
  const result = await generate(options);
  // A file may have been saved during the run.
  if (inputs && result.ok && inputs === describeInputs(options)) {
    const settled = { ...result, changed: [], missing: [], orphaned: [] };
    keep<Receipt>(WHOLE_GENERATOR, [inputs], { result: settled, output: describeOutput(options.out) });
  }
  return result;
}

/** Absent where the result depends on more than can be described. */
function describeInputs(options: GenerateOptions): string | undefined {
  const { dirs = [], builtin = true, name, packageVersion, license, targets, types, primitives } = options;
  const { value: files, diagnostics } = readFolders([BUILTIN_PRIMITIVES, PORTS, ...dirs]);
  if (diagnostics.length > 0 || /\b(max|native)\b/i.test(String(targets))) return undefined;
  return JSON.stringify([
    [dirs, builtin, name, packageVersion, license, targets, types, primitives, process.env.CC],
    files.map(({ label, source }) => [label, source.locate(0).file, fingerprintOf(source.text)]),
  ]);
}

function describeOutput(folder: string): string {
  return JSON.stringify(
    ownedFiles(folder, "package").map((path) => [path, fingerprintOf(readFileSync(join(folder, path)))]),
  );
}
