import { isBuiltIn } from "../model/paths.js";
import type { SourceDocument } from "./document.js";
import { type Fields, fieldsOf, isFields } from "./entries.js";
import type { Sources } from "./folders.js";

const LISTS = ["primitives", "extensions"];

const listOf = (value: unknown): readonly unknown[] => (Array.isArray(value) ? value : []);
const functorOf = ({ functor, name }: Fields): unknown => functor ?? name;
const hasRequirement = (definition: unknown): boolean => fieldsOf(definition).requires !== undefined;

/**
 * The library gains definitions for optional features, and users may have written theirs first. So where both have one
 * for a functor, theirs is made an override. It is done to the data, so it holds for a package that is read back.
 */
export function preferUsersFeatures(sources: Sources): Sources {
  const isOurs = (document: SourceDocument): boolean => isBuiltIn(document.locate([]));
  const upgraded = new Set(
    sources.documents
      .filter(isOurs)
      .flatMap(({ data }) => LISTS.flatMap((key) => listOf(fieldsOf(data)[key]).map(fieldsOf)))
      .filter(({ definitions }) => listOf(definitions).some(hasRequirement))
      .map(functorOf),
  );
  const promote = (entry: unknown): unknown => {
    if (!isFields(entry) || !upgraded.has(functorOf(entry)) || !Array.isArray(entry.definitions)) return entry;
    const definitions = entry.definitions.map((one) => (hasRequirement(one) ? { override: true, ...one } : one));
    return { ...entry, definitions };
  };
  const documents = sources.documents.map((document) => {
    const { data } = document;
    if (isOurs(document) || !isFields(data) || !Array.isArray(data.extensions)) return document;
    return { ...document, data: { ...data, extensions: data.extensions.map(promote) } };
  });
  return { ...sources, documents };
}
