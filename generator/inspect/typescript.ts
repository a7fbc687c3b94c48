import { runInNewContext } from "node:vm";
import { ts } from "ts-morph";
import { locate, parseSnippet } from "../compile/source/syntax.js";
import { originOf } from "../expand/origin.js";
import { groupBy } from "../model/collections.js";
import { REFERENCE_TARGET, type Target } from "../model/definitions.js";
import { attempt, type Diagnostic, error } from "../model/diagnostic.js";
import { ELEMENT_TYPES } from "../model/element-types.js";
import type { Library } from "../model/library.js";
import { didYouMean, quoted } from "../model/wording.js";
import { asStatements } from "../print/text.js";
import { redeclarations } from "./declarations.js";
import type { NativeRoutine } from "./inspect.js";

/** Finds what does not parse, and names declared never or twice. Wrong values are for `lanesmith test` to find. */
export function inspectTypeScript(routines: readonly NativeRoutine[], target: Target, library: Library): Diagnostic[] {
  const globals: string[] = runInNewContext("Object.getOwnPropertyNames(globalThis)");
  const isReference = target.name === REFERENCE_TARGET;
  const members = isReference
    ? ["V", "checkRange", "toLane"]
    : [...ELEMENT_TYPES, "type", "lanes", ...library.primitives.flatMap(({ name, functor }) => [name, functor])];
  const around = new Set([...globals, ...members, ...target.helpers.keys()]);
  const diagnostics: Diagnostic[] = [];
  for (const own of groupBy(routines, ({ native }) => native.definition).values()) {
    for (const [routine] of groupBy(own, ({ native }) => native.text).values()) {
      const file = attempt(diagnostics, () => parse(routine));
      const given = [...routine.instance.primitive.params.map(({ name }) => name), ...(isReference ? ["V"] : [])];
      if (file) diagnostics.push(...unknownNames(routine, file, around), ...redeclarations(file, given));
    }
  }
  return diagnostics;
}

function parse({ native: { definition, text }, result }: NativeRoutine): ts.SourceFile {
  const statements = asStatements(text, result !== undefined);
  const lead = statements === text ? 0 : "return ".length;
  return parseSnippet({
    text: statements,
    locate: (offset) => originOf(definition.body, text, Math.min(Math.max(0, offset - lead), text.length - 1)),
  });
}

function unknownNames({ instance }: NativeRoutine, file: ts.SourceFile, around: ReadonlySet<string>): Diagnostic[] {
  const params = instance.primitive.params.map(({ name }) => name);
  const declared = new Set(params);
  const used: ts.Identifier[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isTypeNode(node)) return;
    if (ts.isIdentifier(node) && isBinding(node)) declared.add(node.text);
    else if (ts.isIdentifier(node) && isUse(node)) used.push(node);
    ts.forEachChild(node, visit);
  };
  visit(file);
  return used
    .filter(({ text }) => !declared.has(text) && !around.has(text))
    .map((node) => {
      const own = params.length > 0 ? ` The parameters are ${quoted(params)}.` : " Declare it.";
      const hint = (node.text.length > 1 && didYouMean(node.text, [...declared, ...around])) || own;
      return error("kernel/name", `Unknown name \`${node.text}\`.${hint}`, locate(node));
    });
}

function isBinding(node: ts.Identifier): boolean {
  const { parent } = node;
  const declares =
    ts.isVariableDeclaration(parent) ||
    ts.isParameter(parent) ||
    ts.isBindingElement(parent) ||
    ts.isFunctionLike(parent) ||
    ts.isClassLike(parent);
  return declares && parent.name === node;
}

/** Not the name of a property or of a label. */
function isUse(node: ts.Identifier): boolean {
  const { parent } = node;
  const isNamed = ["name", "propertyName", "label"].some((key) => Reflect.get(parent, key) === node);
  return !isNamed || ts.isShorthandPropertyAssignment(parent);
}
