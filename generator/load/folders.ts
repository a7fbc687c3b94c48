import { remember, WHOLE_GENERATOR } from "../cache/cache.js";
import type { Algorithm } from "../model/definitions.js";
import type { Staged } from "../model/diagnostic.js";
import { type SourceDocument, withPositions } from "./document.js";
import { ALGORITHMS, isAlgorithm, readFolders, type SourceFile } from "./files.js";
import { parseDocuments } from "./parse.js";

export interface Sources {
  readonly documents: readonly SourceDocument[];
  readonly algorithms: readonly Algorithm[];
  /** What the parts that did not parse may have declared. */
  readonly lost?: readonly string[];
  /** Targets that came with a port, and are not to be built. */
  readonly unrequested?: readonly string[];
  /** Some file could not be read, and may have declared anything. */
  readonly isPartial?: boolean;
}

export function parseFile({ label, source }: SourceFile): Staged<Required<Pick<Sources, "documents" | "lost">>> {
  const { value, diagnostics } = remember(WHOLE_GENERATOR, ["parse", source.locate(0).file, source.text], () =>
    parseDocuments(source),
  );
  const documents = value.documents.map(({ data, outline }) => withPositions(label, source, outline, data));
  return { value: { documents, lost: value.lost }, diagnostics };
}

/** Reads and parses the definitions under each folder. */
export function load(folders: readonly string[]): Staged<Sources> {
  const files = readFolders(folders);
  const parsed = files.value.flatMap((file) => (isAlgorithm(file) ? [] : parseFile(file)));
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
