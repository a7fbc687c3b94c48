import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { INSTALLATION_FILE, readInstallation } from "../../../runtime/native.js";
import { messageOf } from "../../model/wording.js";

/** Whether a package's array functions run on a C target. */
export interface NativeArrays {
  readonly folder: string;
  /** The one that they use. */
  readonly target: string | null;
  /** Why they use none. */
  readonly reason: string | null;
}

export function urlOfFolder(folder: string): string {
  return pathToFileURL(join(folder, "/")).href;
}

/** Asks with the runtime's own loader, so the answer is the one that a program gets. */
export function inspectInstallation(folder: string): NativeArrays {
  try {
    const obstacles = readInstallation(urlOfFolder(folder)).map(({ name, addon }) => ({
      name,
      why: addon?.obstacle(name),
    }));
    const best = obstacles.find(({ why }) => why === undefined);
    if (best) return { folder, target: best.name, reason: null };
    return { folder, target: null, reason: obstacles[0]?.why ?? "No addon is built. Run `lanesmith native`." };
  } catch (thrown) {
    return { folder, target: null, reason: `${INSTALLATION_FILE} cannot be used: ${messageOf(thrown)}` };
  }
}
