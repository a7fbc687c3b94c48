import type { LibraryCode } from "../compile/library-code.js";
import { flatMap } from "../model/collections.js";
import { indent, oneLine } from "../print/text.js";
import { symbolOf, WatModule } from "../print/wat/context.js";
import { printFunction } from "../print/wat/functions.js";
import { printPreamble } from "../print/wat/module.js";
import { docOf } from "./api-types.js";
import { banner, renderTemplate, type TextFile } from "./files.js";
import { sectionsOf } from "./sections.js";

/** A target's whole library as one WebAssembly module in text, for people with their own toolchain. */
export function renderWat(code: LibraryCode): TextFile {
  const { target } = code;
  const module = new WatModule(target);
  const sections = sectionsOf(code).map(([primitive, own]) => ({
    doc: docOf(primitive),
    functions: own.map((shape) => {
      const symbol = symbolOf(shape);
      return indent(printFunction({ symbol, exportName: primitive.internal ? undefined : symbol, shape }, module));
    }),
  }));
  const preamble = printPreamble(
    module,
    flatMap(sections, ({ functions }) => functions),
  ).map(indent);
  const data = { banner: banner(target.file), summary: oneLine(target.summary), preamble, sections };
  return { path: `wat/${target.name}.wat`, content: renderTemplate("wat/library.wat", data) };
}
