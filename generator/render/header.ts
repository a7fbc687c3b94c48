import { createEnvironment } from "../compile/environment.js";
import type { Routine } from "../compile/ir/nodes.js";
import { calleesOf } from "../compile/ir/usage.js";
import type { LibraryCode } from "../compile/library-code.js";
import type { Environment } from "../compile/lower/lowering.js";
import { cached, flatMap } from "../model/collections.js";
import type { Library } from "../model/library.js";
import { withOptionalFeatures } from "../model/optional-features.js";
import { globalName } from "../print/c/names.js";
import { handWritten, NO_CONTRACTION, printIncludes } from "../print/c/preamble.js";
import { printRoutine, printRoutineBody, printSignature } from "../print/c/routines.js";
import { CUnit } from "../print/c/unit.js";
import { indent, oneLine } from "../print/text.js";
import { docOf } from "./api-types.js";
import { banner, renderTemplate, type TextFile } from "./files.js";
import { sectionsOf } from "./sections.js";

const LINE_WIDTH = 120;

/** A target's whole library as one header, for C and C++ programs. */
export function renderHeader(code: LibraryCode, library: Library): TextFile {
  const { target } = code;
  const unit = new CUnit(target, false);
  const ordered = sectionsOf(code);
  const upgraded = new Map<string, Environment>();
  const sections = ordered.map(([primitive, own]) => ({
    doc: docOf(primitive),
    functions: own.map((routine) => printWithUpgrade(routine, library, unit, upgraded)),
  }));
  const prototypes = usedBeforeDefined(flatMap(ordered, ([, own]) => own)).map(
    (one) => `${printSignature(one, unit)};`,
  );
  const data = {
    banner: banner(target.file),
    summary: oneLine(target.summary),
    flags: [...target.features, NO_CONTRACTION].join(" "),
    guard: globalName(target, "h").toUpperCase(),
    includes: printIncludes(target),
    scalar: handWritten("scalar.h"),
    declarations: [
      ...unit.declarations(flatMap(sections, ({ functions }) => functions)),
      ["// Functions that are used before their place below.", ...prototypes].join("\n"),
    ],
    sections,
  };
  return { path: `include/${target.name}.h`, content: renderTemplate("c/library.h", data) };
}

/** In a header, it is the compiler's flags that ask for an optional feature. */
function printWithUpgrade(routine: Routine, library: Library, unit: CUnit, upgraded: Map<string, Environment>): string {
  const { target } = unit;
  const { instance, specialization } = routine;
  const required = library.selection.get(target)?.get(instance)?.upgrade?.definition.requires;
  if (!required) return compact(printRoutine(routine, unit));
  const environment = cached(upgraded, required.join(), () =>
    createEnvironment(library, withOptionalFeatures(target, required), "linkable"),
  );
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

function usedBeforeDefined(routines: readonly Routine[]): readonly Routine[] {
  const [defined, early] = [new Set<Routine>(), new Set<Routine>()];
  for (const routine of routines) {
    for (const callee of calleesOf(routine)) if (!defined.has(callee)) early.add(callee);
    defined.add(routine);
  }
  return routines.filter((routine) => early.has(routine));
}
