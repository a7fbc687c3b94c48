import type { z } from "zod";
import type { SourceDocument } from "../load/document.js";
import type { Sources } from "../load/folders.js";
import { groupBy, sortBy } from "../model/collections.js";
import type { Definitions, Family, Primitive } from "../model/definitions.js";
import { type Diagnostic, hasErrors, type Staged } from "../model/diagnostic.js";
import { didYouMean } from "../model/wording.js";
import { type CanonicalDocument, canonicalDocuments } from "./canonical.js";
import { Cursor } from "./cursor.js";
import { type FamilyEntry, readHelpers } from "./helpers.js";
import { describeIssues } from "./issues.js";
import { extendPrimitive, readPrimitive } from "./primitive.js";
import { checkRequirements } from "./requirements.js";
import { type ExtensionData, familySchema, targetSchema } from "./schema.js";
import { readTargets } from "./targets.js";

export interface Validated {
  readonly definitions: Definitions;
  /** The same definitions as plain data, for a package's manifest. */
  readonly documents: readonly CanonicalDocument[];
}

export function validate({ documents, algorithms }: Sources): Staged<Validated> {
  const diagnostics: Diagnostic[] = [];
  const parseAll = <T>(schema: z.ZodType<T>, some: readonly SourceDocument[]) =>
    some.flatMap((document) => {
      const result = schema.safeParse(document.data);
      if (result.success) return [{ data: result.data, cursor: new Cursor(document, diagnostics) }];
      diagnostics.push(...describeIssues(document, result.error.issues));
      return [];
    });

  const targetEntries = parseAll(targetSchema, documents.filter(isTargetDocument));
  const familyEntries = parseAll(
    familySchema,
    documents.filter((document) => !isTargetDocument(document)),
  );
  const targetNames = targetEntries.map(({ data }) => data.target).sort();
  const declared = familyEntries.flatMap((entry) => readFamily(entry, familyEntries, targetNames));
  const extensions = familyEntries.flatMap(({ data, cursor }) =>
    (data.extensions ?? []).map((extension, position) => ({
      data: extension,
      cursor: cursor.at("extensions", position),
    })),
  );
  // The functor that an extension names may be in a document that did not validate.
  const primitives = hasErrors(diagnostics) ? declared : applyExtensions(declared, extensions, targetNames);
  const definitions: Definitions = {
    targets: readTargets(targetEntries),
    primitives: sortBy(primitives, (primitive) => primitive.functor),
    algorithms: sortBy(algorithms, (algorithm) => algorithm.name),
  };
  if (!hasErrors(diagnostics)) diagnostics.push(...checkRequirements(definitions));
  const labelled = <T>({ data, cursor }: { data: T; cursor: Cursor }) => ({ file: cursor.document.label, data });
  return {
    value: { definitions, documents: canonicalDocuments(targetEntries.map(labelled), familyEntries.map(labelled)) },
    diagnostics,
  };
}

export function isTargetDocument({ data }: SourceDocument): boolean {
  return typeof data === "object" && data !== null && "target" in data && !("primitives" in data);
}

function readFamily(
  entry: FamilyEntry,
  all: readonly FamilyEntry[],
  targetNames: readonly string[],
): readonly Primitive[] {
  const { data, cursor } = entry;
  const family: Family = {
    name: data.family,
    file: cursor.document.label,
    helpers: readHelpers(entry, all),
  };
  return (data.primitives ?? []).map((primitive, position) =>
    readPrimitive(primitive, family, targetNames, cursor.at("primitives", position)),
  );
}

function applyExtensions(
  primitives: readonly Primitive[],
  extensions: readonly { data: ExtensionData; cursor: Cursor }[],
  targetNames: readonly string[],
): readonly Primitive[] {
  const functors = new Set(primitives.map(({ functor }) => functor));
  for (const { data, cursor } of extensions.filter((extension) => !functors.has(extension.data.functor))) {
    cursor
      .at("functor")
      .report("primitive/unknown-functor", `Unknown functor \`${data.functor}\`.${didYouMean(data.functor, functors)}`);
  }
  const byFunctor = groupBy(extensions, ({ data }) => data.functor);
  return primitives.map((primitive) =>
    (byFunctor.get(primitive.functor) ?? []).reduce(
      (extended, { data, cursor }) => extendPrimitive(extended, data, targetNames, cursor),
      primitive,
    ),
  );
}
