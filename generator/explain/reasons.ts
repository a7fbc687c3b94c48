import type { LibraryCode } from "../compile/library-code.js";
import type { Coverage, Target } from "../model/definitions.js";
import type { Location } from "../model/diagnostic.js";
import { type Choice, choiceOf, type Instance, type Library } from "../model/library.js";
import { listOf, quoted } from "../model/wording.js";
import { reasonForHole } from "../render/provision.js";
import { covers } from "../select/select.js";

/** A body that could have served, and why it does not. */
export interface PassedOver {
  readonly reason: string;
  readonly location: Location;
}

export interface Reasons {
  /** Of the body that won, or of the declaration of the hole. */
  readonly location: Location;
  readonly reason: string;
  readonly passedOver: readonly PassedOver[];
}

/** Why selection came out as it did. The words name no type, so that types which fare alike can be listed together. */
export function reasonsFor(instance: Instance, library: Library, code: LibraryCode): Reasons {
  const { target } = code;
  const { primitive } = instance;
  const choice = choiceOf(library, target, instance);
  const passedOver = rivalsOf(choice, instance, target);
  const lacking = (names: readonly string[]): string =>
    `${listOf(names)} ${names.length === 1 ? "has" : "have"} no definition for it`;
  if (choice.kind === "hole") {
    const declared = primitive.holes.find((hole) => hole.reason === choice.reason && appliesTo(hole, instance, target));
    return {
      location: declared?.location ?? primitive.location,
      reason: `It is declared unsupported: ${choice.reason}`,
      passedOver,
    };
  }
  if (choice.kind === "portable") {
    const need = reasonForHole(code, instance);
    const outcome = need ? `and the portable body needs what is missing. ${need}` : "so it uses the portable body.";
    return { location: choice.body.locate(0), reason: `${lacking(target.lineage)}, ${outcome}`, passedOver };
  }
  const { definition, owner } = choice;
  const skipped = target.lineage.slice(0, target.lineage.indexOf(owner));
  const kind = definition.overrides ? "override" : "definition";
  const reason =
    skipped.length === 0
      ? `${owner} has its own ${kind}.`
      : `${lacking(skipped)}, so it inherits the ${kind} for ${owner}.`;
  const remark = definition.laneByLane ? " That goes lane by lane." : "";
  return { location: definition.body.locate(0), reason: reason + remark, passedOver };
}

function appliesTo(
  entry: Coverage & { readonly targets: readonly string[] },
  instance: Instance,
  { lineage }: Target,
): boolean {
  return covers(entry, instance) && entry.targets.some((name) => lineage.includes(name));
}

function rivalsOf(choice: Choice, instance: Instance, target: Target): readonly PassedOver[] {
  const { definitions, portable } = instance.primitive;
  const winner = choice.kind === "definition" ? choice : undefined;
  const rivals = definitions
    .filter((definition) => definition !== winner?.definition && appliesTo(definition, instance, target))
    .map(({ targets, requires, body }) => {
      const owner = target.lineage.find((name) => targets.includes(name));
      const why = requires ? `needs ${quoted(requires)}` : owner === winner?.owner ? "is overridden" : "is further up";
      return { reason: `the definition for ${owner}, which ${why}`, location: body.locate(0) };
    });
  const unused =
    portable && choice.kind !== "portable" ? [{ reason: "the portable body", location: portable.locate(0) }] : [];
  return [...rivals, ...unused];
}
