import type { Family, Primitive } from "../model/definitions.js";
import { typesOf } from "../model/element-types.js";
import { RESERVED_NAMES } from "../model/reserved-words.js";
import { checkBodies, narrowTypes, readBodies, readReference } from "./bodies.js";
import type { Cursor } from "./cursor.js";
import type { ExtensionData, PrimitiveData } from "./schema.js";
import { readSignature } from "./signature.js";

/** Checks what the schema cannot: how the parts of a primitive agree with each other and with the targets. */
export function readPrimitive(
  data: PrimitiveData,
  family: Family,
  targetNames: readonly string[],
  cursor: Cursor,
): Primitive {
  for (const key of ["name", "functor"] as const) {
    const word = data[key];
    if (word !== undefined && RESERVED_NAMES.has(word)) {
      cursor.at(key).report("primitive/reserved-word", `\`${word}\` is a reserved word. Choose another ${key}.`);
    }
  }
  const types = typesOf(data.types);
  const signature = readSignature(data, cursor);
  const owner = { ...signature, types };
  const { definitions, holes } = readBodies(data, owner, targetNames, cursor);
  const primitive: Primitive = {
    name: data.name,
    ...signature,
    functor: data.functor ?? data.name,
    alias: data.alias,
    family,
    summary: data.summary.trim(),
    types,
    resultOf: data.resultOf,
    priority: data.priority ?? 0,
    internal: data.internal ?? false,
    inline: data.inline ?? false,
    cold: data.cold ?? false,
    bounds: data.bounds === undefined ? undefined : cursor.at("bounds").snippet(data.bounds),
    atMost: data.atMost === undefined ? undefined : cursor.at("atMost").snippet(data.atMost),
    portable: data.portable === undefined ? undefined : cursor.at("portable").snippet(data.portable),
    definitions: [...definitions, ...readReference(data.reference, owner, cursor.at("reference"))],
    holes,
    tolerance: data.tolerance,
    caution: data.caution && { when: cursor.at("caution", "when").snippet(data.caution.when), say: data.caution.say },
    examples: (data.examples ?? []).map((example, position) => {
      const at = cursor.at("examples", position);
      return { ...example, types: narrowTypes(types, example.types, at.at("types")), location: at.location };
    }),
    location: cursor.location,
  };
  checkBodies(primitive, cursor);
  return primitive;
}

/** The primitive, with the definitions and holes that another file adds to it. */
export function extendPrimitive(
  primitive: Primitive,
  data: Omit<ExtensionData, "functor">,
  targetNames: readonly string[],
  cursor: Cursor,
): Primitive {
  const { definitions, holes } = readBodies(data, primitive, targetNames, cursor);
  checkBodies({ ...primitive, definitions }, cursor);
  return {
    ...primitive,
    definitions: [...primitive.definitions, ...definitions],
    holes: [...primitive.holes, ...holes],
  };
}
