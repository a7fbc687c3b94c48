import { join } from "node:path";
import { withBundles } from "../arrays/bundle.js";
import { type ArrayModule, buildArrayModule } from "../arrays/module.js";
import { readManifest } from "../load/manifest.js";
import { readText } from "../load/text.js";
import { attempt, type Diagnostic, error, hasErrors, type Staged, startOf, UsageError } from "../model/diagnostic.js";
import { counted } from "../model/wording.js";
import { renderDistribution } from "../render/distribution.js";
import type { OutputFile, TextFile } from "../render/files.js";
import { renderPackage } from "../render/package.js";
import type { TargetList } from "../select/target-list.js";
import { commit } from "../write/commit.js";
import { type Drift, findDrift, refuseForeign } from "../write/ownership.js";
import { type AnalysisOptions, analyze } from "./analyze.js";
import { readLibrary } from "./library.js";
import { offerOf, type SliceOptions } from "./slicing.js";

export interface GenerateOptions extends AnalysisOptions, SliceOptions {
  /** The package's folder. */
  readonly out: string;
  /** The package's name. The default is `@lanesmith/primitives`. */
  readonly name?: string | undefined;
  /** The package's version. The default is Lanesmith's own. */
  readonly packageVersion?: string | undefined;
  /** The `license` of its package.json. The default is `MIT`, which is that of the code that Lanesmith supplies. */
  readonly license?: string | undefined;
  /** The default is every target. `reference` is always included: it is what `/simd` runs on. */
  readonly targets?: TargetList | undefined;
  /** Write nothing, and fail if the package is not what would be written. */
  readonly check?: boolean | undefined;
}

/** Files by their paths in the package: what was wrong with them or, unless `check` was set, what was put right. */
export interface GenerateResult extends Omit<Drift, "foreign"> {
  readonly ok: boolean;
  readonly diagnostics: readonly Diagnostic[];
  readonly targets: readonly string[];
}

const PACKAGE_NAME = /^(@[a-z0-9~-][\w.~-]*\/)?[a-z0-9~-][\w.~-]*$/;
const VERSION = /^\d+\.\d+\.\d+(-[\dA-Za-z.-]+)?(\+[\dA-Za-z.-]+)?$/;
const LICENSE = /^[\w .+():/-]+$/;
const NO_DRIFT = { changed: [], missing: [], orphaned: [] };
const isBuilt = (path: string): boolean => path.startsWith("dist/");

export async function generate(options: GenerateOptions): Promise<GenerateResult> {
  const { out, packageVersion, license, name = "@lanesmith/primitives" } = options;
  if (!PACKAGE_NAME.test(name)) throw new UsageError(`\`${name}\` is not a valid name for an npm package.`);
  if (packageVersion !== undefined && !VERSION.test(packageVersion)) {
    throw new UsageError(`\`${packageVersion}\` is not a valid version. Write one such as 1.2.0.`);
  }
  if (license !== undefined && !LICENSE.test(license)) {
    throw new UsageError(`\`${license}\` is not a valid licence. Write an SPDX expression, or UNLICENSED.`);
  }
  const { checked, diagnostics } = await analyze(options);
  if (!checked) return { ok: false, diagnostics, targets: [], ...NO_DRIFT };
  options.onProgress?.("rendering the package");
  const source = renderPackage(checked, { name, version: packageVersion, license });
  const arrays = buildArrayModule(checked.unsliced, offerOf(checked.library, options), options.onProgress);
  const built = await buildFiles(source, arrays);
  const files = [...source, ...built.value];
  const outcome = hasErrors(built.diagnostics)
    ? { ...NO_DRIFT, diagnostics: built.diagnostics }
    : options.check
      ? compare(out, files)
      : writePackage(out, files, () => true);
  return {
    ...outcome,
    ok: !hasErrors(outcome.diagnostics),
    diagnostics: [...diagnostics, ...outcome.diagnostics],
    targets: checked.library.targets.map((target) => target.name),
  };
}

/** Builds `dist/` from a package's source as it stands, and leaves that source alone. */
export async function buildDistribution(folder: string): Promise<readonly Diagnostic[]> {
  const diagnostics: Diagnostic[] = [];
  const read = (path: string): TextFile => ({ path, content: readText(join(folder, path)).text });
  const source = attempt(diagnostics, () => readManifest(folder).files.map(read));
  const library = source && attempt(diagnostics, () => readLibrary(folder));
  if (!library) return diagnostics;
  const built = await buildFiles(source, buildArrayModule(library));
  return hasErrors(built.diagnostics) ? built.diagnostics : writePackage(folder, built.value, isBuilt).diagnostics;
}

type Outcome = Omit<GenerateResult, "ok" | "targets">;

/** The files of `dist/`. */
async function buildFiles(
  source: readonly TextFile[],
  arraysUnderWay: Promise<Staged<ArrayModule>>,
): Promise<Staged<readonly OutputFile[]>> {
  const built = renderDistribution(source);
  const arrays = await arraysUnderWay;
  // A fault in a definition shows in both, and the source's own files place it better.
  const faults = [built.diagnostics, arrays.diagnostics].find(hasErrors);
  if (faults) return { value: [], diagnostics: faults };
  return { value: [...(await withBundles(built.value, arrays.value.entry)), ...arrays.value.files], diagnostics: [] };
}

function compare(folder: string, files: readonly OutputFile[]): Outcome {
  const { foreign, ...found } = findDrift(folder, files, "package");
  const drift = { ...found, changed: [...found.changed, ...foreign] };
  const report = (kind: keyof typeof drift, problem: string): Diagnostic[] => {
    // `dist/` has hundreds of files, which go stale or missing together.
    const [first, ...others] = drift[kind].filter(isBuilt);
    const more = others.length > 0 ? ` The same holds for ${counted(others.length, "other file")} in dist/.` : "";
    return [...drift[kind].filter((path) => !isBuilt(path)), ...(first ? [first] : [])].map((path) =>
      error(
        `drift/${kind}`,
        `${problem}${path === first ? more : ""} Run \`lanesmith generate\`.`,
        startOf(join(folder, path)),
      ),
    );
  };
  const diagnostics = [
    ...report("changed", "This file has changed: it is not what the definitions give."),
    ...report("missing", "This file is missing."),
    ...report("orphaned", "This file is orphaned: the definitions no longer give it."),
  ];
  return { ...drift, diagnostics };
}

/** Brings the files up to date, and removes the orphans among the paths that it `covers`. */
function writePackage(folder: string, files: readonly OutputFile[], covers: (path: string) => boolean): Outcome {
  const { foreign, changed, missing, ...found } = findDrift(folder, files, "package");
  if (foreign.length > 0) return { ...NO_DRIFT, diagnostics: refuseForeign(folder, foreign) };
  const orphaned = found.orphaned.filter(covers);
  const stale = new Set([...changed, ...missing]);
  const diagnostics = commit(
    folder,
    files.filter(({ path }) => stale.has(path)),
    orphaned,
  );
  return hasErrors(diagnostics) ? { ...NO_DRIFT, diagnostics } : { changed, missing, orphaned, diagnostics };
}
