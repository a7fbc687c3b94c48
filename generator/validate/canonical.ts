import { groupBy, sortBy } from "../model/collections.js";
import type { FamilyData, PrimitiveData, TargetData } from "./schema.js";

export interface CanonicalDocument<T = TargetData | FamilyData> {
  readonly file: string;
  readonly data: T;
}

/** The documents in one form, whatever the order of their entries and however they were split within a file. */
export function canonicalDocuments(
  targets: readonly CanonicalDocument<TargetData>[],
  families: readonly CanonicalDocument<FamilyData>[],
): readonly CanonicalDocument[] {
  const parts = groupBy(families, ({ file, data }) => JSON.stringify([data.family, file, data.helpers]));
  const merged = sortBy(parts, ([key]) => key).map(([, group]) => {
    const primitives = group.flatMap(({ data }) => data.primitives).map(canonicalPrimitive);
    const [{ file, data }] = group;
    return { file, data: { ...data, primitives: sortBy(primitives, ({ functor, name }) => functor ?? name) } };
  });
  return [...sortBy(targets, ({ data }) => data.target), ...merged];
}

function canonicalPrimitive(primitive: PrimitiveData): PrimitiveData {
  const sorted = <T>(entries: readonly T[]): T[] => sortBy(entries, (entry) => JSON.stringify(entry));
  const { definitions, unsupported, reference } = primitive;
  return {
    ...primitive,
    reference: Array.isArray(reference) ? sorted(reference) : reference,
    definitions: definitions && sorted(definitions),
    unsupported: unsupported && sorted(unsupported),
  };
}
