import { ts } from "ts-morph";
import type { Expression, Variable } from "../ir/nodes.js";
import { narrowed, toInt } from "../ir/numbers.js";
import { fitsExactly, INT32, rangeOf, UINT32 } from "../ir/ranges.js";
import { isBigIntType, isNumberType, type Type } from "../ir/types.js";
import { isIntAnnotation, namesBoundBy } from "../modules.js";
import { isConstant, namesAssignedIn, refusal } from "../syntax.js";
import { lowerExpression } from "./expressions.js";
import type { Lowering } from "./lowering.js";
import { heldAs } from "./merge.js";
import { type Cell, NOT_YET, type Scope } from "./scope.js";
import { type Argument, describeValue, expectNumber, isExpression, kindOfValue, type Value, VOID } from "./values.js";

export function lowerDeclarations(list: ts.VariableDeclarationList, scope: Scope, lowering: Lowering): void {
  if ((list.flags & ts.NodeFlags.Using) !== 0 || (list.flags & (ts.NodeFlags.Let | ts.NodeFlags.Const)) === 0) {
    throw refusal(list, "unsupported", "Declare variables with `let` or `const`.");
  }
  for (const declaration of list.declarations) {
    const { initializer } = declaration;
    const initial = initializer && { value: lowerExpression(initializer, scope, lowering), node: initializer };
    if (lowering.builder.reachable) bind(declaration, initial, scope, lowering);
  }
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

/** Gives the names of a variable declaration or a parameter their value. */
export function bind(
  declaration: ts.VariableDeclaration | ts.ParameterDeclaration,
  initial: Argument | undefined,
  scope: Scope,
  lowering: Lowering,
): void {
  const region =
    ts.findAncestor(declaration, (node) => ts.isFunctionLike(node) || ts.isSourceFile(node)) ?? declaration;
  const bindName = (name: ts.BindingName, type: ts.TypeNode | undefined, argument: Argument | undefined): void => {
    if (ts.isIdentifier(name)) {
      const isAssigned = !isConstant(declaration) && namesAssignedIn(region).has(name.text);
      bindIdentifier(name, isIntAnnotation(type, scope.module), isAssigned, argument, scope, lowering);
      return;
    }
    if (!ts.isArrayBindingPattern(name) || argument?.value.kind !== "tuple") {
      throw refusal(name, "unsupported", "Only a tuple can be destructured. Declare each variable on its own.");
    }
    const { items } = argument.value;
    for (const [position, element] of name.elements.entries()) {
      if (!ts.isBindingElement(element)) continue;
      const value: Value | undefined = element.dotDotDotToken
        ? { kind: "tuple", items: items.slice(position) }
        : items[position];
      if (!value) throw refusal(element, "type", `The tuple has only ${items.length} items.`);
      const itemType = type && ts.isTupleTypeNode(type) ? type.elements[position] : undefined;
      bindName(element.name, itemType, { value, node: element });
    }
  };
  bindName(declaration.name, declaration.type, initial);
}

export function bindIdentifier(
  name: ts.Identifier,
  isInt: boolean,
  isAssigned: boolean,
  initial: Argument | undefined,
  scope: Scope,
  lowering: Lowering,
): void {
  const { builder } = lowering;
  if (!isAssigned || (initial && !isExpression(initial.value))) {
    const value = isInt && initial ? toInt(expectNumber(initial, "An `int`")) : (initial?.value ?? VOID);
    scope.define(name.text, builder.fix(value, name.text));
    return;
  }
  const cell: Cell = { kind: "cell", name, isInt, site: initial ? [] : builder.reserve() };
  if (initial) {
    const { variable, value } = prepareAssignment(cell, initial, "other", lowering);
    builder.emit({ kind: "declare", variable, value });
  }
  scope.define(name.text, cell);
}

export function readVariable(node: ts.Identifier, scope: Scope): Value {
  const binding = scope.lookUp(node.text, node);
  if (!binding) {
    const message = `\`${node.text}\` is not available in a kernel. Pass it as a parameter, or declare it as a constant.`;
    throw refusal(node, "name", message);
  }
  const value = binding.kind === "cell" ? binding.variable : binding;
  if (!value || value.kind === "not yet")
    throw refusal(node, "name", `\`${node.text}\` is used before it has a value.`);
  return value;
}

export function assignVariable(
  node: ts.Identifier,
  assigned: Argument,
  how: "step" | "other",
  scope: Scope,
  lowering: Lowering,
): Variable {
  const cell = scope.lookUp(node.text, node);
  if (cell?.kind !== "cell") {
    const current = readVariable(node, scope);
    const message = isExpression(current)
      ? `\`${node.text}\` is a constant. Declare it with \`let\` to assign to it.`
      : `\`${node.text}\` holds a ${describeValue(current)}, which is fixed when the kernel is compiled. Pass each one to a helper function instead.`;
    throw refusal(node, "assignment", message);
  }
  const isFirst = !cell.variable;
  const { variable, value } = prepareAssignment(cell, assigned, how, lowering);
  if (isFirst) cell.site.push({ kind: "declare", variable });
  lowering.builder.emit({ kind: "assign", variable, value });
  return variable;
}

function prepareAssignment(
  cell: Cell,
  assigned: Argument,
  how: "step" | "other",
  { builder, storage }: Lowering,
): { variable: Variable; value: Expression } {
  const value = cell.isInt ? toInt(expectNumber(assigned, "An `int`")) : assigned.value;
  const { text } = cell.name;
  if (!isExpression(value) || (cell.variable && kindOfValue(cell.variable) !== kindOfValue(value))) {
    const holds = cell.variable ? `holds a ${describeValue(cell.variable)}` : "is assigned at run time";
    const message = `\`${text}\` ${holds}, so it cannot take a ${describeValue(value)}. Use another variable.`;
    throw refusal(assigned.node, "type", message);
  }
  cell.variable ??= storage.declare(cell.name, (isWidened) =>
    builder.variable(text, storageType(value, isWidened), true),
  );
  const { variable } = cell;
  if (variable.type === "i32" && rangeOf(value)) {
    if (!fitsExactly(value, INT32)) storage.noteOverflow(variable, how);
    return { variable, value: toInt(value) };
  }
  const fits =
    value.type === variable.type ||
    variable.type === "f64" ||
    variable.type === "u64" ||
    (variable.type === "u32" && fitsExactly(value, UINT32));
  if (!fits) storage.note(variable, "isTooNarrow");
  return { variable, value: heldAs(value, variable.type) };
}

function storageType(first: Expression, isWidened: boolean): Type {
  if (isBigIntType(first.type)) return isWidened ? "u64" : first.type;
  if (!isNumberType(first.type)) return first.type;
  if (isWidened) return "f64";
  return first.type === "f64" && rangeOf(first) ? "i32" : narrowed(first).type;
}
