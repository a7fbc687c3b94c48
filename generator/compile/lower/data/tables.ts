import { ts } from "ts-morph";
import { cached } from "../../../model/collections.js";
import type { ElementType } from "../../../model/element-types.js";
import { type ArrayClass, classNameOf } from "../../ir/arrays.js";
import { literal, numberOf } from "../../ir/build.js";
import type { ArrayRef, Expression } from "../../ir/nodes.js";
import { toElement } from "../../ir/numbers.js";
import { Machine, NotKnown } from "../../ir/run.js";
import { refusal, unwrap } from "../../source/syntax.js";
import { type Lowering, settleFunction } from "../core/lowering.js";
import type { Scope } from "../core/scope.js";
import { type Argument, type CallSite, expectNumber, type Tuple, type Value, VOID } from "../core/values.js";
import { callValue } from "../syntax/calls.js";
import { lowerArgument } from "../syntax/expressions.js";
import { expectElement, toStored } from "./arrays.js";
import { expectHeldAs } from "./bigints.js";
import { createTuple, mapTuple } from "./tuples.js";

const NOT_CONSTANT =
  "A kernel cannot allocate, so an array that it creates must hold constants. Pass one in as a parameter.";
const LONGEST_TABLE = 65_536;
const LONGEST_TUPLE = 4096;

/** A constant table, as `Float32Array.of(…)` makes. */
export function tableOf(type: ArrayClass, items: readonly Argument[], lowering: Lowering): ArrayRef {
  const values = items.map((item) => {
    const stored = toElement(toStored(item, type), type.element);
    if (stored.kind === "constant" && typeof stored.value !== "boolean") return stored.value;
    throw refusal(item.node, "not-constant", NOT_CONSTANT);
  });
  return lowering.environment.table(type, values);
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
  const table = tableOf({ element: types.size === 1 && types.has("i32") ? "i32" : wide }, items, lowering);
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
  if (length !== undefined && length <= LONGEST_TABLE)
    return { kind: "tuple", items: Array.from({ length }, () => VOID) };
  const message = `A kernel cannot allocate, so this must be a constant, and at most ${LONGEST_TABLE}. Pass an array in as a parameter.`;
  throw refusal(size, "not-constant", message);
}

/** `Array.from(tuple, f)`. */
export function tupleFrom(site: CallSite): Value {
  const [source, ...rest] = site.args;
  if (source?.value.kind !== "tuple" || source.value.items.length > LONGEST_TUPLE) {
    const message = `\`Array.from\` takes a tuple, or \`{ length }\` up to ${LONGEST_TUPLE}. For more, use a typed array.`;
    throw refusal(site.node, "call", message);
  }
  return rest.length > 0
    ? mapTuple(source.value, { ...site, args: rest })
    : createTuple(source.value.items, site.node, site.lowering);
}

/** `new Float32Array(tuple)` and `Float32Array.from(tuple, f)`. */
export function tableFrom(type: ArrayClass, site: CallSite): Value {
  const {
    args: [source, fill],
    node,
    lowering,
  } = site;
  if (source?.value.kind !== "tuple" || (fill && ts.isNewExpression(node))) {
    const name = classNameOf(type);
    const message = `A kernel cannot allocate. Pass the array in as a parameter, or write a constant table: \`${name}.of(…)\` or \`${name}.from({ length }, (_, i) => …)\`.`;
    throw refusal(node, "unsupported", message);
  }
  const { items } = source.value;
  const values = fill ? computeItems(type.element, items, fill, lowering) : items;
  return tableOf(
    type,
    values.map((value) => ({ value, node: source.node })),
    lowering,
  );
}

/** Runs the function now, for each item. It is lowered once for a run of equal items, such as those of `{ length }`. */
function computeItems(element: ElementType, items: readonly Value[], fill: Argument, outer: Lowering): Expression[] {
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
    throw thrown instanceof NotKnown ? refusal(node, "not-constant", NOT_CONSTANT) : thrown;
  }
}
