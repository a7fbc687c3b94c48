import { type PrintedLibrary, sectionsOf } from "../print/library.js";
import { indent, oneLine } from "../print/text.js";
import { WatModule } from "../print/wat/context.js";
import { printPreamble } from "../print/wat/module.js";
import { docOf } from "./api-types.js";
import { banner, renderTemplate, type TextFile } from "./files.js";

/** A target's whole library as one WebAssembly module in text, for people with their own toolchain. */
export function renderWat(printed: PrintedLibrary): TextFile {
  const { target } = printed;
  const module = new WatModule(target);
  for (const table of printed.tables) module.offsetOf(table);
  for (const failure of printed.failures) module.codeOf(failure);
  for (const name of printed.mathImports) module.mathImports.add(name);
  const sections = sectionsOf(printed).map(([primitive, own]) => ({
    doc: docOf(primitive),
    code: indent(own.map(({ text }) => text).join("\n")),
  }));
  const preamble = printPreamble(
    module,
    sections.map(({ code }) => code),
  ).map(indent);
  const data = { banner: banner(target.file), summary: oneLine(target.summary), preamble, sections };
  return { path: `wat/${target.name}.wat`, content: renderTemplate("wat/library.wat", data) };
}
