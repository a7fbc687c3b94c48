import type { Diagnostic, Location, Staged } from "../model/diagnostic.js";
import { isBuiltIn } from "../model/paths.js";
import { builtInName } from "../model/reserved-words.js";
import { CORE_NAMES } from "./core-names.js";
import type { SourceDocument } from "./document.js";
import { entriesOf, isFields } from "./entries.js";
import type { Sources } from "./folders.js";

interface Claim {
  readonly word: string;
  readonly isInternal: boolean;
  readonly location: Location;
}

const FORM_NAME = /(?<=@form )\w+/g;
const MEMBER_OR_FORM = /(?<=[^.]\.|@(?:form|fixed|local) )\w+/g;
const NAME_KEYS = ["name", "functor"];
const CODE_KEYS = ["portable", "bounds", "helpers"];

/**
 * Lets users keep the names that the library took after them. The built-in one is renamed, as `ldexp` to
 * `builtInLdexp`, in its own entries and in all built-in code, so no later stage sees a clash.
 */
export function giveWayToUsers(sources: Sources): Staged<Sources> {
  const isOurs = (document: SourceDocument): boolean => isBuiltIn(document.locate([]));
  const claimsIn = (ours: boolean): Claim[] => [
    ...sources.documents.filter((document) => isOurs(document) === ours).flatMap(claimsOf),
    ...sources.algorithms
      .filter(({ source }) => isBuiltIn(source.locate(0)) === ours)
      .flatMap(({ source }) =>
        Array.from(source.text.matchAll(FORM_NAME), ({ 0: word, index }) => ({
          word,
          isInternal: false,
          location: source.locate(index),
        })),
      ),
  ];
  // Names that differ only in case would clash as files and symbols.
  const users = new Map(claimsIn(false).map((claim) => [claim.word.toLowerCase(), claim]));
  const renamed = new Map<string, string>();
  const diagnostics: Diagnostic[] = [];
  for (const { word, isInternal } of users.size > 0 ? claimsIn(true) : []) {
    const rival = users.get(word.toLowerCase());
    if (!rival || CORE_NAMES.has(word) || renamed.has(word)) continue;
    const other = builtInName(word);
    renamed.set(word, other);
    if (isInternal) continue;
    const message = `\`${word}\` is also a built-in name. Yours keeps it, and in this library the built-in one is \`${other}\`.`;
    diagnostics.push({ severity: "warning", code: "primitive/built-in-name", message, locations: [rival.location] });
  }
  if (renamed.size === 0) return { value: sources, diagnostics };

  const documents = sources.documents.map((document) =>
    isOurs(document) ? { ...document, data: renameInData(document.data, renamed) } : document,
  );
  const algorithms = sources.algorithms.map(({ name, source }) => ({
    name,
    source: isBuiltIn(source.locate(0)) ? { ...source, text: renameInCode(source.text, renamed) } : source,
  }));
  return { value: { ...sources, documents, algorithms }, diagnostics };
}

/** An entry that only overrides a functor claims nothing. */
function claimsOf(document: SourceDocument): Claim[] {
  return entriesOf(document).flatMap((entry, position) => {
    if (!isFields(entry) || entry.override === true || entry.summary === undefined) return [];
    return NAME_KEYS.flatMap((key) => {
      const word = entry[key];
      if (typeof word !== "string") return [];
      return { word, isInternal: entry.internal === true, location: document.locate(["primitives", position, key]) };
    });
  });
}

function renameInData(data: unknown, renamed: ReadonlyMap<string, string>, key = ""): unknown {
  if (Array.isArray(data)) return data.map((item) => renameInData(item, renamed));
  if (isFields(data)) {
    return Object.fromEntries(
      Object.entries(data).map(([inner, value]) => [inner, renameInData(value, renamed, inner)]),
    );
  }
  if (typeof data !== "string") return data;
  if (NAME_KEYS.includes(key)) return renamed.get(data) ?? data;
  return CODE_KEYS.includes(key) ? renameInCode(data, renamed) : data;
}

function renameInCode(code: string, renamed: ReadonlyMap<string, string>): string {
  return code.replace(MEMBER_OR_FORM, (word) => renamed.get(word) ?? word);
}
