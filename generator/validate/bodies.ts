import { unique } from "../model/collections.js";
import {
  type Coverage,
  type DeclaredHole,
  type Definition,
  isVectorRole,
  type Primitive,
  REFERENCE_TARGET,
  type Target,
} from "../model/definitions.js";
import { type ElementType, isElementType, typesOf } from "../model/element-types.js";
import { listOf, quoted } from "../model/wording.js";
import type { Cursor } from "./cursor.js";
import type { ExtensionData, PrimitiveData } from "./schema.js";
import { valueHint } from "./vocabulary.js";

type Words = string | readonly string[];
type Width = Target["bits"];
type Owner = Pick<Primitive, "types" | "second">;

export function readBodies(
  data: Pick<ExtensionData, "definitions" | "unsupported" | "override">,
  owner: Owner,
  targetNames: readonly string[],
  cursor: Cursor,
): Pick<Primitive, "definitions" | "holes"> {
  const readScope = (
    entry: { target: Words; types?: Words; to?: Words; bits?: Width | readonly Width[] },
    at: Cursor,
  ) => ({
    bits: entry.bits === undefined ? undefined : [entry.bits].flat(),
    ...readCoverage(entry, owner, at),
    ...originOf(at),
    targets: knownTargets(entry.target, targetNames, at.at("target")),
  });
  const definitions = (data.definitions ?? []).map((entry, position): Definition => {
    const at = cursor.at("definitions", position);
    return {
      ...readScope(entry, at),
      body: at.at("implementation").snippet(entry.implementation),
      perLane: false,
      laneByLane: entry.laneByLane ?? false,
      requires: entry.requires === undefined ? undefined : [entry.requires].flat(),
      overrides: entry.override ?? data.override ?? false,
    };
  });
  const holes = (data.unsupported ?? []).map(
    (entry, position): DeclaredHole => ({
      ...readScope(entry, cursor.at("unsupported", position)),
      reason: entry.reason,
      overrides: data.override ?? false,
    }),
  );
  return { definitions, holes };
}

function originOf({ document, location }: Cursor): Pick<Definition, "file" | "location"> {
  return { file: document.label, location };
}

function readCoverage(entry: { types?: Words; to?: Words }, { types, second }: Owner, at: Cursor): Coverage {
  if (entry.to && !second) at.at("to").reportKey("primitive/types", "`to` needs a parameter with the role `type`.");
  if (second) narrowTypes(second.types, entry.to, at.at("to"), "The `type` parameter");
  return { types: narrowTypes(types, entry.types, at.at("types")), to: typesOf(entry.to ?? "all") };
}

export function readReference(
  reference: PrimitiveData["reference"],
  owner: Owner,
  cursor: Cursor,
): readonly Definition[] {
  if (reference === undefined) return [];
  const clauses = typeof reference === "string" ? [{ lane: reference }] : [reference].flat();
  return clauses.map((clause: { types?: Words; to?: Words; lane?: string; body?: string }, position) => {
    const at = Array.isArray(reference) ? cursor.at(position) : cursor;
    const perLane = clause.lane !== undefined;
    if (perLane === (clause.body !== undefined)) at.report("primitive/reference", "Give one of `lane` and `body`.");
    const body = at.at(perLane ? "lane" : "body").snippet(clause.lane ?? clause.body ?? "");
    return {
      ...readCoverage(clause, owner, at),
      ...originOf(at),
      targets: [REFERENCE_TARGET],
      body,
      perLane,
      laneByLane: false,
      overrides: false,
    };
  });
}

/** A group covers those of its types that the primitive has. A type named outright must be one of them. */
export function narrowTypes(
  own: readonly ElementType[],
  words: Words | undefined,
  at: Cursor,
  owner = "The primitive",
): readonly ElementType[] {
  if (words === undefined) return own;
  const strays = [words].flat().filter((word) => typesOf(word).every((type) => !own.includes(type)));
  if (strays.length > 0) {
    const noun = strays.every(isElementType) ? "" : "any of ";
    at.report("primitive/types", `${owner} is for ${listOf(own)}, not for ${noun}${quoted(strays, "or")}.`);
  }
  return typesOf(words).filter((type) => own.includes(type));
}

function knownTargets(words: Words, known: readonly string[], at: Cursor): readonly string[] {
  const names = [words].flat();
  for (const [position, name] of names.entries()) {
    if (known.includes(name)) continue;
    const hint = valueHint(name, known) || ` The targets are ${quoted(known)}.`;
    at.at(position).report("primitive/unknown-target", `Unknown target \`${name}\`.${hint}`);
  }
  return unique(names);
}

export function checkBodies({ params, returns, definitions, bounds }: Primitive, cursor: Cursor): void {
  const takesArray = params.some((param) => param.role === "array");
  const hasOwnCode = definitions.some(({ targets }) => targets.some((name) => name !== REFERENCE_TARGET));
  if (takesArray && hasOwnCode && !bounds) {
    cursor.report(
      "primitive/unchecked-access",
      "The compiler cannot see what a definition does with an array. Say what it touches, as in " +
        "`bounds: checkRange(array, index, V.lanes);`.",
    );
  }
  const fitsLanes = !takesArray && returns !== undefined && isVectorRole(returns.role);
  if (!fitsLanes && definitions.some((definition) => definition.perLane)) {
    cursor
      .at("reference")
      .report(
        "primitive/reference",
        "A lane expression needs a vector result and no array. Use `reference: { body: … }`.",
      );
  }
}
