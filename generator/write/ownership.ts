import { closeSync, existsSync, lstatSync, openSync, readdirSync, readFileSync, readSync, statSync } from "node:fs";
import { join } from "node:path";
import { MANIFEST_FILE, readManifest } from "../load/manifest.js";
import { attempt, type Diagnostic, error, startOf } from "../model/diagnostic.js";
import { MARKER, type OutputFile } from "../render/files.js";

/** How a folder differs from the files that belong in it. Paths are relative to the folder. */
export interface Drift {
  readonly changed: readonly string[];
  readonly missing: readonly string[];
  /** Generated once, and not generated now. */
  readonly orphaned: readonly string[];
  /** In the place of a generated file, but someone else's. */
  readonly foreign: readonly string[];
}

export function findDrift(folder: string, files: readonly OutputFile[]): Drift {
  const owned = ownedFiles(folder);
  const isOurs = (path: string): boolean => owned.includes(path);
  const wanted = new Set(files.map(({ path }) => path));
  const present = files.filter(({ path }) => isTaken(join(folder, path)));
  const different = present
    .filter((file) => !hasContent(join(folder, file.path), file.content))
    .map(({ path }) => path);
  return {
    changed: different.filter(isOurs),
    foreign: different.filter((path) => !isOurs(path)),
    missing: files.filter((file) => !present.includes(file)).map(({ path }) => path),
    orphaned: owned.filter((path) => !wanted.has(path) && isMarked(join(folder, path))),
  };
}

/** The refusal to replace the files of `Drift.foreign`. */
export function refuseForeign(folder: string, foreign: readonly string[]): readonly Diagnostic[] {
  const message =
    "Lanesmith did not write this, and will not replace it. Move it, or choose another folder with `--out`.";
  return foreign.map((path) => error("write/foreign", message, startOf(join(folder, path))));
}

/** The files in a folder that `generate` wrote. One is still ours after an edit has cost it its marker. */
export function ownedFiles(folder: string): readonly string[] {
  const listed = existsSync(join(folder, MANIFEST_FILE)) ? attempt([], () => readManifest(folder).files) : undefined;
  const recorded = new Set(listed);
  return filesUnder(folder).filter((path) => recorded.has(path) || isMarked(join(folder, path)));
}

/** Unlike `existsSync`, this sees a link that leads nowhere. */
export function isTaken(file: string): boolean {
  try {
    lstatSync(file);
    return true;
  } catch {
    return false;
  }
}

/** Line endings do not count: git may have changed them on checkout. */
function hasContent(file: string, content: string | Uint8Array): boolean {
  if (!lstatSync(file).isFile()) return false;
  const bytes = readFileSync(file);
  return typeof content === "string" ? bytes.toString().replaceAll("\r\n", "\n") === content : bytes.equals(content);
}

const MARKED = new RegExp(`^\\ufeff?(\\{\\s*"//": "|// |;; |/\\* |<!-- )${MARKER}`);

function isMarked(file: string): boolean {
  const head = Buffer.alloc(64);
  const handle = openSync(file, "r");
  try {
    return MARKED.test(head.toString("utf8", 0, readSync(handle, head)));
  } finally {
    closeSync(handle);
  }
}

/** Leaves out hidden folders, links, and other packages, whose marked files are not this package's. */
function filesUnder(folder: string, prefix = ""): string[] {
  if (!existsSync(folder) || !statSync(folder).isDirectory()) return [];
  return readdirSync(folder, { withFileTypes: true })
    .flatMap((entry) => {
      const inner = join(folder, entry.name);
      if (entry.isFile()) return [prefix + entry.name];
      const isSkipped =
        entry.name.startsWith(".") || entry.name === "node_modules" || existsSync(join(inner, "package.json"));
      return entry.isDirectory() && !isSkipped ? filesUnder(inner, `${prefix}${entry.name}/`) : [];
    })
    .sort();
}
