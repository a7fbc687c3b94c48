import { ts } from "#typescript";
import { readAlgorithms } from "../compile/source/algorithms.js";
import { refusal } from "../compile/source/syntax.js";
import { groupBy } from "../model/collections.js";
import { ARRAY_CONSTRUCTORS, type ElementType, holdsBigInt, TYPE_WORDS, typesOf } from "../model/element-types.js";
import type { Library } from "../model/library.js";
import type { KernelFamily } from "./families.js";

export interface TaggedFamily extends KernelFamily {
  /** The generic functions that its members call. */
  readonly generics: readonly { readonly node: ts.FunctionDeclaration; readonly types: readonly ElementType[] }[];
}

/** The functions of the library's algorithms that are tagged `@array FAMILY TYPES…`. */
export function taggedFamilies(library: Library): readonly TaggedFamily[] {
  const { moduleOf } = readAlgorithms(library.algorithms);
  const tagged = library.algorithms.flatMap((algorithm) =>
    moduleOf(algorithm)
      .file.statements.filter(ts.isFunctionDeclaration)
      .flatMap((node) => {
        const tags = ts.getJSDocTags(node).filter(({ tagName }) => tagName.text === "array");
        return tags.map(({ comment }) => {
          const [family = "", ...words] = (ts.getTextOfJSDocComment(comment) ?? "").trim().split(/\s+/);
          if (!node.name || words.length === 0 || !words.every((word) => TYPE_WORDS.includes(word)))
            throw refusal(
              node,
              "form",
              "An array kernel is tagged `@array FAMILY TYPES…`, and takes a namespace first.",
            );
          return { family, file: algorithm.name, generic: node.name.text, node, types: typesOf(words) };
        });
      }),
  );
  return Array.from(
    groupBy(tagged, ({ family }) => family),
    ([name, generics]) => ({
      name,
      generics,
      imports: Object.fromEntries(
        Array.from(
          groupBy(generics, ({ file }) => file),
          ([file, own]) => [file, own.map(({ generic }) => generic)],
        ),
      ),
      isElementwise: false,
      members: generics.flatMap(({ generic, node, types }) =>
        types.map((type) => ({
          key: type,
          name: `${name}_${type}`,
          source: callSource(`${name}_${type}`, generic, node, type),
        })),
      ),
    }),
  );
}

function callSource(name: string, generic: string, node: ts.FunctionDeclaration, type: ElementType): string {
  const params = node.parameters.slice(1);
  const declared = params.map((param) =>
    param
      .getText()
      .replace("ArrayOf<T>", ARRAY_CONSTRUCTORS[type].name)
      .replace("ElementOf<T>", holdsBigInt(type) ? "bigint" : "number"),
  );
  const args = [type, ...params.map((param) => param.name.getText())];
  return `export function ${name}(${declared.join(", ")}) {\n  return ${generic}(${args.join(", ")});\n}`;
}
