import { ts } from "ts-morph";
import { readAlgorithms } from "../compile/source/algorithms.js";
import { groupBy } from "../model/collections.js";
import { typesOf } from "../model/element-types.js";
import type { Library } from "../model/library.js";
import type { Family } from "./function.js";
import { genericFamily } from "./kernels.js";

/** An older package declares no array functions. It tags their kernels `@array FAMILY TYPES…`, and `native` compiles those. */
export function taggedFamilies(library: Library): readonly Family[] {
  const { algorithms } = library;
  const tagged = algorithms.map(readAlgorithms(algorithms).moduleOf).flatMap((module) =>
    module.file.statements.filter(ts.isFunctionDeclaration).flatMap((node) =>
      ts.getJSDocTags(node).flatMap(({ tagName, comment }) => {
        const [family = "", ...words] = (ts.getTextOfJSDocComment(comment) ?? "").trim().split(/\s+/);
        return tagName.text === "array" ? typesOf(words).map((type) => ({ family, type, node, module })) : [];
      }),
    ),
  );
  return Array.from(
    groupBy(tagged, ({ family }) => family),
    ([name, own]) =>
      genericFamily(
        library,
        name,
        own.map(({ type, node, module }) => [type, { node, module }]),
      ),
  );
}
