import { readdirSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { fingerprintOf, isCaching, keepJson, recallJson } from "../cache/cache.js";
import { readFolders } from "../load/files.js";
import { BUILTIN_PRIMITIVES, lanesmithVersion, TEMPLATES } from "../model/paths.js";
import { removeAbandonedStaging } from "../write/commit.js";
import { ownedFiles } from "../write/ownership.js";
import type { GenerateOptions, GenerateResult } from "./generate.js";

const PACKAGES = ["binaryen", "handlebars", "ts-morph", "yaml", "zod"];

/**
 * `generate`, unless an earlier run left the folder as it is now, from the same definitions, options and generator.
 * Then the compiler is not even loaded.
 */
export async function regenerate(options: GenerateOptions): Promise<GenerateResult> {
  const inputs = isCaching() ? describeInputs(options) : undefined;
  const receipt = (): readonly string[] => [inputs ?? "", describeOutput(options.out)];
  const known = inputs && recallJson<GenerateResult>(PACKAGES, receipt());
  if (known) {
    if (!options.check) removeAbandonedStaging(options.out);
    return known;
  }
  const { generate } = await import("./generate.js");
  const result = await generate(options);
  // A check says nothing of `dist/`, and a file may have been saved during the run.
  if (inputs && result.ok && !options.check && inputs === describeInputs(options)) {
    keepJson<GenerateResult>(PACKAGES, receipt(), { ...result, changed: [], missing: [], orphaned: [] });
  }
  return result;
}

/** Absent where the result depends on more than can be described. */
function describeInputs(options: GenerateOptions): string | undefined {
  const { dirs = [], builtin = true, name, packageVersion, license, targets, types, primitives } = options;
  const { value: files, diagnostics } = readFolders([BUILTIN_PRIMITIVES, ...dirs]);
  if (diagnostics.length > 0 || /\b(max|native)\b/i.test(String(targets))) return undefined;
  return JSON.stringify([
    [dirs, builtin, name, packageVersion, license, targets, types, primitives, process.env.CC],
    files.map(({ label, source }) => [label, source.locate(0).file, fingerprintOf(source.text)]),
    describeGenerator(),
  ]);
}

let generator: string | undefined;

/** Its version is not enough: in a checkout, the code changes without it. */
function describeGenerator(): string {
  const contentsOf = (folder: string, wanted: (path: string) => boolean): string[] =>
    readdirSync(folder, { recursive: true, encoding: "utf8" })
      .filter(wanted)
      .sort()
      .map((path) => `${path} ${fingerprintOf(readFileSync(join(folder, path)))}`);
  generator ??= [
    lanesmithVersion(),
    ...contentsOf(fileURLToPath(new URL("..", import.meta.url)), (path) => path.endsWith(extname(import.meta.url))),
    ...contentsOf(TEMPLATES, (path) => extname(path) !== ""),
  ].join("\n");
  return generator;
}

function describeOutput(folder: string): string {
  return JSON.stringify(
    ownedFiles(folder, "package").map((path) => [path, fingerprintOf(readFileSync(join(folder, path)))]),
  );
}
