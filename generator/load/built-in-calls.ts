import { isElementType } from "../model/element-types.js";
import { isBuiltIn } from "../model/paths.js";
import { builtInName } from "../model/reserved-words.js";
import type { SourceDocument } from "./document.js";
import { entriesOf, type Fields, isFields } from "./entries.js";
import type { Sources } from "./folders.js";

const MEMBER = /(?<=(\w*)\.)(?<!\.\.)\w+/g;
const CODE_KEYS = ["portable", "bounds", "atMost", "helpers"];

/**
 * Keeps a user's overload from taking the calls in built-in code. Where users add to a name such as `load`, the built-in
 * overloads get the alias `builtInLoad`, and built-in code calls that. It is done to the text, so it holds for the
 * compiler, for the reference target, and for a package that is read back.
 */
export function pinBuiltInCalls(sources: Sources): Sources {
  const isOurs = (document: SourceDocument): boolean => isBuiltIn(document.locate([]));
  const namesIn = (documents: readonly SourceDocument[]): readonly unknown[] =>
    documents.flatMap(entriesOf).flatMap((entry) => (isFields(entry) && isDeclaration(entry) ? [entry.name] : []));
  const theirs = new Set(namesIn(sources.documents.filter((document) => !isOurs(document))));
  const shared = new Set(namesIn(sources.documents.filter(isOurs)).filter((name) => theirs.has(name)));
  if (shared.size === 0) return sources;

  const pinCode = (code: string): string =>
    code.replace(MEMBER, (name, owner: string) =>
      shared.has(name) && mayBeNamespace(owner, name) ? builtInName(name) : name,
    );
  const pinFields = (fields: Fields): Fields =>
    Object.fromEntries(
      Object.entries(fields).map(([key, value]) => [
        key,
        CODE_KEYS.includes(key) && typeof value === "string" ? pinCode(value) : value,
      ]),
    );
  const pinEntry = (entry: unknown): unknown => {
    if (!isFields(entry)) return entry;
    return shared.has(entry.name) ? { ...pinFields(entry), alias: builtInName(String(entry.name)) } : pinFields(entry);
  };
  const pinDocument = (document: SourceDocument): SourceDocument => {
    const { data } = document;
    if (!isOurs(document) || !isFields(data) || !("family" in data)) return document;
    return { ...document, data: { ...pinFields(data), primitives: entriesOf(document).map(pinEntry) } };
  };
  const algorithms = sources.algorithms.map(({ name, source }) => ({
    name,
    source: isBuiltIn(source.locate(0)) ? { ...source, text: pinCode(source.text) } : source,
  }));
  return { ...sources, documents: sources.documents.map(pinDocument), algorithms };
}

function isDeclaration({ override, summary }: Fields): boolean {
  return override !== true && summary !== undefined;
}

/** Not `Math.min` or `lanes.reverse`. Built-in code calls a namespace by its type, `to`, or a name with a capital. */
function mayBeNamespace(owner: string, member: string): boolean {
  if (["Math", "Number", "BigInt"].includes(owner) || owner.endsWith("Array")) return false;
  return (
    /^[A-Z]|^to$/.test(owner) || isElementType(owner) || !(member in Array.prototype || member in Uint8Array.prototype)
  );
}
