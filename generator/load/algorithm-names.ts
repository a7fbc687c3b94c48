import { posix } from "node:path";
import type { Algorithm } from "../model/definitions.js";
import { isBuiltIn } from "../model/paths.js";
import type { Sources } from "./folders.js";

const SPECIFIER = /(?<=\bfrom\s*["']\.\/)[^"']+/g;

/** The file that an import of an algorithm names. */
export function algorithmFileOf(specifier: string): string {
  return posix.normalize(specifier).replace(/(\.[jt]s)?$/, ".ts");
}

/**
 * All algorithms go to one folder, and the generator knows the built-in ones by their files. So a user's file whose name
 * the library took later gets another, and their imports follow it.
 */
export function separateAlgorithms(sources: Sources): Sources {
  const isOurs = ({ source }: Algorithm): boolean => isBuiltIn(source.locate(0));
  // Names that differ only in case would clash as files.
  const taken = new Set(sources.algorithms.filter(isOurs).map(({ name }) => name.toLowerCase()));
  const clashing = sources.algorithms.filter((one) => !isOurs(one) && taken.has(one.name.toLowerCase()));
  if (clashing.length === 0) return sources;
  const renamed = (file: string): string =>
    clashing.some(({ name }) => name === algorithmFileOf(file)) ? `own.${file}` : file;
  const algorithms = sources.algorithms.map((one) =>
    isOurs(one)
      ? one
      : { name: renamed(one.name), source: { ...one.source, text: one.source.text.replace(SPECIFIER, renamed) } },
  );
  return { ...sources, algorithms };
}
