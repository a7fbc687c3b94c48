import { existsSync, mkdirSync, readdirSync, renameSync, rmdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { type Diagnostic, error, startOf } from "../model/diagnostic.js";
import { messageOf } from "../model/wording.js";
import type { OutputFile } from "../render/files.js";

/**
 * Writes and removes files, all or none. Everything is first written beside its place; then the files are swapped by
 * renaming, and swapped back if any step fails.
 */
export function commit(
  folder: string,
  files: readonly OutputFile[],
  removals: readonly string[] = [],
): readonly Diagnostic[] {
  const undo: (() => void)[] = [];
  const beside = (file: string, role: string): string => `${file}.${process.pid}.${role}`;
  const move = (from: string, to: string): void => {
    renameSync(from, to);
    undo.push(() => renameSync(to, from));
  };
  const destinations = files.map(({ path }) => join(folder, path));
  const obsolete = removals.map((path) => join(folder, path));
  let current = folder;
  try {
    for (const { path, content } of files) {
      current = join(folder, path);
      const [staged, created] = [beside(current, "new"), mkdirSync(dirname(current), { recursive: true })];
      if (created) undo.push(() => rmSync(created, { recursive: true }));
      undo.push(() => rmSync(staged, { force: true }));
      writeFileSync(staged, content);
    }
    for (current of [...destinations, ...obsolete]) {
      if (statSync(current, { throwIfNoEntry: false })?.isDirectory()) throw new Error("a folder is in its place");
      if (existsSync(current)) move(current, beside(current, "old"));
    }
    for (current of destinations) move(beside(current, "new"), current);
  } catch (thrown) {
    for (const step of undo.reverse()) step();
    return [
      error("write/failed", `Cannot write this file: ${messageOf(thrown)}. Nothing was changed.`, startOf(current)),
    ];
  }
  for (const file of [...destinations, ...obsolete]) rmSync(beside(file, "old"), { force: true });
  for (const file of obsolete) removeEmptyFolders(dirname(file), folder);
  return [];
}

function removeEmptyFolders(folder: string, root: string): void {
  if (resolve(folder) === resolve(root) || !existsSync(folder) || readdirSync(folder).length > 0) return;
  rmdirSync(folder);
  removeEmptyFolders(dirname(folder), root);
}
