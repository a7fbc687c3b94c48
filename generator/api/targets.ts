import { THIS_MACHINE } from "../build/machine.js";
import { inspectInstallation, type NativeArrays } from "../build/native/installation.js";
import { findPackages } from "../load/packages.js";
import { targetsOnRequest } from "../load/ports.js";
import { BASE_OF_C, type Language, REFERENCE_TARGET, type Target } from "../model/definitions.js";
import { attempt, type Diagnostic, hasErrors } from "../model/diagnostic.js";
import { withOptionalFeatures } from "../model/optional-features.js";
import { isBuiltIn } from "../model/paths.js";
import { oneLine } from "../print/text.js";
import { flagsToRun } from "../verify/engine-flags.js";
import type { SourceOptions } from "./library.js";
import { openLibrary, readDefinitions } from "./open.js";

export interface TargetInfo {
  readonly name: string;
  readonly summary: string;
  readonly language: Language;
  readonly bits: number | "lane";
  readonly extends: string | null;
  /** Whether it is used only where a list of targets has its name. */
  readonly onRequest: boolean;
  /** Whether this machine has the tools to build for it. */
  readonly builds: boolean;
  /** Whether it builds, and this process would pass its probe. */
  readonly runs: boolean;
  /** Why it does not run. */
  readonly reason: string | null;
  /** The features that can be added to it, as in `avx512+vbmi2`. */
  readonly optional: readonly { readonly name: string; readonly runs: boolean }[];
}

export interface TargetsResult {
  readonly ok: boolean;
  readonly diagnostics: readonly Diagnostic[];
  /** From the lowest rank. */
  readonly targets: readonly TargetInfo[];
  /** The one that dispatch would pick here, from a build for all that run. */
  readonly best: string | null;
  /** For each package that `lanesmith native` would compile here. */
  readonly arrays: readonly NativeArrays[];
}

export async function targets(options: SourceOptions = {}): Promise<TargetsResult> {
  const opened = openLibrary(options);
  const diagnostics = [...opened.diagnostics];
  const usual = opened.value?.targets ?? [];
  const listed = [...usual, ...portsBeside(usual)].sort((a, b) => a.rank - b.rank);
  const found = listed.flatMap((target) => attempt(diagnostics, () => describe(target, !usual.includes(target))) ?? []);
  const best = found.findLast(({ name, runs, onRequest }) => runs && !onRequest && name !== REFERENCE_TARGET);
  const arrays = findPackages().map(inspectInstallation);
  return { ok: !hasErrors(diagnostics), diagnostics, targets: found, best: best?.name ?? null, arrays };
}

/** Only their targets are read, since a user's primitives need have no body for them. */
function portsBeside(usual: readonly Target[]): readonly Target[] {
  if (!usual.some(({ location }) => isBuiltIn(location))) return [];
  const names = targetsOnRequest().filter((name) => !usual.some((target) => target.name === name));
  const { targets } = readDefinitions({ builtin: false, targets: names }).value.definitions;
  return targets.filter(({ name }) => names.includes(name));
}

function describe(target: Target, onRequest: boolean): TargetInfo {
  const { name, summary, language, bits, lineage } = target;
  const obstacle = THIS_MACHINE.obstacle(target);
  const flags = obstacle && language === "wat" ? flagsToRun(target) : undefined;
  return {
    name,
    summary: oneLine(summary),
    language,
    bits,
    extends: lineage.slice(1).find((parent) => parent !== BASE_OF_C) ?? null,
    onRequest,
    builds: THIS_MACHINE.canBuild(target),
    runs: obstacle === undefined,
    reason: flags?.length ? `Node ${process.versions.node} runs it only with ${flags.join(" ")}` : (obstacle ?? null),
    optional: Array.from(target.optional.keys(), (feature) => ({
      name: feature,
      runs: obstacle === undefined && THIS_MACHINE.canRun(withOptionalFeatures(target, [feature])),
    })),
  };
}
