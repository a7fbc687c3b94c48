import { existsSync, realpathSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { globSync } from "tinyglobby";
import { recall } from "../cache/cache.js";
import { MANIFEST_FILE, readManifest } from "../load/manifest.js";
import { readText } from "../load/text.js";
import { attempt, type Diagnostic, hasErrors, startOf } from "../model/diagnostic.js";
import { CONFIG_FILES } from "../model/paths.js";
import type { TextFile } from "../render/files.js";
import { copyAlgorithm } from "../render/package.js";
import { onlyFunctors } from "../validate/canonical.js";
import { readSettings } from "../validate/config.js";
import type { SourceOptions } from "./library.js";
import { readDefinitions } from "./open.js";
import { originKey } from "./regenerate.js";

/** What the last `generate` on this machine was given, or else what the project's file of options says. */
function originOf(folder: string): SourceOptions | undefined {
  const [noted, config] = [recall<SourceOptions>([], originKey(folder)), CONFIG_FILES.find((name) => existsSync(name))];
  if (noted || !config) return noted;
  const { dirs, builtin, out = "generated" } = readSettings(config, "generate").value;
  const isSame = existsSync(String(out)) && realpathSync(String(out)) === realpathSync(folder);
  return isSame && Array.isArray(dirs) ? { dirs, builtin: builtin !== false } : undefined;
}

/** Warns if a package's definitions have changed since it was generated. Times only tell whether to compare the contents. */
export function checkFreshness(folder: string): readonly Diagnostic[] {
  const origin = originOf(folder);
  const dirs = origin?.dirs ?? [];
  if (!origin || !dirs.every((dir) => existsSync(dir))) return [];
  const generated = statSync(join(folder, MANIFEST_FILE)).mtimeMs;
  const inside = (dir: string): string[] =>
    globSync(["**/*.{yaml,yml}", "algorithms/*.ts"], { cwd: dir, absolute: true, ignore: "**/node_modules/**" });
  const files = dirs.flatMap((dir) => (statSync(dir).isDirectory() ? inside(dir) : dir));
  // A folder is newer when a file has left it.
  const newer = [...files, ...dirs, ...files.map(dirname)].find((path) => statSync(path).mtimeMs > generated);
  if (newer === undefined || holdsDefinitions(folder, origin)) return [];
  const message = `The package in ${folder} is older than its definitions, so this build does not have their changes. Run \`lanesmith generate\`.`;
  return [{ severity: "warning", code: "build/stale-package", message, locations: [startOf(newer)] }];
}

function holdsDefinitions(folder: string, origin: SourceOptions): boolean {
  const { documents, slice, targets } = readManifest(folder);
  const { value, diagnostics } = readDefinitions({ ...origin, targets });
  const wanted = slice ? onlyFunctors(value.documents, new Set(slice.map(({ functor }) => functor))) : value.documents;
  const isCopied = ({ path, content }: TextFile): boolean =>
    attempt([], () => readText(join(folder, path)).text) === content;
  return (
    !hasErrors(diagnostics) &&
    JSON.stringify(wanted) === JSON.stringify(documents) &&
    value.definitions.algorithms.map(copyAlgorithm).every(isCopied)
  );
}
