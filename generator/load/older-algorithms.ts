import { join } from "node:path";
import type { Algorithm } from "../model/definitions.js";
import { type Diagnostic, startOf } from "../model/diagnostic.js";
import { BUILTIN_PRIMITIVES } from "../model/paths.js";
import type { Sources } from "./folders.js";
import { readText } from "./text.js";

// A library does not say whether its primitives are the built-in ones, or of which release. Their algorithms tell.

const has = (algorithms: readonly Algorithm[], file: string): boolean => algorithms.some(({ name }) => name === file);

export const ELEMENT_LOOPS = "element-loops.ts";

/** Without them, a primitive called `add` may do anything. */
export const hasBuiltIns = (algorithms: readonly Algorithm[]): boolean => has(algorithms, "apply.ts");

/** They are the built-in ones from before array functions were declared, and before `lookup`. */
export const areOlder = (algorithms: readonly Algorithm[]): boolean =>
  hasBuiltIns(algorithms) && !has(algorithms, "formulas.ts");

/** Adds the loops of the element-wise functions, which the compiler needs, to older algorithms. */
export function completeOlder(sources: Sources): Sources {
  const { algorithms } = sources;
  if (!areOlder(algorithms) || has(algorithms, ELEMENT_LOOPS)) return sources;
  const source = readText(join(BUILTIN_PRIMITIVES, "algorithms", ELEMENT_LOOPS));
  return { ...sources, algorithms: [...algorithms, { name: ELEMENT_LOOPS, source }] };
}

/** For a user's copy of an earlier release's `primitives/`. */
export function warnOfOlder({ algorithms }: Sources): Diagnostic[] {
  const tagged = areOlder(algorithms) && algorithms.find(({ source }) => source.text.includes("/** @array "));
  if (!tagged) return [];
  const message =
    "These algorithms are from an earlier Lanesmith, whose `@array` tags declare no function now. So `/array` will have only the element-wise functions. For `sum`, `dot` and their kin, copy this release's `primitives/`.";
  const locations = [startOf(tagged.source.locate(0).file)];
  return [{ severity: "warning", code: "load/older-algorithms", message, locations }];
}
