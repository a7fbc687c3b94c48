import { ts } from "ts-morph";
import { createEnvironment } from "../compile/environment.js";
import { settleFunction } from "../compile/lower/core/lowering.js";
import { memberOfNamespace } from "../compile/lower/library/namespaces.js";
import { parseSnippet } from "../compile/source/syntax.js";
import { unique } from "../model/collections.js";
import { attempt, type Diagnostic } from "../model/diagnostic.js";
import { ELEMENT_TYPES, type ElementType, isElementType, RELATIONS } from "../model/element-types.js";
import type { Library } from "../model/library.js";
import type { Snippet } from "../model/snippet.js";

/** Finds unknown members of namespaces in code that lowering never reaches: a branch or a body that no target takes. */
export function inspectMembers(library: Library, isWanted: (code: Snippet) => boolean): Diagnostic[] {
  const [target] = library.targets;
  if (!target) return [];
  const environment = createEnvironment(library, target, "callable");
  const faultAt = (type: ElementType, name: ts.MemberName): Diagnostic | undefined => {
    const faults: Diagnostic[] = [];
    attempt(faults, () =>
      settleFunction(environment, name.text, (lowering) => memberOfNamespace(type, name, lowering)),
    );
    return faults[0];
  };
  const diagnostics: Diagnostic[] = [];
  const look = (code: Snippet | undefined, usual: readonly ElementType[]): void => {
    const visit = (node: ts.Node): void => {
      if (ts.isPropertyAccessExpression(node)) {
        const [first, ...others] = typesNamedBy(node.expression, usual);
        const fault = first && faultAt(first, node.name);
        if (fault && others.every((type) => faultAt(type, node.name))) diagnostics.push(fault);
      }
      ts.forEachChild(node, visit);
    };
    if (code && isWanted(code)) attempt([], () => visit(parseSnippet(code)));
  };
  for (const { portable, bounds, types } of library.primitives)
    for (const body of [portable, bounds]) look(body, types);
  for (const helpers of unique(library.primitives.map(({ family }) => family.helpers))) look(helpers, []);
  for (const { source } of library.algorithms) look(source, []);
  return diagnostics;
}

/** The types that a namespace may have. Code for one type may be shared with others, so `V` may have any. */
function typesNamedBy(node: ts.Expression, usual: readonly ElementType[]): readonly ElementType[] {
  if (ts.isIdentifier(node) && isElementType(node.text)) return [node.text];
  if (ts.isIdentifier(node)) return node.text === "V" ? unique([...usual, ...ELEMENT_TYPES]) : [];
  const isRelative = ts.isPropertyAccessExpression(node) && RELATIONS.some((name) => name === node.name.text);
  return isRelative && typesNamedBy(node.expression, usual).length > 0 ? ELEMENT_TYPES : [];
}
