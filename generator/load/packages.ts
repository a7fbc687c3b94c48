import { existsSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { unique } from "../model/collections.js";
import { UsageError } from "../model/diagnostic.js";
import { BUILTIN_PACKAGE } from "../model/paths.js";
import { MANIFEST_FILE } from "./manifest.js";

const USUAL_PACKAGES = ["lanesmith", "@lanesmith/primitives"];

/** The generated package in a folder. `lanesmith` itself has its own in `generated/`. */
function libraryIn(folder: string): string | undefined {
  const found = [folder, join(folder, "generated")].find((one) => existsSync(join(one, MANIFEST_FILE)));
  return found && realpathSync(found);
}

function installed(name: string): string | undefined {
  const folders = createRequire(resolve("package.json")).resolve.paths(name) ?? [];
  return folders.map((folder) => libraryIn(join(folder, name))).find(Boolean);
}

/**
 * The folder of a generated package, given that or its name. With neither: the current folder if it is one, or else
 * those of the usual packages that are installed here, or else the one that this Lanesmith comes with.
 */
export function findPackages(nameOrFolder?: string): readonly string[] {
  if (nameOrFolder !== undefined) {
    const found = libraryIn(nameOrFolder) ?? installed(nameOrFolder);
    if (found) return [found];
    throw new UsageError(`\`${nameOrFolder}\` is neither the folder of a generated package nor an installed one.`);
  }
  if (existsSync(MANIFEST_FILE)) return [realpathSync(".")];
  const usual = unique(USUAL_PACKAGES.flatMap((name) => installed(name) ?? []));
  return usual.length > 0 ? usual : [BUILTIN_PACKAGE];
}
