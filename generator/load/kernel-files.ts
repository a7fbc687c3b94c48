import { existsSync } from "node:fs";
import { basename, dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { globSync, isDynamicPattern } from "tinyglobby";
import { groupBy, sortBy, uniqueBy } from "../model/collections.js";
import { type Diagnostic, error, type Staged, startOf, UsageError } from "../model/diagnostic.js";
import { quoted } from "../model/wording.js";

export interface KernelFile {
  readonly file: string;
  /** Where its outputs go in the output folder, without an extension. */
  readonly stem: string;
}

export function isKernelFile(file: string): boolean {
  return /(?<!\.d)\.m?ts$/.test(file);
}

/** A file that exists is meant literally, even if it is called `[id].ts`. */
function isGlob(argument: string): boolean {
  return !existsSync(argument) && isDynamicPattern(argument.replaceAll(sep, "/"));
}

/** The folders in which a new file could match one of the globs. */
export function globRoots(patterns: readonly string[]): readonly string[] {
  const rootOf = (path: string): string => (isGlob(path) ? rootOf(dirname(path)) : path);
  return patterns.filter((pattern) => isGlob(pattern) && !pattern.startsWith("!")).map(rootOf);
}

/** Files and globs, for the shells that do not expand them. A glob that starts with `!` narrows the other globs. */
export function findKernelFiles(patterns: readonly string[]): Staged<readonly KernelFile[]> {
  const diagnostics: Diagnostic[] = [];
  const isExclusion = (pattern: string): boolean => pattern.startsWith("!") && !existsSync(pattern);
  const ignore = ["**/node_modules/**", ...patterns.filter(isExclusion).map((pattern) => pattern.slice(1))];
  const expand = (pattern: string): readonly string[] => {
    if (!isGlob(pattern)) {
      if (isKernelFile(pattern)) return [pattern];
      throw new UsageError(`\`${pattern}\` is not a kernel file: those end in \`.ts\`.`);
    }
    const options = { ignore, absolute: isAbsolute(pattern), expandDirectories: false };
    const matches = globSync(pattern.replaceAll(sep, "/"), options).filter(isKernelFile);
    if (matches.length === 0) diagnostics.push(error("load/no-match", "No kernel file matches.", startOf(pattern)));
    return sortBy(matches, (match) => match);
  };
  const wanted = patterns.filter((pattern) => !isExclusion(pattern));
  if (wanted.length === 0) throw new UsageError("Name a kernel file to build.");
  const files = uniqueBy(wanted.flatMap(expand), (file) => resolve(file));
  return { value: nameOutputs(files), diagnostics };
}

/** Outputs lie side by side. Files of one name keep as much of their folders as tells them apart. */
function nameOutputs(files: readonly string[]): readonly KernelFile[] {
  const withoutExtension = (path: string): string => path.replace(/\.m?ts$/, "");
  const keyOf = (file: string): string => withoutExtension(basename(file)).toLowerCase();
  const namesakes = groupBy(files, keyOf);
  const named = files.map((file) => {
    const root = commonFolder(namesakes.get(keyOf(file)) ?? [], dirname(resolve(file)));
    return { file, stem: withoutExtension(relative(root, file)).replaceAll(sep, "/") };
  });
  for (const same of groupBy(named, ({ stem }) => stem.toLowerCase()).values()) {
    const names = quoted(same.map(({ file }) => file));
    if (same.length > 1) throw new UsageError(`${names} would be written to the same file. Rename one.`);
  }
  return named;
}

function commonFolder(files: readonly string[], folder: string): string {
  const holdsAll = files.every((file) => !relative(folder, file).startsWith(`..${sep}`));
  return holdsAll ? folder : commonFolder(files, dirname(folder));
}
