import { ARRAY_CONSTRUCTORS, type ElementType, holdsBigInt } from "../../../model/element-types.js";
import { type ArrayClass, rootOf } from "../../ir/arrays.js";
import { literal, numberOf } from "../../ir/build.js";
import type { ArrayRef, Expression } from "../../ir/nodes.js";
import { toClampedByte, toIndex, toStorable } from "../../ir/numbers.js";
import { rangeOf } from "../../ir/ranges.js";
import { isBigIntType, isVectorType, scalarTypeOf, vectorParts } from "../../ir/types.js";
import { refusal } from "../../source/syntax.js";
import type { Lowering } from "../core/lowering.js";
import { type Argument, describeValue, expectNumber, isExpression, type Value } from "../core/values.js";
import { lowBitsOf } from "./bigints.js";
import { noteAccess } from "./locals.js";
import { keyOf, readField, writeField } from "./objects.js";
import { characterAt } from "./strings.js";
import { planToWrite, tableOfTuple } from "./tables.js";
import { readTupleItem, writeTupleItem } from "./tuples.js";
import { itemOfOpen } from "./variadics.js";
import { toSaturatedInt } from "./views.js";

export function arrayRef(name: string, element: ElementType, sourceName = name): ArrayRef {
  return { kind: "array", name, sourceName, element, item: scalarTypeOf(element) };
}

export function lowerIndex(argument: Argument, lowering: Lowering): Expression {
  const { builder } = lowering;
  const value = expectNumber(argument, "An index");
  lowering.noteIndex(value);
  return builder.fixExpression(toIndex(rangeOf(value) ? value : builder.fixExpression(value)), "index");
}

/** An index as `charCodeAt` and a `DataView` take it, which drop a fraction. */
export function lowerWholeIndex(argument: Argument, lowering: Lowering): Expression {
  const value = expectNumber(argument, "An index");
  return rangeOf(value)
    ? lowerIndex(argument, lowering)
    : lowering.builder.fixExpression(toSaturatedInt(value), "index");
}

export function emitCheck(array: ArrayRef, start: Expression, count: Expression, lowering: Lowering): void {
  if (lowering.environment.purpose === "linkable") return;
  const subject = array.values ? "a constant table" : `\`${array.sourceName}\``;
  const failure = lowering.failure("RangeError", `an access is outside ${subject}.`);
  noteAccess(array, start, lowering);
  lowering.builder.emit({ kind: "check", array, start, count, failure });
}

/** `owner[position]`. */
export function readItem(owner: Argument, position: Argument, lowering: Lowering): Value {
  const { value } = owner;
  if (value.kind === "object") return readField(value, keyOf(position), position.node, lowering);
  if (value.kind === "string") return characterAt(value.text, position, lowering);
  if (value.kind === "open tuple") return itemOfOpen(value, position, lowering);
  if (value.kind !== "tuple" && value.kind !== "array") {
    throw refusal(owner.node, "type", `A ${describeValue(value)} cannot be indexed.${adviceOnIndexing(value)}`);
  }
  const known = numberOf(expectNumber(position, "An index"));
  if (value.kind === "tuple") {
    const table = known === undefined ? tableOfTuple(value, position.node, lowering) : undefined;
    return table ? readItem({ ...owner, value: table }, position, lowering) : readTupleItem(value, position, lowering);
  }
  const array = value;
  const stored = known === undefined ? undefined : array.values?.[known];
  if (stored !== undefined) return literal(stored);
  const index = lowerIndex(position, lowering);
  emitCheck(array, index, literal(1), lowering);
  return lowering.builder.compute({ kind: "read", type: array.item, array, index }, "item");
}

function adviceOnIndexing(value: Value): string {
  if (!isExpression(value) || !isVectorType(value.type)) return "";
  const { role, element } = vectorParts(value.type);
  if (role === "register") return ` For a lane of a vector, use \`${element}.extract(v, lane)\`.`;
  const bits = role === "mask" ? `${element}.toIMask(mask)` : "mask";
  return ` \`${element}.toInt(${bits})\` gives its lanes as the bits of a number.`;
}

/** `owner[index] = assigned`. */
export function writeItem(owner: Argument, position: Argument, assigned: Argument, lowering: Lowering): void {
  if (owner.value.kind === "tuple") {
    writeTupleItem({ ...owner, value: owner.value }, position, assigned, lowering);
    return;
  }
  if (owner.value.kind === "object") {
    writeField(owner.value, keyOf(position), position.node.parent, assigned, lowering);
    return;
  }
  const array = expectWritable(owner);
  const value = toStored(assigned, array);
  const index = lowerIndex(position, lowering);
  emitCheck(array, index, literal(1), lowering);
  lowering.builder.emit({ kind: "write", array, index, value });
}

export function expectWritable({ value, node }: Argument): ArrayRef {
  const root = value.kind === "array" ? rootOf(value) : undefined;
  if (value.kind === "array" && !value.isRest && !(root?.values && !planToWrite(root))) return value;
  const message = root?.values
    ? "A constant table cannot be written to. Declare the array inside the kernel, or pass it in as a parameter."
    : `A ${describeValue(value)} cannot be written to. Pass a typed array to the kernel, or use \`let\` variables.`;
  throw refusal(node, "assignment", message);
}

/** What to write to an array of the class. */
export function toStored(argument: Argument, { element, isClamped }: ArrayClass): Expression {
  const value = expectElement(argument, element);
  return isClamped ? toClampedByte(value) : toStorable(value, element);
}

export function expectElement(argument: Argument, element: ElementType): Expression {
  const use = `An element of a ${ARRAY_CONSTRUCTORS[element].name}`;
  if (!holdsBigInt(element)) return expectNumber(argument, use);
  const value = lowBitsOf(argument, use);
  if (isBigIntType(value.type)) return value;
  throw refusal(argument.node, "type", `${use} must be a bigint. Convert it with \`BigInt(…)\`.`);
}
