import { ts } from "ts-morph";
import { toInt } from "../../ir/numbers.js";
import { namesBoundBy, SIMD_MODULE, typeNameOf } from "../../source/modules.js";
import { refusal } from "../../source/syntax.js";
import type { Lowering } from "../core/lowering.js";
import { isFixed, NOT_YET, type Scope } from "../core/scope.js";
import {
  type Argument,
  describeValue,
  expectNumber,
  isExpression,
  kindOfValue,
  type Value,
  VOID,
} from "../core/values.js";
import { lowerExpression } from "../syntax/expressions.js";
import { bind } from "../syntax/patterns.js";
import { assignTo, declareAssignable, isRunTime, readAssignable, usedTooEarly } from "./assignables.js";
import type { Assigned } from "./cells.js";

export function lowerDeclarations(list: ts.VariableDeclarationList, scope: Scope, lowering: Lowering): void {
  if ((list.flags & ts.NodeFlags.Using) !== 0 || (list.flags & (ts.NodeFlags.Let | ts.NodeFlags.Const)) === 0) {
    throw refusal(list, "unsupported", "Declare variables with `let` or `const`.");
  }
  for (const declaration of list.declarations) {
    const { initializer } = declaration;
    const initial = initializer && { value: lowerExpression(initializer, scope, lowering), node: initializer };
    if (!lowering.builder.reachable) return;
    if (initial && declaration.type && lowering.isInLibrary) checkAnnotation(declaration.type, initial, scope);
    bind(declaration, initial, scope, lowering);
  }
}

/** The kind of value that each annotation stands for, up to its element type. */
const ANNOTATED_KINDS = new Map(
  Object.entries({
    ...{ number: "number", int: "number", bigint: "bigint", boolean: "boolean", string: "string" },
    ...{ Vec: "register", Mask: "mask", IMask: "imask" },
  }),
);

/** TypeScript checks a user's kernel, but never sees a body in YAML. */
function checkAnnotation(type: ts.TypeNode, { value, node }: Argument, scope: Scope): void {
  const kind = ANNOTATED_KINDS.get(typeNameOf(type, scope.module)?.replace(`${SIMD_MODULE}.`, "") ?? "");
  if (kind === undefined || !isExpression(value) || kindOfValue(value).startsWith(kind)) return;
  const message = `This is a ${describeValue(value)}, not a \`${type.getText()}\`. Correct the annotation, or remove it.`;
  throw refusal(node, "type", message);
}

/** Makes a block's names hide those outside it from its start, and makes its functions callable from there. */
export function hoist(statements: readonly ts.Node[], scope: Scope): void {
  for (const node of statements) {
    const list = ts.isVariableStatement(node) ? node.declarationList : node;
    if (ts.isFunctionDeclaration(node) && node.name) scope.define(node.name.text, { kind: "closure", node, scope });
    if (!ts.isVariableDeclarationList(list)) continue;
    for (const name of list.declarations.flatMap((declaration) => namesBoundBy(declaration.name))) {
      if (scope.own(name.text))
        throw refusal(name, "name", `\`${name.text}\` is already declared. Choose another name.`);
      scope.define(name.text, NOT_YET);
    }
  }
}

export function bindIdentifier(
  name: ts.Identifier,
  isInt: boolean,
  isAssigned: boolean,
  initial: Argument | undefined,
  scope: Scope,
  lowering: Lowering,
): void {
  if (isAssigned && (!initial || isRunTime(initial.value))) {
    scope.define(name.text, declareAssignable({ name: name.text, declaration: name, isInt }, initial, lowering));
    return;
  }
  const value = isInt && initial ? toInt(expectNumber(initial, "An `int`")) : (initial?.value ?? VOID);
  scope.define(name.text, lowering.builder.fix(value, name.text));
}

export function readVariable(node: ts.Identifier, scope: Scope, { builder }: Lowering): Value {
  const binding = scope.lookUp(node.text, node);
  if (!binding) {
    const message = `\`${node.text}\` is not available in a kernel. Declare it as a constant, or compute what you need outside and pass that in.`;
    throw refusal(node, "name", message);
  }
  if (isFixed(binding)) return binding;
  if (binding.kind === "not yet") throw usedTooEarly(node.text, node);
  return readAssignable(binding, node.text, node, builder);
}

export function assignVariable(node: ts.Identifier, assigned: Assigned, scope: Scope, lowering: Lowering): Value {
  const binding = scope.lookUp(node.text, node);
  if (binding?.kind === "cell" || binding?.kind === "cells") return assignTo(binding, node.text, assigned, lowering);
  const current = readVariable(node, scope, lowering);
  const onArrays = current.kind === "array" ? " To move along an array, keep an offset in the variable." : "";
  const message = isExpression(current)
    ? `\`${node.text}\` is a constant. Declare it with \`let\` to assign to it.`
    : `\`${node.text}\` holds a ${describeValue(current)}, which is fixed when the kernel is compiled. Pass each one to a helper function instead.${onArrays}`;
  throw refusal(node, "assignment", message);
}
