import { ts } from "ts-morph";
import { functionNamed } from "../compile/exports.js";
import { readAlgorithms } from "../compile/source/algorithms.js";
import type { KernelModule } from "../compile/source/modules.js";
import { refusal } from "../compile/source/syntax.js";
import { cached } from "../model/collections.js";
import { ELEMENT_TYPES, type ElementType, isFloat, TYPE_WORDS, typesOf } from "../model/element-types.js";
import type { Library } from "../model/library.js";
import { isBuiltIn } from "../model/paths.js";
import { capitalized } from "../model/wording.js";
import { wholeArraySignatures } from "./declarations.js";
import { type Family, type Lengths, type LibraryFunction, quickReduction } from "./function.js";
import { compactFamily, genericFamily, halfReaders } from "./kernels.js";

const REDUCTIONS = ["fold", "statistic", "search"] as const;
const SEQUENCES = ["selection", "scan", "unpacking", "rows"] as const;
const MOVING = ["sorting", "ranking", "gathering"] as const;
const KINDS = [...REDUCTIONS, ...SEQUENCES, ...MOVING, "matrices"] as const;

/** The constants of type `ArrayFunction` in the library's algorithms, with kernels for those of the types that they have. */
export function declaredFunctions(
  library: Library,
  types: readonly ElementType[] = ELEMENT_TYPES,
  lengths: Lengths = "exact",
): readonly LibraryFunction[] {
  const { moduleOf } = readAlgorithms(library.algorithms);
  const constants = library.algorithms
    .toSorted((a, b) => Number(isBuiltIn(b.source.locate(0))) - Number(isBuiltIn(a.source.locate(0))))
    .map(moduleOf)
    .flatMap((module) =>
      Array.from(module.values.values()).flatMap(({ kind, node }) =>
        kind === "variable" && node.type?.getText() === "ArrayFunction" ? { node, module } : [],
      ),
    );
  // A user's function takes the place of a built-in one of its name.
  const byName = new Map(constants.map((one) => [one.node.name.getText(), one]));
  const families = new Map<string, Family>();
  const compact = compactFamily(library, lengths);
  return Array.from(byName.values(), ({ node, module }) => read(node, module, library, types, families, compact));
}

function propertiesOf(node: ts.Node | undefined, around: ts.Node): Map<string, ts.Expression> {
  const properties = node && ts.isObjectLiteralExpression(node) ? [...node.properties] : undefined;
  if (properties?.every((one) => ts.isPropertyAssignment(one)))
    return new Map(properties.map(({ name, initializer }) => [textOf(name), initializer]));
  throw refusal(
    node ?? around,
    "form",
    "An array function is declared with plain objects, each written `{ key: value }`.",
  );
}

const textOf = (node: ts.Node): string => (ts.isStringLiteral(node) ? node.text : node.getText());

function read(
  node: ts.VariableDeclaration,
  module: KernelModule,
  library: Library,
  offered: readonly ElementType[],
  families: Map<string, Family>,
  compact: Family,
): LibraryFunction {
  const name = node.name.getText();
  const properties = propertiesOf(node.initializer, node);
  const kind = KINDS.find((one) => one === textOf(properties.get("kind") ?? node));
  if (!kind) throw refusal(node, "form", `The \`kind\` of an array function is one of ${KINDS.join(", ")}.`);
  const roles = new Map(
    Array.from(propertiesOf(properties.get("params"), node), ([param, role]) => [param, textOf(role)]),
  );
  const isMoving = MOVING.some((one) => one === kind);
  const isSet = (key: string): boolean => properties.get(key)?.kind === ts.SyntaxKind.TrueKeyword;
  // A function of masks alone serves every element type, and so do the kernels that only move elements.
  const isOffered = (type: ElementType): boolean =>
    offered.includes(type) ||
    isMoving ||
    ![...roles.values()].includes("array") ||
    (type === "f64" && isSet("widens") && !offered.every(isFloat));
  const served = new Set<ElementType>();
  const familyOf = (part: string, kernels: ts.Expression): Family => {
    const generics = Array.from(propertiesOf(kernels, node)).flatMap(([words, value]) => {
      const generic = functionNamed(value.getText(), module);
      if (!generic || !words.split(" ").every((word) => TYPE_WORDS.includes(word)))
        throw refusal(value, "form", "A kernel is listed as `types: name`, with the name of a generic function.");
      return typesOf(words.split(" ")).map((type) => [type, generic] as const);
    });
    for (const [type] of generics) served.add(type);
    const wanted = generics.filter(([type]) => isOffered(type));
    // Functions that list the same kernels share them.
    const key = wanted.map(([type, { node }]) => `${type} ${node.getSourceFile().fileName}:${node.pos}`).join();
    return cached(families, key, () =>
      genericFamily(library, part === "main" ? name : name + capitalized(part), wanted),
    );
  };
  const own = Array.from(propertiesOf(properties.get("kernels"), node), ([part, kernels]) => [
    part,
    familyOf(part, kernels),
  ]);
  const isReduction = REDUCTIONS.some((one) => one === kind);
  // Rows of 64-bit integers are left to the function of a pair.
  const types =
    isSet("widens") || isMoving ? ELEMENT_TYPES : typesOf([...served, ...(kind === "rows" ? ["ints64"] : [])]);
  // In the module, the constant of an array function has `array$` before its name.
  const settings = Array.from(properties)
    .filter(([key]) => !["kind", "kernels"].includes(key))
    .map(([key, value]) => `${key}: ${key === "pair" ? "array$" : ""}${value.getText()}`);
  const givesBigInt = isSet("givesBigInt");
  const needsFinishing = properties.has("finish") || (givesBigInt && !own.some(([part]) => part === "limbs"));
  const takesAxis = kind === "scan" && !properties.has("size");
  const usual = isReduction
    ? `where, axis, keepDims, out${isSet("takesDdof") ? ", ddof" : ""}`
    : takesAxis
      ? "out, axis"
      : [...roles.values()].includes("count")
        ? ""
        : "out";
  const options = isSet("takesHalves") ? `${usual}, as` : usual;
  const gives = properties.get("gives");
  const comment = ts.getJSDocCommentsAndTags(node).findLast(ts.isJSDoc)?.comment;
  return {
    name,
    kind,
    settings: `{ ${settings.join(", ")} }`,
    quick: isReduction
      ? quickReduction([...roles.values()], needsFinishing)
      : SEQUENCES.some((one) => one === kind)
        ? { file: "sequence", exported: "quickSequence" }
        : undefined,
    arity: roles.size,
    families: {
      ...Object.fromEntries(own),
      compact: isReduction ? compact : undefined,
      ...(isSet("takesHalves") ? halfReaders(library) : {}),
    },
    pair: properties.get("pair")?.getText(),
    doc: ts.getTextOfJSDocComment(comment) ?? "",
    params: Array.from(roles, ([param, role]) => (role === "length" ? `${param}?` : param)),
    options,
    types,
    signatures: () => wholeArraySignatures({ kind, roles, types, options, givesBigInt, gives: gives && textOf(gives) }),
  };
}
