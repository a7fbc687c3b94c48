import { globalName } from "../print/c/names.js";
import { handWritten, NO_CONTRACTION, printIncludes } from "../print/c/preamble.js";
import { CUnit } from "../print/c/unit.js";
import { type PrintedFunction, type PrintedLibrary, sectionsOf } from "../print/library.js";
import { oneLine } from "../print/text.js";
import { docOf } from "./api-types.js";
import { banner, renderTemplate, type TextFile } from "./files.js";

/** A target's whole library as one header, for C and C++ programs. */
export function renderHeader(printed: PrintedLibrary): TextFile {
  const { target, tables, functions } = printed;
  const unit = new CUnit(target, false);
  for (const table of tables) unit.tableName(table);
  const sections = sectionsOf(printed);
  const prototypes = usedBeforeDefined(sections.flatMap(([, own]) => own)).map(({ prototype }) => prototype);
  const data = {
    banner: banner(target.file),
    summary: oneLine(target.summary),
    flags: [...target.features, NO_CONTRACTION].join(" "),
    guard: globalName(target, "h").toUpperCase(),
    includes: printIncludes(target),
    scalar: handWritten("scalar.h"),
    declarations: [
      ...unit.declarations(functions.map(({ text }) => text)),
      ["// Functions that are used before their place below.", ...prototypes].join("\n"),
    ],
    sections: sections.map(([primitive, own]) => ({
      doc: docOf(primitive),
      code: own.map(({ text }) => text).join("\n"),
    })),
  };
  return { path: `include/${target.name}.h`, content: renderTemplate("c/library.h", data) };
}

function usedBeforeDefined(functions: readonly PrintedFunction[]): readonly PrintedFunction[] {
  const [defined, early] = [new Set<string>(), new Set<string>()];
  for (const { key, calls = [] } of functions) {
    for (const callee of calls) if (!defined.has(callee)) early.add(callee);
    defined.add(key);
  }
  return functions.filter(({ key }) => early.has(key));
}
