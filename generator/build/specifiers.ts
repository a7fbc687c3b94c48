import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve } from "node:path";
import { type Diagnostic, startOf } from "../model/diagnostic.js";
import { type LibraryImport, resolveImport } from "./program.js";

/**
 * How a module at `output` imports an entry of the library: by the name that the source used, where that leads to the
 * same package from there, and else by path.
 */
export function specifierFrom(output: string, { specifier, folder }: LibraryImport, entry: string): string {
  const [importer, home] = [realPathOf(resolve(output)), realpathSync(folder)];
  const named = specifier.replace(/simd(?=(\.js)?$)/, entry);
  const found = isAbsolute(named) ? undefined : resolveImport(named, importer);
  if (found && basename(found).startsWith(`${entry}.`) && realpathSync(dirname(dirname(found))) === home) return named;
  const path = relative(dirname(importer), join(home, "dist", `${entry}.js`)).replaceAll("\\", "/");
  return path.startsWith("../") ? path : `./${path}`;
}

/** Node reads a specifier as a URL, and bundlers read it as a path. With these characters, no spelling suits both. */
export function checkSpecifier(specifier: string, file: string): readonly Diagnostic[] {
  const character = specifier.startsWith(".") ? /[#%?]/.exec(specifier)?.[0] : undefined;
  if (character === undefined) return [];
  const message =
    `The module imports \`${specifier}\`, which Node will not find, because of the \`${character}\`. ` +
    "Choose an `--out` from which the library can be imported by name, or rename that folder.";
  return [{ severity: "warning", code: "build/specifier", message, locations: [startOf(file)] }];
}

/** Node resolves imports from where a file really is. The file and its folder may not exist yet. */
function realPathOf(path: string): string {
  return existsSync(path) ? realpathSync(path) : join(realPathOf(dirname(path)), basename(path));
}
