import { ts } from "ts-morph";
import { cached, present } from "../../../model/collections.js";
import { Fault } from "../../../model/diagnostic.js";
import type { ElementType } from "../../../model/element-types.js";
import { type ArrayClass, classNameOf } from "../../ir/arrays.js";
import { lengthOf, literal, numberOf } from "../../ir/build.js";
import type { ArrayRef, Expression } from "../../ir/nodes.js";
import { toElement } from "../../ir/numbers.js";
import { Machine, NotKnown } from "../../ir/run.js";
import { mayBeInRegisters } from "../../optimize/registers.js";
import { refusal, unwrap } from "../../source/syntax.js";
import { type Lowering, settleFunction } from "../core/lowering.js";
import type { Scope } from "../core/scope.js";
import { type Argument, type CallSite, expectNumber, isNumber, type Tuple, type Value, VOID } from "../core/values.js";
import { callMethod } from "../library/array-methods.js";
import { callValue } from "../syntax/calls.js";
import { lowerArgument } from "../syntax/expressions.js";
import { expectElement, readItem, toStored, writeItem } from "./arrays.js";
import { expectHeldAs } from "./bigints.js";
import { viewOfBuffer } from "./buffers.js";
import { allocate, LONGEST_ARRAY } from "./locals.js";
import { charactersOf } from "./strings.js";
import { createTuple, mapTuple } from "./tuples.js";

const LONGEST_TUPLE = 4096;

/** For each table that the function being lowered has made: plans a local array instead, if it has not already. */
const makeWritable = new WeakMap<ArrayRef, () => boolean>();

/** Whether the next pass will have a local array in the table's place. */
export function planToWrite(table: ArrayRef): boolean {
  return makeWritable.get(table)?.() ?? false;
}

function constantsOf(type: ArrayClass, items: readonly Argument[]): (number | bigint)[] | undefined {
  const values = items.map((item) => {
    const stored = toElement(toStored(item, type), type.element);
    return stored.kind === "constant" && typeof stored.value !== "boolean" ? stored.value : undefined;
  });
  return values.every((value) => value !== undefined) ? values : undefined;
}

/** `Float32Array.of(…)`: a constant table, or a local array if an item is not a constant or something writes to it. */
export function arrayOf(type: ArrayClass, items: readonly Argument[], node: ts.Node, lowering: Lowering): ArrayRef {
  const { environment, plan } = lowering;
  const values = constantsOf(type, items);
  const table = values && environment.table(type, values);
  if (table && lowering.isInPrimitive) return table;
  if (table && !plan.isExpanded(node)) {
    const own = { ...table };
    makeWritable.set(own, () => plan.expand(node));
    return own;
  }
  const array = allocate(type, items.length, node, lowering);
  if (table && !mayBeInRegisters(array)) callMethod("setApart", [array, table], node, lowering);
  else
    for (const [position, item] of items.entries())
      writeItem({ value: array, node }, { value: literal(position), node }, item, lowering);
  return array;
}

const tables = new WeakMap<Tuple, ArrayRef>();

/** A tuple of constant numbers becomes a table once it is indexed at run time. */
export function tableOfTuple(tuple: Tuple, node: ts.Node, lowering: Lowering): ArrayRef | undefined {
  const known = tables.get(tuple);
  if (known) return known;
  const kinds = new Set(tuple.items.map((item) => (item.kind === "constant" ? typeof item.value : "other")));
  if (kinds.size !== 1 || !(kinds.has("number") || kinds.has("bigint"))) return undefined;
  const types = new Set(tuple.items.map((item) => (item.kind === "constant" ? item.type : undefined)));
  const wide = types.has("u64") ? "u64" : types.has("i64") ? "i64" : "f64";
  const items = tuple.items.map((value) => ({ value, node }));
  for (const item of items) expectHeldAs(wide, item);
  const type = { element: types.size === 1 && types.has("i32") ? "i32" : wide } as const;
  const table = lowering.environment.table(type, present(constantsOf(type, items), "constants"));
  tables.set(tuple, table);
  return table;
}

/** The `{ length: n }` that is given to `from`, as a tuple of that many `undefined`. */
export function lowerArrayLike(node: ts.ObjectLiteralExpression, scope: Scope, lowering: Lowering): Tuple | undefined {
  const {
    parent,
    properties: [property, other],
  } = node;
  const callee = ts.isCallExpression(parent) ? unwrap(parent.expression) : undefined;
  const isSource = callee && ts.isPropertyAccessExpression(callee) && callee.name.text === "from";
  const size = property && (ts.isPropertyAssignment(property) ? property.initializer : property.name);
  if (!isSource || other || property?.name?.getText() !== "length" || !size || !ts.isExpression(size)) return undefined;
  const length = numberOf(expectNumber(lowerArgument(size, scope, lowering), "A length"));
  if (length !== undefined && length <= LONGEST_ARRAY)
    return { kind: "tuple", items: Array.from({ length }, () => VOID) };
  const message = `A kernel cannot allocate, so this must be a constant, and at most ${LONGEST_ARRAY}. Pass an array in as a parameter.`;
  throw refusal(size, "not-constant", message);
}

/** A tuple of what a string or a short array of constant length holds now. Any other value stays as it is. */
export function itemsOf(argument: Argument, lowering: Lowering): Value {
  const { value, node } = argument;
  if (value.kind === "string") return charactersOf(value.text);
  const length = value.kind === "array" ? numberOf(lengthOf(value)) : undefined;
  if (length === undefined || length > LONGEST_TUPLE) return value;
  const items = Array.from({ length }, (_, index) => readItem(argument, { value: literal(index), node }, lowering));
  return { kind: "tuple", items };
}

/** `new Array(n)`. */
export function blankTuple({ args: [size, other], node }: CallSite): Tuple {
  const length = size && !other && isNumber(size.value) ? numberOf(size.value) : undefined;
  if (length !== undefined && Number.isInteger(length) && length >= 0 && length <= LONGEST_TUPLE)
    return { kind: "tuple", items: Array.from({ length }, () => VOID), origin: node };
  const message = `\`new Array\` takes a constant length, up to ${LONGEST_TUPLE}. For more, use a typed array, or pass one in as a parameter.`;
  throw refusal(node, "not-constant", message);
}

/** `Array.from(tuple, f)`. */
export function tupleFrom(site: CallSite): Value {
  const [given, ...rest] = site.args;
  const source = given && itemsOf(given, site.lowering);
  if (source?.kind !== "tuple" || source.items.length > LONGEST_TUPLE) {
    const message = `\`Array.from\` takes a tuple, or \`{ length }\` up to ${LONGEST_TUPLE}. For more, use a typed array.`;
    throw refusal(site.node, "call", message);
  }
  return rest.length > 0
    ? mapTuple(source, { ...site, args: rest })
    : createTuple(source.items, site.node, site.lowering);
}

/** `new Float32Array(…)`. */
export function constructArray(type: ArrayClass, site: CallSite): Value {
  const { node, lowering } = site;
  const [source = { value: literal(0), node }] = site.args;
  if (source.value.kind === "buffer") return viewOfBuffer(type, site);
  if (!isNumber(source.value)) return arrayFrom(type, { ...site, args: [source] });
  const size = numberOf(source.value);
  if (size !== undefined && size >= 0 && size <= LONGEST_ARRAY) return allocate(type, Math.trunc(size), node, lowering);
  throw cannotAllocate(type, node);
}

function cannotAllocate(type: ArrayClass, node: ts.Node): Error {
  const message = `A kernel cannot allocate, so its own arrays have a constant length, of at most ${LONGEST_ARRAY}. Write \`new ${classNameOf(type)}(16)\` and fill it with \`set\`, take a part with \`subarray\`, or pass an array in as a parameter.`;
  return refusal(node, "not-constant", message);
}

/** `Float32Array.from(source, f)`. */
export function arrayFrom(type: ArrayClass, { args: [source, fill], node, lowering }: CallSite): Value {
  const given = source?.value.kind === "string" ? charactersOf(source.value.text) : (source?.value ?? VOID);
  const items = given.kind === "tuple" ? given.items : given.kind === "array" ? given.values?.map(literal) : undefined;
  const values = items && fill ? computeItems(type.element, items, fill, lowering) : items;
  if (values) {
    const at = source?.node ?? node;
    return arrayOf(
      type,
      values.map((value) => ({ value, node: at })),
      node,
      lowering,
    );
  }
  const size = items?.length ?? (given.kind === "array" ? numberOf(lengthOf(given)) : undefined);
  if (size === undefined) throw cannotAllocate(type, node);
  const array = allocate(type, size, node, lowering);
  const isBlank = items?.every((item) => item.kind === "void");
  if (fill) callMethod("setMapped", [array, isBlank ? VOID : given, fill.value], node, lowering);
  else callMethod("setApart", [array, given], node, lowering);
  return array;
}

/**
 * Runs the function now for each item, unless it needs something that is known only at run time. It is lowered once for
 * a run of equal items, such as those of `{ length }`.
 */
function computeItems(
  element: ElementType,
  items: readonly Value[],
  fill: Argument,
  outer: Lowering,
): Expression[] | undefined {
  const { node } = fill;
  const lowerFor = (item: Value) =>
    settleFunction(outer.environment, outer.name, (lowering) => {
      lowering.activations.push(...outer.activations);
      const index = lowering.builder.variable("index", "i32", false);
      const args = [item, index].map((value) => ({ value, node }));
      return { index, result: expectElement({ value: callValue(fill, { node, args, lowering }), node }, element) };
    });
  const functions = new Map<Value, ReturnType<typeof lowerFor>>();
  const machine = new Machine();
  try {
    return items.map((item, position) => {
      const { value, statements } = cached(functions, item, () => lowerFor(item));
      machine.set(value.index, literal(position));
      machine.run(statements);
      return machine.evaluate(value.result);
    });
  } catch (thrown) {
    // A fault that is not due to running it now is met again in the kernel.
    if (thrown instanceof NotKnown || (thrown instanceof Fault && !outer.isInPrimitive)) return undefined;
    throw thrown;
  }
}
