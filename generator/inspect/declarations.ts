import { ts } from "ts-morph";
import { locate, parseSnippet } from "../compile/source/syntax.js";
import { unique } from "../model/collections.js";
import type { Primitive } from "../model/definitions.js";
import { attempt, type Diagnostic, error } from "../model/diagnostic.js";
import { ELEMENT_TYPES } from "../model/element-types.js";
import type { Snippet } from "../model/snippet.js";
import { identifiersDeclaredBy } from "../render/helpers.js";

// Bodies and helpers are pasted into functions. A clash there is a syntax error, and the whole module fails to load.

const NAMESPACES = ["V", ...ELEMENT_TYPES];

/** The clashes in `portable`, `bounds` and `helpers`, which the reference target runs as they were written. */
export function inspectKernelBodies(
  primitives: readonly Primitive[],
  isWanted: (code: Snippet) => boolean,
): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  const look = (code: Snippet | undefined, find: (file: ts.SourceFile) => readonly Diagnostic[]): void => {
    if (code && isWanted(code)) attempt(diagnostics, () => diagnostics.push(...find(parseSnippet(code))));
  };
  for (const { portable, bounds, params } of primitives) {
    const given = [...NAMESPACES, ...params.map(({ name }) => name)];
    for (const body of [portable, bounds]) look(body, (file) => redeclarations(file, given));
  }
  for (const helpers of unique(primitives.map(({ family }) => family.helpers))) look(helpers, clashesInHelpers);
  return diagnostics;
}

/** The names that a body declares twice in one block, or at its top although it is `given` them. */
export function redeclarations(file: ts.SourceFile, given: readonly string[]): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isSourceFile(node) || ts.isBlock(node)) {
      const taken = new Set(node === file ? given : []);
      for (const name of node.statements.filter(isLexical).flatMap(identifiersDeclaredBy)) {
        if (taken.has(name.text)) diagnostics.push(declaredAlready(name));
        taken.add(name.text);
      }
    }
    ts.forEachChild(node, visit);
  };
  visit(file);
  return diagnostics;
}

/** JavaScript lets a `var` or a function be declared again. */
function isLexical(statement: ts.Statement): boolean {
  return ts.isVariableStatement(statement) && (statement.declarationList.flags & ts.NodeFlags.BlockScoped) !== 0;
}

function clashesInHelpers({ statements }: ts.SourceFile): Diagnostic[] {
  const message =
    "Helpers are not a module. They see the namespaces already, and other families' helpers through `uses`.";
  return [
    ...statements
      .filter((one) => ts.isImportDeclaration(one) || ts.isExportDeclaration(one))
      .map((one) => error("kernel/import", message, locate(one))),
    ...statements
      .flatMap(identifiersDeclaredBy)
      .filter(({ text }) => NAMESPACES.includes(text))
      .map(declaredAlready),
  ];
}

function declaredAlready(name: ts.Identifier): Diagnostic {
  return error("kernel/name", `\`${name.text}\` is declared already. Choose another name.`, locate(name));
}
