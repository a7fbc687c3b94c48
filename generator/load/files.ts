import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { globSync } from "tinyglobby";
import { attempt, type Diagnostic, error, type Staged, startOf } from "../model/diagnostic.js";
import { LIMITS } from "../model/limits.js";
import type { Snippet } from "../model/snippet.js";
import { readText } from "./text.js";

export interface SourceFile {
  /** The file's name as generated code cites it: relative to the folder that was given. */
  readonly label: string;
  readonly source: Snippet;
}

export const ALGORITHMS = "algorithms/";

/** YAML that lies in a project's root for other purposes. */
const NOT_DEFINITIONS = ["**/node_modules/**", "**/lanesmith.config.{yaml,yml}", "**/pnpm-*.yaml"];

/** Reads the YAML files under each folder, and the kernel TypeScript in its `algorithms` folder. */
export function readFolders(folders: readonly string[]): Staged<readonly SourceFile[]> {
  const diagnostics: Diagnostic[] = [];
  const files: SourceFile[] = [];
  const seen = new Set<string>();
  for (const folder of folders) {
    if (!existsSync(folder)) {
      diagnostics.push(error("load/missing", "There is no such folder.", startOf(folder)));
      continue;
    }
    const [root, paths] = statSync(folder).isDirectory()
      ? [folder, list(folder)]
      : [dirname(folder), [basename(folder)]];
    if (paths.length === 0) {
      diagnostics.push(error("load/empty", "This folder holds no .yaml or .yml file.", startOf(folder)));
    }
    for (const path of paths) {
      const file = join(root, path);
      // Folders may overlap or be named twice.
      const identity = realpathSync(file);
      if (seen.has(identity)) continue;
      seen.add(identity);
      const source = attempt(diagnostics, () => readText(file, LIMITS.fileBytes));
      if (source) files.push({ label: labelOf(path), source });
    }
  }
  return { value: files, diagnostics };
}

function list(folder: string): readonly string[] {
  const patterns = ["**/*.{yaml,yml}", `${ALGORITHMS}*.ts`];
  return globSync(patterns, { cwd: folder, ignore: NOT_DEFINITIONS, caseSensitiveMatch: false }).sort();
}

/** The same on every file system, and safe inside a comment of any language. */
function labelOf(path: string): string {
  return path.normalize("NFC").replace(/[\p{C}\p{Zl}\p{Zp}*?<>"\\@]/gu, "_");
}

export function isAlgorithm({ label }: SourceFile): boolean {
  return label.startsWith(ALGORITHMS) && label.endsWith(".ts");
}
