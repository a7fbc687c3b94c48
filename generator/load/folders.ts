import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { globSync } from "tinyglobby";
import type { Algorithm } from "../model/definitions.js";
import { attempt, type Diagnostic, error, type Staged, startOf } from "../model/diagnostic.js";
import { parseDocuments, type SourceDocument } from "./document.js";
import { readText } from "./text.js";

export interface Sources {
  readonly documents: readonly SourceDocument[];
  readonly algorithms: readonly Algorithm[];
}

const ALGORITHMS = "algorithms/";

/** Reads the YAML files under each folder, and the kernel TypeScript in its `algorithms` folder. */
export function load(folders: readonly string[]): Staged<Sources> {
  const diagnostics: Diagnostic[] = [];
  const documents: SourceDocument[] = [];
  const algorithms: Algorithm[] = [];
  const seen = new Set<string>();
  for (const folder of folders) {
    if (!existsSync(folder)) {
      diagnostics.push(error("load/missing", "There is no such folder.", startOf(folder)));
      continue;
    }
    const [root, labels] = statSync(folder).isDirectory()
      ? [folder, list(folder)]
      : [dirname(folder), [basename(folder)]];
    if (labels.length === 0) {
      diagnostics.push(error("load/empty", "This folder holds no .yaml or .yml file.", startOf(folder)));
    }
    for (const label of labels) {
      const file = join(root, label);
      // Folders may overlap or be named twice.
      const identity = realpathSync(file);
      if (seen.has(identity)) continue;
      seen.add(identity);
      const source = attempt(diagnostics, () => readText(file));
      if (!source) continue;
      if (label.startsWith(ALGORITHMS) && label.endsWith(".ts")) {
        algorithms.push({ name: label.slice(ALGORITHMS.length), source });
      } else {
        const parsed = parseDocuments(label, source);
        documents.push(...parsed.value);
        diagnostics.push(...parsed.diagnostics);
      }
    }
  }
  return { value: { documents, algorithms }, diagnostics };
}

function list(folder: string): readonly string[] {
  const patterns = ["**/*.{yaml,yml}", `${ALGORITHMS}*.ts`];
  return globSync(patterns, { cwd: folder, ignore: ["**/node_modules/**"], caseSensitiveMatch: false }).sort();
}
