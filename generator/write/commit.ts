import {
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { type Diagnostic, error, startOf } from "../model/diagnostic.js";
import { messageOf } from "../model/wording.js";
import type { OutputFile } from "../render/files.js";

const STAGING = /^\.lanesmith-(\d+)-\w{6}$/;
/** A process's number may have gone to another since. No write takes this long. */
const ABANDONED_AFTER_MS = 600_000;

/**
 * Writes and removes files, all or none. Everything is first written to a staging folder; then the files are swapped by
 * renaming, and swapped back if any step fails. If the process is killed, each file is whole or absent.
 */
export function commit(
  folder: string,
  files: readonly OutputFile[],
  removals: readonly string[] = [],
): readonly Diagnostic[] {
  const undo: (() => void)[] = [];
  const move = (from: string, to: string): void => {
    renameSync(from, to);
    undo.push(() => renameSync(to, from));
  };
  const makeFolder = (path: string): void => {
    const created = mkdirSync(path, { recursive: true });
    if (created) undo.push(() => rmSync(created, { recursive: true }));
  };
  const destinations = files.map(({ path }) => join(folder, path));
  const obsolete = removals.map((path) => join(folder, path));
  let current = folder;
  try {
    if (existsSync(folder) && !statSync(folder).isDirectory()) throw new Error("a folder is needed in its place");
    removeAbandonedStaging(folder);
    if (files.length + removals.length === 0) return [];
    makeFolder(folder);
    for (current of [...destinations, ...obsolete]) checkPlace(current, folder);
    const staging = mkdtempSync(join(folder, `.lanesmith-${process.pid}-`));
    undo.push(() => rmSync(staging, { recursive: true }));
    for (const [position, { path, content }] of files.entries()) {
      current = join(folder, path);
      writeFileSync(join(staging, `new${position}`), content);
    }
    for (const [position, file] of [...destinations, ...obsolete].entries()) {
      current = file;
      if (lstatSync(file, { throwIfNoEntry: false })) move(file, join(staging, `old${position}`));
      if (position >= files.length) continue;
      makeFolder(dirname(file));
      move(join(staging, `new${position}`), file);
    }
    undo.length = 0;
    rmSync(staging, { recursive: true });
  } catch (thrown) {
    for (const step of undo.reverse()) step();
    return [
      error("write/failed", `Cannot write this file: ${messageOf(thrown)}. Nothing was changed.`, startOf(current)),
    ];
  }
  for (const file of obsolete) removeEmptyFolders(dirname(file), folder);
  return [];
}

function checkPlace(file: string, folder: string): void {
  let ancestor = dirname(file);
  while (!existsSync(ancestor)) ancestor = dirname(ancestor);
  const path = relative(realpathSync(folder), realpathSync(ancestor));
  if (path.split(sep)[0] === ".." || isAbsolute(path)) throw new Error(`its path leads out of ${folder}`);
  if (lstatSync(file, { throwIfNoEntry: false })?.isDirectory()) throw new Error("a folder is in its place");
}

/** Removes what runs that were killed have left. */
export function removeAbandonedStaging(folder: string): void {
  for (const name of existsSync(folder) ? readdirSync(folder) : []) {
    const owner = STAGING.exec(name)?.[1];
    const made = owner && lstatSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs;
    if (!made || (isRunning(Number(owner)) && Date.now() - made < ABANDONED_AFTER_MS)) continue;
    rmSync(join(folder, name), { recursive: true, force: true });
  }
}

function isRunning(pid: number): boolean {
  try {
    // Signal 0 only asks whether the process exists.
    return process.kill(pid, 0);
  } catch (thrown) {
    return thrown instanceof Error && "code" in thrown && thrown.code === "EPERM";
  }
}

function removeEmptyFolders(folder: string, root: string): void {
  if (resolve(folder) === resolve(root) || !existsSync(folder) || readdirSync(folder).length > 0) return;
  rmdirSync(folder);
  removeEmptyFolders(dirname(folder), root);
}
