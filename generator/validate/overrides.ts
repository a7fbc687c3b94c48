import type { Family, Primitive } from "../model/definitions.js";
import { describeParameters } from "../model/signature.js";
import { joinSnippets } from "../model/snippet.js";
import { narrowTypes } from "./bodies.js";
import type { Cursor } from "./cursor.js";
import type { EntryData, ExtensionData } from "./schema.js";
import { readSignature } from "./signature.js";

// Authors override a functor by writing its entry again, in whole or in part, with `override: true` on the entry or on
// single definitions. An entry under `extensions` is the shortest form of the same.

const CODE = "primitive/override";

export function functorOf({ functor, name }: Pick<EntryData, "functor" | "name">): string {
  return functor ?? name ?? "";
}

export function mentionsOverride({ override, definitions = [] }: EntryData): boolean {
  return override === true || definitions.some((definition) => definition.override);
}

/** The entry as an extension of the primitive. The signature, if it is repeated, must agree with the original. */
export function asExtension(entry: EntryData, original: Primitive, cursor: Cursor): ExtensionData {
  const { functor } = original;
  const types = [...narrowTypes(original.types, entry.types, cursor.at("types"))];
  const repeated = { ...original, ...readSignature({ ...entry, types }, cursor) };
  if (entry.params && describeParameters(repeated) !== describeParameters(original)) {
    const message = `An override keeps the parameters of \`${functor}\`: \`${describeParameters(original)}\`. Use those, or leave \`params\` out.`;
    cursor.at("params").report(CODE, message);
  }
  if (entry.returns && repeated.returns?.role !== original.returns?.role) {
    const message = `An override keeps the result of \`${functor}\`: \`${original.returns?.role ?? "void"}\`. Use that, or leave \`returns\` out.`;
    cursor.at("returns").report(CODE, message);
  }
  if (!entry.definitions && !entry.unsupported && entry.portable === undefined) {
    cursor.report(CODE, "This override replaces nothing. Add `definitions` or `portable`.");
  }
  if (replacesPortable(entry, original) && types.length < original.types.length) {
    const message = `\`${functor}\` has one \`portable\` body for all its types. Remove this one, or \`types\`.`;
    cursor.at("portable").reportKey(CODE, message);
  }
  for (const key of keysWithoutEffect(entry, original)) {
    cursor
      .at(key)
      .warnOfKey(CODE, `An override keeps the \`${key}\` of \`${functor}\`, so this has no effect. Remove it.`);
  }
  return {
    functor,
    override: entry.override,
    definitions: entry.definitions?.map((definition) => ({ ...definition, types: definition.types ?? types })),
    unsupported: entry.unsupported?.map((hole) => ({ ...hole, types: hole.types ?? types })),
  };
}

/** The settings that differ from the original's, which an author would expect to change something. */
function keysWithoutEffect(entry: EntryData, original: Primitive): readonly string[] {
  const given = { ...entry, bounds: entry.bounds?.trim() };
  const kept = { ...original, bounds: original.bounds?.text.trim() };
  return (["priority", "internal", "inline", "cold", "bounds", "tolerance"] as const).filter(
    (key) => given[key] !== undefined && JSON.stringify(given[key]) !== JSON.stringify(kept[key]),
  );
}

export function replacesPortable({ portable }: EntryData, original: Primitive): boolean {
  return portable !== undefined && portable.trim() !== original.portable?.text.trim();
}

/** The new body needs its own file's helpers, and `bounds` the original's. Of two with one name, the new one counts. */
export function withPortable(primitive: Primitive, text: string, { helpers }: Family, cursor: Cursor): Primitive {
  const own = primitive.family.helpers;
  return {
    ...primitive,
    portable: cursor.at("portable").snippet(text),
    family: { ...primitive.family, helpers: own && helpers ? joinSnippets(own, helpers) : (own ?? helpers) },
  };
}
