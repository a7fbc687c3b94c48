import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { INSTALLATION_FILE, type Installation, readInstallation } from "../../../runtime/native.js";
import type { OutputFile } from "../../render/files.js";
import type { Addon } from "./addon.js";

/** Whether a package's array functions run on a C target. */
export interface NativeArrays {
  readonly folder: string;
  /** The best that they use. */
  readonly target: string | null;
  /** Why they use none. */
  readonly reason: string | null;
}

export function urlOfFolder(folder: string): string {
  return pathToFileURL(join(folder, "/")).href;
}

/** What the runtime looks for. `library` is the digest of the library that the addon is for. */
export function filesOfInstallation({ spec, binary, targets }: Addon, library: string): readonly OutputFile[] {
  const installation: Installation = { addon: spec, targets: targets.map(({ name }) => name), library };
  return [
    { path: INSTALLATION_FILE.replace(/json$/, "node"), content: binary },
    { path: INSTALLATION_FILE, content: `${JSON.stringify(installation, undefined, 2)}\n` },
  ];
}

/** Asks with the runtime's own loader, so the answer is the one that a program gets. */
export function inspectInstallation(folder: string): NativeArrays {
  const { targets, trouble } = readInstallation(urlOfFolder(folder));
  const obstacles = targets.map(({ name, addon }) => ({ name, why: addon?.obstacle(name) }));
  const best = obstacles.find(({ why }) => why === undefined);
  if (best) return { folder, target: best.name, reason: null };
  return { folder, target: null, reason: trouble ?? obstacles[0]?.why ?? "No addon is built. Run `lanesmith native`." };
}
