import { createEnvironment } from "../../compile/environment.js";
import type { Routine } from "../../compile/ir/nodes.js";
import type { Library } from "../../model/library.js";
import { withOptionalFeatures } from "../../model/optional-features.js";
import { indent } from "../text.js";
import { printRoutine, printRoutineBody, printSignature } from "./routines.js";
import type { CUnit } from "./unit.js";

const LINE_WIDTH = 120;

/** In a header, it is the compiler's flags that ask for an optional feature. */
export function printHeaderFunction(routine: Routine, library: Library, unit: CUnit): string {
  const { target } = unit;
  const { instance, specialization } = routine;
  const required = library.selection.get(target)?.get(instance)?.upgrade?.definition.requires;
  if (!required) return compact(printRoutine(routine, unit));
  const environment = createEnvironment(library, withOptionalFeatures(target, required), "linkable");
  return [
    `${printSignature(routine, unit)} {`,
    `#if ${required.map((name) => `defined(${target.optional.get(name)?.macro})`).join(" && ")}`,
    ...printRoutineBody(environment.routine(instance, specialization), unit).map(indent),
    "#else",
    ...printRoutineBody(routine, unit).map(indent),
    "#endif",
    "}",
  ].join("\n");
}

/** Most functions are one short statement, and read best as a table. */
function compact(text: string): string {
  const lines = text.split("\n", 4);
  if (lines.length !== 3) return text;
  const joined = lines.map((line) => line.trim()).join(" ");
  return joined.length <= LINE_WIDTH && !joined.includes("//") ? joined : text;
}
