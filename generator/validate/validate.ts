import type { z } from "zod";
import type { SourceDocument } from "../load/document.js";
import type { Sources } from "../load/folders.js";
import { sortBy } from "../model/collections.js";
import type { Definitions } from "../model/definitions.js";
import { type Diagnostic, hasErrors, type Staged } from "../model/diagnostic.js";
import { type CanonicalDocument, canonicalDocuments } from "./canonical.js";
import { Cursor } from "./cursor.js";
import { Doubts } from "./doubts.js";
import { readEntries } from "./entries.js";
import { checkRequirements } from "./requirements.js";
import { salvage } from "./salvage.js";
import { familySchema, targetSchema } from "./schema.js";
import { readTargets } from "./targets.js";

export interface Validated {
  /** After a fault, these are the parts that have none. */
  readonly definitions: Definitions;
  /** The same definitions as plain data, for a package's manifest. */
  readonly documents: readonly CanonicalDocument[];
  readonly doubts: Doubts;
}

export function validate(sources: Sources): Staged<Validated> {
  const { documents, algorithms, lost = [], unrequested = [], isPartial = false } = sources;
  const diagnostics: Diagnostic[] = [];
  const doubts = new Doubts(isPartial);
  for (const name of lost) doubts.add(name);
  const parseAll = <T>(schema: z.ZodType<T>, some: readonly SourceDocument[]) =>
    some.flatMap((document) => {
      const { sound, doubtful, diagnostics: faults } = salvage(schema, document);
      for (const fault of faults) diagnostics.push(fault);
      for (const name of doubtful) doubts.add(name);
      return sound ? [{ data: sound.data, cursor: new Cursor(sound.document, diagnostics) }] : [];
    });

  const targetEntries = parseAll(targetSchema, documents.filter(isTargetDocument));
  const familyEntries = parseAll(
    familySchema,
    documents.filter((document) => !isTargetDocument(document)),
  );
  const targetNames = targetEntries.map(({ data }) => data.target).sort();
  const definitions: Definitions = {
    targets: readTargets(targetEntries),
    primitives: sortBy(readEntries(familyEntries, targetNames, doubts), (primitive) => primitive.functor),
    algorithms: sortBy(algorithms, (algorithm) => algorithm.name),
  };
  if (!hasErrors(diagnostics) && lost.length === 0) diagnostics.push(...checkRequirements(definitions));
  const labelled = <T>({ data, cursor }: { data: T; cursor: Cursor }) => ({ file: cursor.document.label, data });
  const canonical = canonicalDocuments(targetEntries.map(labelled), familyEntries.map(labelled));
  const targets = definitions.targets.filter(({ name }) => !unrequested.includes(name));
  return {
    value: { definitions: { ...definitions, targets }, documents: canonical, doubts },
    diagnostics: doubts.withoutConsequences(diagnostics),
  };
}

function isTargetDocument({ data }: SourceDocument): boolean {
  if (typeof data !== "object" || data === null || "primitives" in data || "family" in data) return false;
  return ["target", "extends", "representation", "extension_name"].some((key) => key in data);
}
