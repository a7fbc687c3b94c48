import type { Collision } from "../collisions/collision.js";
import { findDuplicates } from "../collisions/duplicates.js";
import { resolveAmbiguous } from "../collisions/overloads.js";
import { expand } from "../expand/instances.js";
import { pinBuiltInCalls } from "../load/built-in-calls.js";
import { load, type Sources } from "../load/folders.js";
import { loadPackage, type Manifest, readManifest } from "../load/manifest.js";
import { giveWayToUsers } from "../load/precedence.js";
import { splitResults } from "../load/several-results.js";
import { mergeTargetAdditions } from "../load/target-additions.js";
import { type Definitions, REFERENCE_TARGET, type Target } from "../model/definitions.js";
import { type Diagnostic, Fault, type Staged } from "../model/diagnostic.js";
import type { Library } from "../model/library.js";
import { BUILTIN_PRIMITIVES } from "../model/paths.js";
import { withResultForms } from "../render/result-forms.js";
import { select } from "../select/select.js";
import { applySlice } from "../select/slice.js";
import { ANY_MACHINE, chooseTargets, type Machine, needsProbes, type TargetList } from "../select/target-list.js";
import { valueAt } from "../validate/issues.js";
import { MISSING_PROBE } from "../validate/targets.js";
import { validate } from "../validate/validate.js";

export interface SourceOptions {
  /** Folders of YAML, whose primitives and targets are added to the built-in ones. */
  readonly dirs?: readonly string[] | undefined;
  /** False leaves out the built-in primitives, and the built-in targets too if the folders define `reference`. */
  readonly builtin?: boolean | undefined;
}

export function loadSources(options: SourceOptions): Staged<Sources> {
  const loaded = loadFolders(options);
  const named = giveWayToUsers(loaded.value);
  const split = splitResults(mergeTargetAdditions(named.value));
  return {
    value: pinBuiltInCalls(split.value),
    diagnostics: [loaded, named, split].flatMap(({ diagnostics }) => diagnostics),
  };
}

function loadFolders({ dirs = [], builtin = true }: SourceOptions): Staged<Sources> {
  if (builtin) return load([BUILTIN_PRIMITIVES, ...dirs]);
  const own = load(dirs);
  const hasReference = own.value.documents.some(({ data }) => valueAt(data, ["target"]) === REFERENCE_TARGET);
  return hasReference ? own : load([`${BUILTIN_PRIMITIVES}/targets`, ...dirs]);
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

/** The library that a generated package was made from. */
export function readLibrary(packageFolder: string): Library {
  const manifest = readManifest(packageFolder);
  const sources = loadPackage(packageFolder, manifest);
  const content = JSON.stringify([packageFolder, manifest, sources.algorithms.map(({ source }) => source.text)]);
  if (lastRead?.content !== content) lastRead = { content, library: composePackage(manifest, sources) };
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
