import { accessSync, constants, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import { cacheFolder } from "./cache.js";

/** A new folder from which programs can be run, if there is any such place: hardened systems mount /tmp `noexec`. */
export function temporaryFolder(purpose: string): string {
  const name = `lanesmith-${purpose}-`;
  const cache = cacheFolder();
  const others = [...(cache === undefined ? [] : [cache]), process.cwd(), homedir()];
  // Elsewhere the folder is hidden, so that no watcher or glob takes its files for the user's.
  for (const [parent, prefix] of [[tmpdir(), name] as const, ...others.map((one) => [one, `.${name}`] as const)]) {
    const folder = runnableFolderIn(parent, prefix);
    if (folder !== undefined) return folder;
  }
  return mkdtempSync(join(tmpdir(), name));
}

function runnableFolderIn(parent: string, prefix: string): string | undefined {
  let folder: string | undefined;
  try {
    mkdirSync(parent, { recursive: true });
    folder = mkdtempSync(join(parent, prefix));
    const trial = join(folder, "trial");
    writeFileSync(trial, "", { mode: 0o700 });
    accessSync(trial, constants.X_OK);
    rmSync(trial);
    return folder;
  } catch {
    if (folder !== undefined) rmSync(folder, { recursive: true, force: true });
    return undefined;
  }
}
