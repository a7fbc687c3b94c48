import { realpathSync } from "node:fs";
import type { Collision } from "../collisions/collision.js";
import { findDuplicates } from "../collisions/duplicates.js";
import { resolveAmbiguous } from "../collisions/overloads.js";
import { expand } from "../expand/instances.js";
import { separateAlgorithms } from "../load/algorithm-names.js";
import { withKnownToolchains } from "../load/architectures.js";
import { pinBuiltInCalls } from "../load/built-in-calls.js";
import { preferUsersFeatures } from "../load/feature-definitions.js";
import { load, type Sources } from "../load/folders.js";
import { loadPackage, type Manifest, readManifest } from "../load/manifest.js";
import { completeOlder, warnOfOlder } from "../load/older-algorithms.js";
import { targetsOnRequest, withPorts } from "../load/ports.js";
import { giveWayToUsers } from "../load/precedence.js";
import { splitResults } from "../load/several-results.js";
import { mergeTargetAdditions } from "../load/target-additions.js";
import { type Definitions, REFERENCE_TARGET, type Target } from "../model/definitions.js";
import { type Diagnostic, Fault, type Staged } from "../model/diagnostic.js";
import type { Library } from "../model/library.js";
import { BUILTIN_PACKAGE, BUILTIN_PRIMITIVES } from "../model/paths.js";
import { withResultForms } from "../render/result-forms.js";
import { select } from "../select/select.js";
import { applySlice } from "../select/slice.js";
import {
  ANY_MACHINE,
  chooseTargets,
  type Machine,
  namedIn,
  needsProbes,
  type TargetList,
} from "../select/target-list.js";
import { valueAt } from "../validate/issues.js";
import { MISSING_PROBE } from "../validate/targets.js";
import { validate } from "../validate/validate.js";

export interface SourceOptions {
  /** Folders of YAML, whose primitives and targets are added to the built-in ones. */
  readonly dirs?: readonly string[] | undefined;
  /** False leaves out the built-in primitives, and the built-in targets too if the folders define `reference`. */
  readonly builtin?: boolean | undefined;
}

/** Options with the list of targets, which decides the ports that are read. */
export type SourcesForTargets = SourceOptions & { readonly targets?: TargetList | undefined };

export function loadSources(options: SourcesForTargets): Staged<Sources> {
  const loaded = loadFolders(options);
  const named = giveWayToUsers(separateAlgorithms(withKnownToolchains(completeOlder(loaded.value))));
  const split = splitResults(mergeTargetAdditions(named.value));
  return {
    value: pinBuiltInCalls(preferUsersFeatures(split.value)),
    diagnostics: [...loaded.diagnostics, ...warnOfOlder(loaded.value), ...named.diagnostics, ...split.diagnostics],
  };
}

function loadFolders({ dirs = [], builtin = true, targets }: SourcesForTargets): Staged<Sources> {
  const own = builtin ? undefined : load(dirs);
  if (own?.value.documents.some(({ data }) => valueAt(data, ["target"]) === REFERENCE_TARGET)) return own;
  const usual = load([builtin ? BUILTIN_PRIMITIVES : `${BUILTIN_PRIMITIVES}/targets`, ...dirs]);
  const { value, diagnostics } = withPorts(usual.value, namedIn(targets), builtin ? "whole" : "targets");
  return { value, diagnostics: [...usual.diagnostics, ...diagnostics] };
}

export interface Composed {
  readonly library: Library;
  readonly collisions: readonly Collision[];
  readonly diagnostics: readonly Diagnostic[];
}

/** The stages from validated definitions to a library for some of their targets. */
export function composeLibrary(given: Definitions, targets: readonly Target[]): Composed {
  const { value: definitions, diagnostics: ofForms } = withResultForms(given);
  const instances = expand(definitions.primitives);
  const selection = select(targets, instances);
  const duplicates = findDuplicates(definitions, instances);
  const { names, ...ambiguous } = resolveAmbiguous(instances);
  return {
    library: { ...definitions, targets, instances, selection: selection.value, names },
    collisions: [...duplicates.collisions, ...ambiguous.collisions],
    diagnostics: [...ofForms, ...selection.diagnostics, ...duplicates.diagnostics, ...ambiguous.diagnostics],
  };
}

/** A watcher or a bundler reads the same package for every file and every change. */
let lastRead: { readonly content: string; readonly library: Library } | undefined;

/**
 * The library that a generated package was made from. Lanesmith's own also gets the ports that `list` names: only there
 * are the primitives sure to be those that the ports were written for.
 */
export function readLibrary(packageFolder: string, list?: TargetList): Library {
  const manifest = readManifest(packageFolder);
  const sources = loadPackage(packageFolder, manifest);
  const requested = realpathSync(packageFolder) === BUILTIN_PACKAGE ? namedIn(list) : [];
  const added = requested.filter((name) => !manifest.targets.includes(name) && targetsOnRequest().includes(name));
  const texts = sources.algorithms.map(({ source }) => source.text);
  const content = JSON.stringify([packageFolder, manifest, added, texts]);
  if (lastRead?.content !== content) {
    const whole = withKnownToolchains(added.length > 0 ? withPorts(sources, added, "whole").value : sources);
    lastRead = { content, library: composePackage({ ...manifest, targets: [...manifest.targets, ...added] }, whole) };
  }
  return lastRead.library;
}

function composePackage(manifest: Manifest, sources: Sources): Library {
  const { value, diagnostics } = validate(sources);
  const targets = value.definitions.targets.filter(({ name }) => manifest.targets.includes(name));
  const composed = composeLibrary(applySlice(value.definitions, manifest.slice), targets);
  // Older packages were not asked for probes.
  const fault = [...diagnostics, ...composed.diagnostics].find(
    ({ severity, code }) => severity === "error" && code !== MISSING_PROBE,
  );
  if (fault) throw new Fault(fault);
  return composed.library;
}

/**
 * A library's source can be written for any target on any machine, so only `native` asks about this one. Probing needs
 * Binaryen, which is slow to load.
 */
async function machineFor(list: TargetList | undefined): Promise<Machine> {
  return needsProbes(list)
    ? { ...(await import("../build/machine.js")).THIS_MACHINE, canBuild: ANY_MACHINE.canBuild }
    : ANY_MACHINE;
}

export async function resolveTargets(
  list: TargetList | undefined,
  known: readonly Target[],
  defaults: readonly Target[],
): Promise<readonly Target[]> {
  return chooseTargets(list, known, defaults, await machineFor(list));
}
