import type { Path, SourceDocument } from "./document.js";
import { type Fields, isFields } from "./entries.js";
import type { Sources } from "./folders.js";

const ADDED = ["optional", "helpers"];
const KEYS = ["target", "summary", ...ADDED];

const fieldsOf = (value: unknown): Fields => (isFields(value) ? value : {});

/** Merges each document that only adds optional features, and helpers for them, into that of the target it names. */
export function mergeTargetAdditions(sources: Sources): Sources {
  const nameOf = ({ data }: SourceDocument): unknown => fieldsOf(data).target;
  const onlyAdds = ({ data }: SourceDocument): boolean =>
    isFields(data) &&
    isFields(data.optional) &&
    isFields(data.helpers ?? {}) &&
    Object.keys(data).every((key) => KEYS.includes(key));
  const defined = new Set(sources.documents.filter((document) => !onlyAdds(document)).map(nameOf));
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
