import type { Path, SourceDocument } from "./document.js";
import { fieldsOf, isFields } from "./entries.js";
import type { Sources } from "./folders.js";

const ADDED = ["optional", "helpers"];
const KEYS = ["target", "summary", ...ADDED];

const nameOf = ({ data }: SourceDocument): unknown => fieldsOf(data).target;

function onlyAdds({ data }: SourceDocument): boolean {
  return (
    isFields(data) &&
    isFields(data.optional) &&
    isFields(data.helpers ?? {}) &&
    Object.keys(data).every((key) => KEYS.includes(key))
  );
}

/** The names of the targets that the documents define, and do not only add to. */
export function definedTargets(documents: readonly SourceDocument[]): ReadonlySet<unknown> {
  return new Set(documents.filter((document) => !onlyAdds(document)).map(nameOf));
}

/** Merges each document that only adds optional features, and helpers for them, into that of the target it names. */
export function mergeTargetAdditions(sources: Sources): Sources {
  const defined = definedTargets(sources.documents);
  const additions = sources.documents.filter((one) => onlyAdds(one) && nameOf(one) && defined.has(nameOf(one)));
  const documents = sources.documents
    .filter((document) => !additions.includes(document))
    .map((document) => additions.filter((addition) => nameOf(addition) === nameOf(document)).reduce(merge, document));
  return { ...sources, documents };
}

function merge(target: SourceDocument, addition: SourceDocument): SourceDocument {
  const [own, added] = [fieldsOf(target.data), fieldsOf(addition.data)];
  const keys = ADDED.filter((key) => key in added);
  const sourceOf = ([key, name]: Path): SourceDocument =>
    keys.includes(String(key)) && (name === undefined || name in fieldsOf(added[String(key)])) ? addition : target;
  return {
    label: target.label,
    data: {
      ...own,
      ...Object.fromEntries(keys.map((key) => [key, { ...fieldsOf(own[key]), ...fieldsOf(added[key]) }])),
    },
    locate: (path) => sourceOf(path).locate(path),
    locateKey: (path) => sourceOf(path).locateKey(path),
    snippet: (path, text) => sourceOf(path).snippet(path, text),
  };
}
