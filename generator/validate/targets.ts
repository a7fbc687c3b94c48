import { sortBy } from "../model/collections.js";
import { type ByType, REFERENCE_TARGET, type Target, type ToolchainNames } from "../model/definitions.js";
import { ELEMENT_TYPES, type ElementType, typesOf } from "../model/element-types.js";
import { RESERVED_VARIABLES } from "../model/reserved-words.js";
import type { Snippet } from "../model/snippet.js";
import { didYouMean, listOf, quoted } from "../model/wording.js";
import type { Cursor } from "./cursor.js";
import type { ByTypeData, TargetData } from "./schema.js";

export interface TargetEntry {
  readonly data: TargetData;
  readonly cursor: Cursor;
}

/** Words of `--targets`, and subpaths of the package, which a TypeScript target's own subpath would hide. */
const RESERVED = ["min", "max", "native", "none", "simd", "array", "runtime", "algorithms"];

export const MISSING_PROBE = "target/probe";

const ONLY_FOR_C = ["architecture", "toolchain", "constraints", "predicates", "includes", "optional"] as const;

/** Fills in what each target inherits. Those that cannot be completed are reported and left out. */
export function readTargets(entries: readonly TargetEntry[]): readonly Target[] {
  const resolved = new Map<TargetEntry, Target | undefined>();
  const resolve = (entry: TargetEntry, descendants: readonly TargetEntry[]): Target | undefined => {
    if (!resolved.has(entry)) {
      const { value, faults } = entry.cursor.watch(() => resolveAnew(entry, descendants));
      resolved.set(entry, faults.length > 0 ? undefined : value);
    }
    return resolved.get(entry);
  };
  const resolveAnew = (entry: TargetEntry, descendants: readonly TargetEntry[]): Target | undefined => {
    const { data, cursor } = entry;
    if (data.extends === undefined) return readTarget(entry, undefined);
    const parentEntry = entries.find((other) => other.data.target === data.extends);
    const chain = [...descendants, entry];
    if (!parentEntry) {
      const known = entries.map((other) => other.data.target).sort();
      const hint = didYouMean(data.extends, known) || ` The targets are ${quoted(known)}.`;
      cursor.at("extends").report("target/unknown", `Unknown target \`${data.extends}\`.${hint}`);
    } else if (data.extends === REFERENCE_TARGET) {
      const message = `\`${REFERENCE_TARGET}\` is the meaning of the primitives, and no target extends it. For a target in TypeScript, extend \`scalar\`. For another width, use \`atWidth\` or \`lanesmith test --bits\`.`;
      cursor.at("extends").report("target/language", message);
    } else if (chain.includes(parentEntry)) {
      const cycle = [...chain.slice(chain.indexOf(parentEntry)), parentEntry].map((link) => link.data.target);
      cursor.at("extends").report("target/cycle", `Targets extend each other: ${cycle.join(" → ")}. Break the cycle.`);
    } else {
      const parent = resolve(parentEntry, chain);
      return parent && readTarget(entry, parent);
    }
    return undefined;
  };
  const byName = sortBy(entries, (entry) => entry.data.target);
  return byName
    .flatMap((entry) => {
      const target = resolve(entry, []);
      if (target?.language === "c" && !entry.data.abstract) checkProbe(entry, entries);
      return target && !entry.data.abstract ? [target] : [];
    })
    .sort((a, b) => a.rank - b.rank);
}

/** GCC's flags for instructions begin with `-m`. These few of them enable none. */
const ENABLES_INSTRUCTIONS = /^-m(?!no-|tune=|prefer-|fpmath=|cmodel=|64$)/;

/** A target that is probed only as the one that it extends would be chosen where its own instructions crash. */
function checkProbe({ data, cursor }: TargetEntry, entries: readonly TargetEntry[]): void {
  const unprobed = ({ probe, features = [], extends: name }: TargetData): readonly string[] => {
    const parent = entries.find((other) => other.data.target === name)?.data;
    return probe === undefined ? [...(parent?.abstract ? unprobed(parent) : []), ...features] : [];
  };
  const flags = unprobed(data).filter((flag) => ENABLES_INSTRUCTIONS.test(flag));
  if (flags.length === 0) return;
  const message =
    `A processor without ${quoted(flags, "or")} would crash on this target. Add a \`probe\`: a C expression that is true ` +
    'only where it runs, such as `__builtin_cpu_supports("avx2")`. If it runs everywhere, write `probe: "true"`.';
  cursor.at("features").reportKey(MISSING_PROBE, message);
}

function readTarget({ data, cursor }: TargetEntry, parent: Target | undefined): Target | undefined {
  if (RESERVED.includes(data.target)) {
    cursor.at("target").report("target/reserved-word", `\`${data.target}\` is a reserved word. Choose another name.`);
  }
  const language = data.language ?? parent?.language;
  const bits = data.bits ?? parent?.bits;
  if (!language || !bits) {
    cursor.report("target/incomplete", `A target that extends no other needs ${quoted(["language", "bits"])}.`);
    return undefined;
  }
  if (parent && language !== parent.language) {
    cursor
      .at("language")
      .report("target/language", `\`${parent.name}\` is in ${parent.language}, so this must be too.`);
    return undefined;
  }
  for (const key of ONLY_FOR_C.filter((name) => language !== "c" && data[name] !== undefined)) {
    cursor.at(key).reportKey("target/language", `\`${key}\` is for targets in C, and this one is in ${language}.`);
  }
  // In C, the representation may follow the width through a variable.
  if (parent && language !== "c" && bits !== parent.bits && data.representation?.register === undefined) {
    const message = `A register of \`${parent.name}\` has \`bits: ${parent.bits}\`. Remove this, or give \`representation.register\` and the definitions for the other width.`;
    cursor.at("bits").report("target/width", message);
  }

  const representationOf = (role: keyof Target["representation"]): ByType => {
    const at = cursor.at("representation", role);
    const byType = readByType(data.representation?.[role], parent?.representation[role], at);
    const missing = ELEMENT_TYPES.filter((type) => !byType.has(type));
    if (missing.length > 0 && !data.abstract)
      at.report("target/incomplete", `\`representation.${role}\` lacks ${listOf(missing)}.`);
    return byType;
  };
  const variables = new Map(parent?.variables);
  for (const [name, value] of Object.entries(data.variables ?? {})) {
    if (RESERVED_VARIABLES.has(name)) {
      const message = `Every body has \`{{${name}}}\` already. Give the variable another name.`;
      cursor.at("variables", name).reportKey("target/reserved-word", message);
    }
    variables.set(name, readByType(value, variables.get(name), cursor.at("variables", name)));
  }
  return {
    name: data.target,
    summary: data.summary.trim(),
    file: cursor.document.label,
    language,
    lineage: [data.target, ...(parent?.lineage ?? [])],
    rank: data.rank ?? (parent ? parent.rank + 1 : 0),
    bits,
    representation: {
      register: representationOf("register"),
      mask: representationOf("mask"),
      imask: representationOf("imask"),
    },
    variables,
    helpers: new Map([...(parent?.helpers ?? []), ...Object.entries(data.helpers ?? {})]),
    features: [...(parent?.features ?? []), ...(data.features ?? [])],
    probe: data.probe === undefined ? parent?.probe : withInherited(cursor.at("probe").snippet(data.probe), parent),
    architecture: data.architecture ?? parent?.architecture,
    toolchain: readToolchain(data, parent, cursor),
    constraints: { ...parent?.constraints, ...data.constraints },
    hasPredicates: data.predicates ?? parent?.hasPredicates ?? false,
    includes: [...(parent?.includes ?? []), ...(data.includes ?? [])],
    optional: new Map([...(parent?.optional ?? []), ...Object.entries(data.optional ?? {})]),
    location: cursor.location,
  };
}

function readToolchain(data: TargetData, parent: Target | undefined, cursor: Cursor): ToolchainNames | undefined {
  const { architecture: name = parent?.architecture, toolchain } = data;
  if (name === undefined) {
    if (toolchain) cursor.at("toolchain").reportKey("target/incomplete", "`toolchain` needs an `architecture`.");
    return undefined;
  }
  const usual = { macro: `__${name}__`, triple: `${name}-linux-gnu`, node: name, emulator: `qemu-${name}` };
  return { ...usual, ...(name === parent?.architecture && parent.toolchain), ...toolchain };
}

/** Where several keys cover a type, the one that covers the fewest types gives its value. */
function readByType(data: ByTypeData | undefined, inherited: ByType | undefined, cursor: Cursor): ByType {
  const values = new Map<ElementType, Snippet>(inherited);
  if (data === undefined) return values;
  const entries = Object.entries(typeof data === "object" ? data : { all: data })
    .map(([word, value]) => ({ word, types: typesOf(word), snippet: cursor.at(word).snippet(String(value)) }))
    .sort((a, b) => b.types.length - a.types.length);
  for (const { types, snippet } of entries) {
    for (const type of types) values.set(type, snippet);
  }
  return values;
}

/** A C target is compiled with its parent's flags too, so it runs only where both probes pass. */
function withInherited(probe: Snippet, parent: Target | undefined): Snippet {
  if (parent?.language !== "c" || !parent.probe) return probe;
  return { text: `(${parent.probe.text.trim()}) && (${probe.text.trim()})`, locate: () => probe.locate(0) };
}
