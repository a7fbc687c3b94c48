import type { ts } from "ts-morph";
import { present } from "../../../model/collections.js";
import { quoted } from "../../../model/wording.js";
import { refusal } from "../../source/syntax.js";
import type { Builder } from "../core/builder.js";
import type { Lowering } from "../core/lowering.js";
import type { Assignable } from "../core/scope.js";
import { type Argument, isExpression, type Value } from "../core/values.js";
import { type Assigned, assignCell, type Cell, declareCell } from "./cells.js";
import { copyFields, objectOf } from "./objects.js";

// A variable or a field that is assigned. If it holds a tuple or an object, it holds a copy, which is the same as holding
// the thing itself as long as nothing changes its members.

export function declareAssignable(
  about: Pick<Cell, "name" | "declaration" | "isInt">,
  initial: Argument | undefined,
  lowering: Lowering,
): Assignable {
  const members = initial && membersOf(initial, lowering.builder);
  if (!members) return declareCell(about, initial, lowering);
  return {
    kind: "cells",
    keys: members.keys,
    parts: members.parts.map((one) => declareAssignable(about, one, lowering)),
  };
}

/** Whether variables can hold the value. */
export function isRunTime(value: Value | Assignable): boolean {
  if (value.kind === "cell" || value.kind === "cells") return true;
  if (value.kind === "object") return [...value.fields.values()].every(({ binding }) => isRunTime(binding));
  return isExpression(value) || (value.kind === "tuple" && value.items.every(isRunTime));
}

function membersOf(
  { value, node }: Argument,
  builder: Builder,
): { readonly keys?: readonly string[]; readonly parts: readonly Argument[] } | undefined {
  if (value.kind === "object") {
    const fields = copyFields(value, node, builder);
    return { keys: [...fields.keys()], parts: Array.from(fields.values(), (field) => ({ value: field, node })) };
  }
  if (value.kind !== "tuple") return undefined;
  if (!value.cells) return { parts: value.items.map((item) => ({ value: item, node })) };
  const message =
    "A tuple whose items are assigned cannot be put in a `let` that is assigned too. Copy it: `[...tuple]`.";
  throw refusal(node, "assignment", message);
}

export function readAssignable(source: Assignable, name: string, node: ts.Node, builder: Builder): Value {
  if (source.kind === "cell") {
    if (source.variable && !(builder.reachable && builder.unassigned.has(source))) return source.variable;
    throw usedTooEarly(name, node);
  }
  const items = source.parts.map((part) => builder.fix(readAssignable(part, name, node, builder), name));
  if (!source.keys) return { kind: "tuple", items };
  return objectOf(
    source.keys.map((key, position) => [key, present(items[position], key)]),
    "copy",
  );
}

export function usedTooEarly(name: string, node: ts.Node): Error {
  const message = `\`${name}\` may be used before it has a value. Give it one where it is declared, before this.`;
  return refusal(node, "name", message);
}

/** Gives the value of the assignment expression. */
export function assignTo(target: Assignable, name: string, assigned: Assigned, lowering: Lowering): Value {
  if (target.kind === "cell") return assignCell(target, assigned, lowering);
  const { keys, parts } = target;
  const members = membersOf(assigned, lowering.builder);
  const sources = keys ? keys.map((key) => members?.parts[members.keys?.indexOf(key) ?? -1]) : members?.parts;
  const isSameKind = (keys === undefined) === (members?.keys === undefined);
  if (!isSameKind || members?.parts.length !== parts.length || !sources?.every((one) => one !== undefined)) {
    const shape = keys
      ? `an object with ${quoted(keys, "and")}, and its shape is fixed`
      : `a tuple of ${parts.length} items, and its size is fixed`;
    throw refusal(assigned.node, "type", `\`${name}\` holds ${shape}. Use another variable.`);
  }
  for (const [position, part] of parts.entries()) assignTo(part, name, present(sources[position], name), lowering);
  return assigned.value;
}
