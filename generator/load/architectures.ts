import { join } from "node:path";
import { BUILTIN_PRIMITIVES } from "../model/paths.js";
import type { SourceDocument } from "./document.js";
import { type Fields, fieldsOf } from "./entries.js";
import { load, type Sources } from "./folders.js";

/** The built-in targets that name a processor family, as they are written. */
export function builtInArchitectures(): readonly Fields[] {
  const { documents } = load([join(BUILTIN_PRIMITIVES, "targets")]).value;
  return documents.map(({ data }) => fieldsOf(data)).filter(({ architecture }) => architecture !== undefined);
}

/**
 * A target may give its `architecture` alone, as those in older packages do. It then gets the `toolchain` of the
 * built-in target for the same processors.
 */
export function withKnownToolchains(sources: Sources): Sources {
  const complete = (document: SourceDocument): SourceDocument => {
    const own = fieldsOf(document.data);
    if (own.architecture === undefined || own.toolchain !== undefined) return document;
    const known = builtInArchitectures().find(({ architecture }) => architecture === own.architecture);
    // Constraints depend on the types of vectors, so only an older copy of that very target gets them.
    const constraints = known?.target === own.target ? { constraints: known?.constraints } : {};
    return known ? { ...document, data: { toolchain: known.toolchain, ...constraints, ...own } } : document;
  };
  return { ...sources, documents: sources.documents.map(complete) };
}
