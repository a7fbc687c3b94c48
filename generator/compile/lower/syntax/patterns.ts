import { ts } from "ts-morph";
import { memoize } from "../../../model/collections.js";
import { counted } from "../../../model/wording.js";
import { literal } from "../../ir/build.js";
import { isIntAnnotation } from "../../source/modules.js";
import { isConstant, namesAssignedIn, refusal } from "../../source/syntax.js";
import type { Lowering } from "../core/lowering.js";
import type { Scope } from "../core/scope.js";
import { type Argument, describeValue, type Value, VOID } from "../core/values.js";
import { readItem } from "../data/arrays.js";
import { createField, readField, readFields } from "../data/objects.js";
import { bindIdentifier } from "../data/variables.js";
import { lowerArgument, memberOf } from "./expressions.js";
import { lowerKey } from "./object-literals.js";

/** Gives the names of a variable declaration or a parameter their value. */
export function bind(
  declaration: ts.VariableDeclaration | ts.ParameterDeclaration,
  initial: Argument | undefined,
  scope: Scope,
  lowering: Lowering,
): void {
  const bindName = (name: ts.BindingName, type: ts.TypeNode | undefined, argument: Argument | undefined): void => {
    if (ts.isIdentifier(name)) {
      const isAssigned = namesAssignedAround(declaration).has(name.text);
      bindIdentifier(name, isIntAnnotation(type, scope.module), isAssigned, argument, scope, lowering);
      return;
    }
    const owner = argument ?? { value: VOID, node: name };
    for (const [position, element] of name.elements.entries()) {
      if (!ts.isBindingElement(element)) continue;
      const { initializer, dotDotDotToken } = element;
      const value = ts.isObjectBindingPattern(name)
        ? memberForPattern(owner.value, element, name, scope, lowering)
        : itemForPattern(owner, { position, isRest: !!dotDotDotToken, hasDefault: !!initializer }, element, lowering);
      const isDefaulted = initializer && value.kind === "void";
      const item = isDefaulted ? lowerArgument(initializer, scope, lowering) : { value, node: element };
      bindName(element.name, itemTypeOf(type, position), item);
    }
  };
  bindName(declaration.name, declaration.type, initial);
}

/** A declaration is met again each time that its function is inlined. */
const namesAssignedAround = memoize((declaration: ts.Node): ReadonlySet<string> => {
  if (isConstant(declaration)) return new Set();
  const region = ts.findAncestor(declaration, (node) => ts.isFunctionLike(node) || ts.isSourceFile(node));
  return namesAssignedIn(region ?? declaration);
}, new WeakMap());

function itemTypeOf(type: ts.TypeNode | undefined, position: number): ts.TypeNode | undefined {
  if (type && ts.isTypeOperatorNode(type)) return itemTypeOf(type.type, position);
  const item = type && ts.isTupleTypeNode(type) ? type.elements[position] : undefined;
  return item && ts.isNamedTupleMember(item) ? item.type : item;
}

/** What one slot of `{ a, b: c, ...rest }` receives. */
function memberForPattern(
  owner: Value,
  element: ts.BindingElement,
  pattern: ts.ObjectBindingPattern,
  scope: Scope,
  lowering: Lowering,
): Value {
  if (owner.kind !== "object") return memberOf(owner, nameOfMember(element), lowering);
  const keyOfSlot = ({ propertyName, name }: ts.BindingElement): string =>
    propertyName ? lowerKey(propertyName, scope, lowering) : name.getText();
  if (!element.dotDotDotToken) return readField(owner, keyOfSlot(element), element, lowering);
  const named = pattern.elements.filter((one) => one !== element).map(keyOfSlot);
  const others = [...readFields(owner, element, lowering.builder)].filter(([key]) => !named.includes(key));
  return { ...owner, fields: new Map(others.map(([key, value]) => [key, createField(key, value, element, lowering)])) };
}

function nameOfMember(element: ts.BindingElement): ts.Identifier {
  const name = element.propertyName ?? element.name;
  if (ts.isIdentifier(name) && !element.dotDotDotToken) return name;
  throw refusal(element, "unsupported", "Name each member, as in `const { add, lanes } = f32`.");
}

export interface PatternSlot {
  readonly position: number;
  readonly isRest: boolean;
  readonly hasDefault: boolean;
}

/** What one slot of `[a, b = 1, ...rest]` receives. */
export function itemForPattern(owner: Argument, slot: PatternSlot, node: ts.Node, lowering: Lowering): Value {
  const { value } = owner;
  const { position, isRest, hasDefault } = slot;
  if (value.kind === "array" && !isRest && !hasDefault)
    return readItem(owner, { value: literal(position), node }, lowering);
  if (value.kind !== "tuple") {
    const message = `A ${describeValue(value)} cannot be destructured like this. Declare each variable on its own.`;
    throw refusal(node, "unsupported", message);
  }
  if (isRest) return lowering.builder.fix({ kind: "tuple", items: value.items.slice(position) });
  const item = value.items[position] ?? (hasDefault ? VOID : undefined);
  if (item) return item;
  throw refusal(node, "type", `The tuple has only ${counted(value.items.length, "item")}.`);
}
