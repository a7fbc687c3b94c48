import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { Staged } from "../model/diagnostic.js";
import { PORTS } from "../model/paths.js";
import type { SourceDocument } from "./document.js";
import { fieldsOf } from "./entries.js";
import { load, type Sources } from "./folders.js";
import { definedTargets } from "./target-additions.js";

/** A folder of built-in targets and their definitions, which is read only where one of those targets is named. */
interface Port {
  readonly name: string;
  readonly targets: readonly { readonly name: string; readonly isAbstract: boolean }[];
}

const TARGETS_FILE = "targets.yaml";

function listPorts(): readonly Port[] {
  const folders = readdirSync(PORTS, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  return folders.map(({ name }) => ({
    name,
    targets: load([join(PORTS, name, TARGETS_FILE)]).value.documents.map(({ data }) => ({
      name: String(fieldsOf(data).target),
      isAbstract: fieldsOf(data).abstract === true,
    })),
  }));
}

/** The targets that a library has only if it is asked for them. */
export function targetsOnRequest(): readonly string[] {
  return listPorts().flatMap(({ targets }) => targets.flatMap(({ name, isAbstract }) => (isAbstract ? [] : name)));
}

/**
 * Adds each port that has a target which is requested, or which the documents refer to. Where the documents give one
 * of a port's names to a target or a feature of their own, it is left out: that name was theirs first.
 */
export function withPorts(sources: Sources, requested: readonly string[], part: "whole" | "targets"): Staged<Sources> {
  const features = sources.documents.flatMap(({ data }) => Object.keys(fieldsOf(fieldsOf(data).optional)));
  const defined = new Set([...definedTargets(sources.documents), ...features]);
  const wanted = [...requested, ...sources.documents.flatMap(targetsNamedIn)].filter((name) => !defined.has(name));
  const ports = (wanted.length > 0 ? listPorts() : []).filter(
    ({ targets }) =>
      targets.some(({ name }) => wanted.includes(name)) && !targets.some(({ name }) => defined.has(name)),
  );
  const loaded = ports.map(({ name }) => {
    const { value, diagnostics } = load([join(PORTS, name, part === "whole" ? "" : TARGETS_FILE)]);
    return { documents: value.documents.map((one) => ({ ...one, label: `ports/${name}/${one.label}` })), diagnostics };
  });
  const names = ports.flatMap(({ targets }) => targets.map(({ name }) => name));
  return {
    value: {
      ...sources,
      documents: [...sources.documents, ...loaded.flatMap(({ documents }) => documents)],
      unrequested: names.filter((name) => !requested.includes(name)),
    },
    diagnostics: loaded.flatMap(({ diagnostics }) => diagnostics),
  };
}

function targetsNamedIn({ data }: SourceDocument): readonly unknown[] {
  const inside = (values: readonly unknown[], ...keys: readonly string[]): readonly unknown[] =>
    values.flatMap((value) => keys.flatMap((key) => fieldsOf(value)[key] ?? []));
  const bodies = inside(inside([data], "primitives", "extensions"), "definitions", "unsupported");
  return [...inside([data], "target", "extends"), ...inside(bodies, "target")];
}
