import { groupBy, sortBy } from "../model/collections.js";
import { functorOf } from "./overrides.js";
import type { EntryData, ExtensionData, FamilyData, TargetData } from "./schema.js";

export interface CanonicalDocument<T = TargetData | FamilyData> {
  readonly file: string;
  readonly data: T;
}

/** The documents in one form, whatever the order of their entries and however they were split within a file. */
export function canonicalDocuments(
  targets: readonly CanonicalDocument<TargetData>[],
  families: readonly CanonicalDocument<FamilyData>[],
): readonly CanonicalDocument[] {
  const parts = groupBy(families, ({ file, data }) => JSON.stringify([data.family, file, data.helpers, data.uses]));
  const merged = sortBy(parts, ([key]) => key).map(([, group]) => {
    const primitives = group.flatMap(({ data }) => data.primitives ?? []).map(canonicalPrimitive);
    const extensions = group.flatMap(({ data }) => data.extensions ?? []).map(withSortedBodies);
    const [{ file, data }] = group;
    const byFunctor = sortBy(primitives, (entry) => `${functorOf(entry)} ${JSON.stringify(entry)}`);
    return {
      file,
      data: {
        family: data.family,
        uses: data.uses,
        helpers: data.helpers,
        primitives: byFunctor,
        extensions: sorted(extensions),
      },
    };
  });
  return [...sortBy(targets, ({ data }) => data.target), ...merged];
}

/** The documents without the entries for other functors. */
export function onlyFunctors(
  documents: readonly CanonicalDocument[],
  functors: ReadonlySet<string>,
): readonly CanonicalDocument[] {
  const isKept = (entry: EntryData): boolean => functors.has(functorOf(entry));
  return documents.map(({ file, data }) => {
    if ("target" in data) return { file, data };
    const { primitives, extensions } = data;
    return { file, data: { ...data, primitives: primitives?.filter(isKept), extensions: extensions?.filter(isKept) } };
  });
}

function sorted<T>(entries: readonly T[]): T[] {
  return sortBy(entries, (entry) => JSON.stringify(entry));
}

function withSortedBodies<T extends EntryData | ExtensionData>(entry: T): T {
  const { definitions, unsupported } = entry;
  return { ...entry, definitions: definitions && sorted(definitions), unsupported: unsupported && sorted(unsupported) };
}

function canonicalPrimitive(primitive: EntryData): EntryData {
  const { reference } = primitive;
  return { ...withSortedBodies(primitive), reference: Array.isArray(reference) ? sorted(reference) : reference };
}
