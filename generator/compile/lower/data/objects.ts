import type { ts } from "ts-morph";
import { refusal } from "../../source/syntax.js";
import type { Builder } from "../core/builder.js";
import type { Lowering } from "../core/lowering.js";
import { isFixed } from "../core/scope.js";
import {
  type Argument,
  describeValue,
  type Field,
  isExpression,
  type ObjectValue,
  type Value,
  VOID,
} from "../core/values.js";
import { assignTo, declareAssignable, isRunTime, readAssignable } from "./assignables.js";
import type { Assigned } from "./cells.js";

// An object exists only while compiling. A field becomes a variable if it turns out that something assigns to it.

export function createField(key: string, value: Value, origin: ts.Node, lowering: Lowering): Field {
  const binding =
    lowering.plan.isExpanded(origin) && isRunTime(value)
      ? declareAssignable({ name: key, declaration: origin, isInt: false }, { value, node: origin }, lowering)
      : lowering.builder.fix(value, key);
  return { binding, origin };
}

/** An object whose fields cannot be assigned to. */
export function objectOf(
  entries: Iterable<readonly [string, Value]>,
  origin: Exclude<Field["origin"], ts.Node>,
): ObjectValue {
  return { kind: "object", fields: new Map(Array.from(entries, ([key, binding]) => [key, { binding, origin }])) };
}

/** The `key` of `object[key]`. */
export function keyOf({ value, node }: Argument): string {
  if (value.kind === "string") return value.text;
  if (value.kind === "constant") return String(value.value);
  throw refusal(node, "not-constant", "A field cannot be chosen at run time. Name it, or use a tuple.");
}

export function readField(object: ObjectValue, key: string, node: ts.Node, { builder }: Lowering): Value {
  const field = object.fields.get(key);
  const fault = field ? undefined : object.omitted?.get(key);
  if (fault) throw fault;
  return field ? currentValue(field, key, node, builder) : VOID;
}

/** The fields as they are now. */
export function readFields({ fields }: ObjectValue, node: ts.Node, builder: Builder): ReadonlyMap<string, Value> {
  return new Map(Array.from(fields, ([key, field]) => [key, currentValue(field, key, node, builder)]));
}

function currentValue({ binding }: Field, key: string, node: ts.Node, builder: Builder): Value {
  return isFixed(binding) ? binding : readAssignable(binding, key, node, builder);
}

/** A copy stands for an object only if the object never changes, so no field may have both of these uses. */
const uses = new WeakMap<Field, "assigned" | "copied">();

function noteUse(field: Field, use: "assigned" | "copied", node: ts.Node): void {
  if (isFixed(field.binding)) return;
  if ((uses.get(field) ?? use) !== use) {
    const message =
      "An object whose fields are assigned cannot also be chosen at run time, or be put in a `let` that is assigned. Copy it there: `{ ...object }`.";
    throw refusal(node, "assignment", message);
  }
  uses.set(field, use);
}

/** The fields, for variables that are to stand for the object. */
export function copyFields(object: ObjectValue, node: ts.Node, builder: Builder): ReadonlyMap<string, Value> {
  for (const field of object.fields.values()) noteUse(field, "copied", node);
  return readFields(object, node, builder);
}

const UNASSIGNABLE = {
  parameter:
    "belongs to the caller's object, where a kernel can assign only to numbers and booleans. Assign to its fields, or keep it in a typed array.",
  constant:
    "belongs to an object outside the kernel. Copy that inside the kernel: `const copy = { ...object }`, and likewise an object inside it.",
  copy: "belongs to an object that is chosen at run time, or held by a `let` that is assigned. Change a copy: `const copy = { ...object }`, and likewise an object inside it.",
} as const;

/** `object.key = assigned`, where `place` is the left side. */
export function writeField(
  object: ObjectValue,
  key: string,
  place: ts.Node,
  assigned: Assigned,
  lowering: Lowering,
): Value {
  const refuse = (problem: string): Error => refusal(place, "assignment", `\`${place.getText()}\` ${problem}`);
  const field = object.fields.get(key);
  if (!field)
    throw refuse("would be a new field, and an object's shape is fixed. Give it a value in the object's literal.");
  const { binding, origin } = field;
  if (!isFixed(binding)) {
    noteUse(field, "assigned", place);
    const result = assignTo(binding, place.getText(), assigned, lowering);
    if (isExpression(result)) field.onAssignment?.(result);
    return result;
  }
  if (isExpression(assigned.value)) field.onAssignment?.(assigned.value);
  if (!isRunTime(binding))
    throw refuse(`holds a ${describeValue(binding)}, which is fixed when the kernel is compiled. Make another object.`);
  if (typeof origin === "string") throw refuse(UNASSIGNABLE[origin]);
  if (!lowering.plan.expand(origin)) throw refuse(UNASSIGNABLE.constant);
  return assigned.value;
}
