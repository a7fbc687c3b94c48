import { closeSync, existsSync, lstatSync, openSync, readdirSync, readFileSync, readSync, statSync } from "node:fs";
import { join } from "node:path";
import { MANIFEST_FILE, readManifest } from "../load/manifest.js";
import { attempt, type Diagnostic, error, startOf } from "../model/diagnostic.js";
import { MARKERS, type Product } from "../model/markers.js";
import type { OutputFile } from "../render/files.js";

/** How a folder differs from the files that belong in it. Paths are relative to the folder. */
export interface Drift {
  readonly changed: readonly string[];
  readonly missing: readonly string[];
  /** Generated once, and not generated now. */
  readonly orphaned: readonly string[];
  /** In the place of a generated file, but someone else's. */
  readonly foreign: readonly string[];
}

/** The subfolders that each product writes to. A marked file in any other is someone's copy. */
const SUBFOLDERS: Readonly<Record<Product, readonly string[]>> = {
  package: ["dist", "include", "src", "wat"],
  site: [],
};

export function findDrift(folder: string, files: readonly OutputFile[], product: Product): Drift {
  const owned = ownedFiles(folder, product);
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
    orphaned: owned.filter((path) => !wanted.has(path) && isMarked(join(folder, path), product)),
  };
}

/** The refusal to replace the files of `Drift.foreign`. */
export function refuseForeign(folder: string, foreign: readonly string[]): readonly Diagnostic[] {
  const message =
    "Lanesmith did not write this, and will not replace it. Move it, or choose another folder with `--out`.";
  return foreign.map((path) => error("write/foreign", message, startOf(join(folder, path))));
}

/** The product's files in a folder. A package lists its source, which is still its own after an edit of the marker. */
export function ownedFiles(folder: string, product: Product): readonly string[] {
  const hasManifest = product === "package" && existsSync(join(folder, MANIFEST_FILE));
  const recorded = new Set(hasManifest ? attempt([], () => readManifest(folder).files) : undefined);
  return filesUnder(folder, SUBFOLDERS[product]).filter(
    (path) => recorded.has(path) || isMarked(join(folder, path), product),
  );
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
  if (bytes.equals(Buffer.from(content))) return true;
  return bytes.includes("\r\n") && bytes.toString().replaceAll("\r\n", "\n") === content;
}

const COMMENT_START = /^\ufeff?(\{\s*"\/\/": "|\/\/ |;; |\/\* |<!-- )/;

function isMarked(file: string, product: Product): boolean {
  const head = Buffer.alloc(64);
  const handle = openSync(file, "r");
  try {
    const text = head.toString("utf8", 0, readSync(handle, head));
    const start = COMMENT_START.exec(text)?.[0].length;
    return start !== undefined && text.startsWith(MARKERS[product], start);
  } finally {
    closeSync(handle);
  }
}

/** Looks in only the named subfolders, if any are named. Leaves out hidden folders, links, and other packages. */
function filesUnder(folder: string, subfolders?: readonly string[]): string[] {
  if (!existsSync(folder) || !statSync(folder).isDirectory()) return [];
  return readdirSync(folder, { withFileTypes: true })
    .flatMap((entry) => {
      const { name } = entry;
      if (entry.isFile()) return [name];
      if (!entry.isDirectory() || (subfolders && !subfolders.includes(name))) return [];
      const isSkipped =
        name.startsWith(".") || name === "node_modules" || existsSync(join(folder, name, "package.json"));
      return isSkipped ? [] : filesUnder(join(folder, name)).map((path) => `${name}/${path}`);
    })
    .sort();
}
