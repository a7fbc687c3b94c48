import { join } from "node:path";
import { digestOfPackage } from "../../runtime/native.js";
import { buildArrayAddon } from "../arrays/addon.js";
import { THIS_MACHINE } from "../build/machine.js";
import { warnOfRefusal } from "../build/native/addon.js";
import { filesOfInstallation, urlOfFolder } from "../build/native/installation.js";
import { MANIFEST_FILE } from "../load/manifest.js";
import { findPackages } from "../load/packages.js";
import type { Target } from "../model/definitions.js";
import { type Diagnostic, Fault, hasErrors, startOf, UsageError } from "../model/diagnostic.js";
import { ANY_MACHINE, chooseTargets, isImplied, type Machine, type TargetList } from "../select/target-list.js";
import type { SkippedTarget } from "../select/target-plan.js";
import { commit } from "../write/commit.js";
import { readLibrary } from "./library.js";

export interface NativeOptions {
  /** A generated package's name or folder. The default is `lanesmith` and `@lanesmith/primitives`, if installed. */
  readonly package?: string | undefined;
  /** The default is `native`. Only C targets count. */
  readonly targets?: TargetList | undefined;
  readonly onProgress?: ((step: string) => void) | undefined;
}

export interface NativePackage {
  readonly folder: string;
  /** Best first. If there is none, nothing was written. */
  readonly targets: readonly string[];
  readonly skipped: readonly SkippedTarget[];
}

export interface NativeResult {
  /** Also if no target could be built: the addon is optional. */
  readonly ok: boolean;
  readonly diagnostics: readonly Diagnostic[];
  readonly packages: readonly NativePackage[];
}

export async function native(options: NativeOptions = {}): Promise<NativeResult> {
  if (!("getBuiltinModule" in process)) throw new UsageError("Addons need Node 20.16 or later.");
  const diagnostics: Diagnostic[] = [];
  const packages: NativePackage[] = [];
  for (const folder of findPackages(options.package)) {
    try {
      packages.push(await install(folder, options, diagnostics));
    } catch (thrown) {
      if (!(thrown instanceof Fault)) throw thrown;
      diagnostics.push(thrown.diagnostic);
    }
  }
  return { ok: !hasErrors(diagnostics), diagnostics, packages };
}

async function install(
  folder: string,
  { targets: list = "native", onProgress }: NativeOptions,
  diagnostics: Diagnostic[],
): Promise<NativePackage> {
  const library = readLibrary(folder, list);
  const inC = library.targets.filter(({ language }) => language === "c");
  const chooseFor = (machine: Machine): readonly Target[] =>
    chooseTargets(list, library.targets, inC.filter(machine.canRun), machine).filter(
      ({ language }) => language === "c",
    );
  const chosen = chooseFor(THIS_MACHINE).filter(THIS_MACHINE.canBuild);
  const skipped = chooseFor(ANY_MACHINE)
    .filter((target) => !chosen.includes(target))
    .map((target) => ({ target: target.name, reason: THIS_MACHINE.obstacle(target) ?? "not asked for" }));
  if (chosen.length === 0) return { folder, targets: [], skipped };

  const implied = chosen.filter((target) => isImplied(target, list));
  const { addon, refused, idle } = await buildArrayAddon(library, { chosen, implied, onProgress });
  skipped.push(...refused, ...idle);
  diagnostics.push(...refused.map((target) => warnOfRefusal(target, startOf(join(folder, MANIFEST_FILE)))));
  const [fault] = addon ? commit(folder, filesOfInstallation(addon, digestOfPackage(urlOfFolder(folder)))) : [];
  if (fault) throw new Fault(fault);
  return { folder, targets: addon?.targets.map(({ name }) => name) ?? [], skipped };
}
