import { groupBy, sortBy, unique } from "../model/collections.js";
import { joinSnippets, type Snippet } from "../model/snippet.js";
import { didYouMean } from "../model/wording.js";
import type { Cursor } from "./cursor.js";
import type { FamilyData } from "./schema.js";

export interface FamilyEntry {
  readonly data: FamilyData;
  readonly cursor: Cursor;
}

const DECLARED_NAME = /(?<=^(?:function|const) )\w+/gm;

/** The helpers that a file's bodies see: those of the families that it `uses`, and its own. */
export function readHelpers(entry: FamilyEntry, all: readonly FamilyEntry[]): Snippet | undefined {
  const { data, cursor } = entry;
  const providers = all.filter((other) => other.data.helpers !== undefined);
  const known = unique(providers.map((other) => other.data.family));
  for (const [position, name] of (data.uses ?? []).entries()) {
    if (known.includes(name)) continue;
    cursor
      .at("uses", position)
      .report("family/unknown", `No family \`${name}\` has helpers.${didYouMean(name, known)}`);
  }
  const visible = providers.filter((other) => other === entry || data.uses?.includes(other.data.family));
  const parts = sortBy(visible, (other) => other.cursor.document.label).map((other) =>
    other.cursor.at("helpers").snippet(other.data.helpers ?? ""),
  );
  const names = parts.flatMap(({ text }) => unique(text.match(DECLARED_NAME) ?? []));
  for (const [name, declarations] of groupBy(names, (name) => name)) {
    if (declarations.length === 1) continue;
    const message = `The helper \`${name}\` is declared twice among this file and the families that it uses. Rename one.`;
    cursor.at("uses").report("family/duplicate-helper", message);
  }
  return parts.reduce<Snippet | undefined>((joined, part) => (joined ? joinSnippets(joined, part) : part), undefined);
}
