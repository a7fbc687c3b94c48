import type { Algorithm } from "../model/definitions.js";
import type { Staged } from "../model/diagnostic.js";
import type { SourceDocument } from "./document.js";
import { ALGORITHMS, readFolders, type SourceFile } from "./files.js";
import { parseDocuments } from "./parse.js";

export interface Sources {
  readonly documents: readonly SourceDocument[];
  readonly algorithms: readonly Algorithm[];
  /** What the parts that did not parse may have declared. */
  readonly lost?: readonly string[];
  /** Some file could not be read, and may have declared anything. */
  readonly isPartial?: boolean;
}

/** Reads and parses the definitions under each folder. */
export function load(folders: readonly string[]): Staged<Sources> {
  const files = readFolders(folders);
  const isAlgorithm = ({ label }: SourceFile): boolean => label.startsWith(ALGORITHMS) && label.endsWith(".ts");
  const parsed = files.value.flatMap((file) => (isAlgorithm(file) ? [] : parseDocuments(file.label, file.source)));
  return {
    value: {
      documents: parsed.flatMap(({ value }) => value.documents),
      algorithms: files.value
        .filter(isAlgorithm)
        .map(({ label, source }) => ({ name: label.slice(ALGORITHMS.length), source })),
      lost: parsed.flatMap(({ value }) => value.lost),
      isPartial: files.diagnostics.length > 0,
    },
    diagnostics: [files, ...parsed].flatMap(({ diagnostics }) => diagnostics),
  };
}
