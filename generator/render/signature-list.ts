import { readAlgorithms } from "../compile/source/algorithms.js";
import { groupBy, sortBy } from "../model/collections.js";
import { describeTypes } from "../model/element-types.js";
import type { Library } from "../model/library.js";
import { tableCell } from "../print/text.js";
import { banner, renderTemplate, type TextFile } from "./files.js";
import { signatureOfForm, signatureOfPrimitive, summaryOfForm } from "./signatures.js";

/** Every member of the namespaces, as a page that needs no tool to read. */
export function renderSignatureList({ primitives, algorithms }: Library): TextFile {
  const ofPrimitives = primitives
    .filter(({ internal }) => !internal)
    .map((one) => ({ ...one, family: one.family.name, signature: signatureOfPrimitive(one) }));
  const ofForms = Array.from(readAlgorithms(algorithms).forms.values())
    .flat()
    .map((form) => ({
      ...form,
      family: "loop forms",
      functor: form.name,
      signature: signatureOfForm(form),
      summary: summaryOfForm(form),
    }));
  const rows = sortBy([...ofPrimitives, ...ofForms], ({ family, name }) => `${family} ${name}`).map((row) => ({
    family: row.family,
    signature: row.signature.replaceAll("|", "\\|"),
    functor: row.functor === row.name ? "" : `\`${row.functor}\``,
    types: describeTypes(row.types),
    summary: tableCell(row.summary),
  }));
  const families = Array.from(
    groupBy(rows, ({ family }) => family),
    ([name, rows]) => ({ name, rows }),
  );
  return { path: "SIGNATURES.md", content: renderTemplate("package/SIGNATURES.md", { banner: banner(), families }) };
}
