import type { Definitions } from "../model/definitions.js";
import { type Diagnostic, error } from "../model/diagnostic.js";
import { didYouMean, quoted } from "../model/wording.js";

/** A definition that requires what none of its targets offers could never be used. */
export function checkRequirements({ targets, primitives }: Definitions): readonly Diagnostic[] {
  return primitives
    .flatMap(({ definitions }) => definitions)
    .flatMap(({ requires, targets: owners, location }) => {
      if (!requires) return [];
      const served = targets.filter(({ lineage }) => lineage.some((name) => owners.includes(name)));
      if (served.some(({ optional }) => requires.every((name) => optional.has(name)))) return [];
      const offered = served.flatMap(({ optional }) => [...optional.keys()]);
      const hint = requires.map((name) => (offered.includes(name) ? "" : didYouMean(name, offered))).join("");
      const message = `${quoted(requires)} is not among the \`optional\` features of ${quoted(owners, "or")}.${hint}`;
      return [error("primitive/unknown-feature", message, location)];
    });
}
