import { join } from "node:path";
import { z } from "zod";
import type { Algorithm } from "../model/definitions.js";
import { error, Fault, startOf } from "../model/diagnostic.js";
import { ELEMENT_TYPES } from "../model/element-types.js";
import { messageOf } from "../model/wording.js";
import type { SourceDocument } from "./document.js";
import type { Sources } from "./folders.js";
import { completeOlder } from "./older-algorithms.js";
import { readText } from "./text.js";

export const MANIFEST_FILE = "library.json";
export const MANIFEST_FORMAT = 1;

const elementTypes = z.array(z.enum(ELEMENT_TYPES)).readonly();

/**
 * What a generated package says about itself. It carries its definitions in the shape that they have in YAML, so that
 * `build` can inline its primitives, and so that there is one format of definitions to keep readable.
 */
const manifestSchema = z.object({
  format: z.literal(MANIFEST_FORMAT),
  /** The targets that the package was generated for. */
  targets: z.array(z.string()),
  /** The files that `generate` wrote, `dist/` aside. */
  files: z.array(z.string()),
  /** Files in `src/algorithms/`. */
  algorithms: z.array(z.string()),
  /** Of a sliced package: the types that each functor keeps. */
  slice: z.array(z.object({ functor: z.string(), types: elementTypes, to: elementTypes.optional() })).optional(),
  documents: z.array(z.object({ file: z.string(), data: z.unknown() })),
});

export type Manifest = z.infer<typeof manifestSchema>;

export function readManifest(packageFolder: string): Manifest {
  const file = join(packageFolder, MANIFEST_FILE);
  const fault = (message: string): Fault => new Fault(error("load/manifest", message, startOf(file)));
  const { text } = readText(file);
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (thrown) {
    throw fault(`This file is damaged (${messageOf(thrown)}). Generate the package again.`);
  }
  const format = z.object({ format: z.number() }).safeParse(data).data?.format ?? 0;
  if (format > MANIFEST_FORMAT) throw fault(`This package has format ${format}. Upgrade Lanesmith to use it.`);
  const manifest = manifestSchema.safeParse(data).data;
  if (!manifest) throw fault("This is not a Lanesmith library. Generate the package again.");
  return manifest;
}

export function loadPackage(packageFolder: string, manifest: Manifest): Sources {
  const location = startOf(join(packageFolder, MANIFEST_FILE));
  const toDocument = ({ file, data }: Manifest["documents"][number]): SourceDocument => ({
    label: file,
    data,
    locate: () => location,
    locateKey: () => location,
    snippet: (_, text) => ({ text, locate: () => location }),
  });
  const toAlgorithm = (name: string): Algorithm => ({
    name,
    source: readText(join(packageFolder, "src", "algorithms", name)),
  });
  return completeOlder({
    documents: manifest.documents.map(toDocument),
    algorithms: manifest.algorithms.map(toAlgorithm),
  });
}
