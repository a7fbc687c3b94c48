import type { ts } from "ts-morph";
import { ARRAY_CONSTRUCTORS, type ElementType, holdsBigInt } from "../../model/element-types.js";
import { literal, numberOf } from "../ir/build.js";
import type { ArrayRef, Expression } from "../ir/nodes.js";
import { toElement, toIndex, toStorable } from "../ir/numbers.js";
import { rangeOf } from "../ir/ranges.js";
import { isBigIntType, scalarTypeOf } from "../ir/types.js";
import { refusal } from "../syntax.js";
import type { Lowering } from "./lowering.js";
import {
  type Argument,
  describeValue,
  expectNumber,
  expectScalar,
  isExpression,
  type Tuple,
  type Value,
} from "./values.js";

export function arrayRef(name: string, element: ElementType, sourceName = name): ArrayRef {
  return { kind: "array", name, sourceName, element, item: scalarTypeOf(element) };
}

export function lowerIndex(argument: Argument, lowering: Lowering): Expression {
  const { builder } = lowering;
  const value = expectNumber(argument, "An index");
  lowering.noteUse(value, "isIndex");
  return builder.fixExpression(toIndex(rangeOf(value) ? value : builder.fixExpression(value)), "index");
}

export function emitCheck(array: ArrayRef, start: Expression, count: Expression, lowering: Lowering): void {
  if (lowering.environment.purpose === "linkable") return;
  const subject = array.values ? "a constant table" : `\`${array.sourceName}\``;
  const failure = lowering.failure("RangeError", `an access is outside ${subject}.`);
  lowering.builder.emit({ kind: "check", array, start, count, failure });
}

/** `owner[position]`. */
export function readItem(owner: Argument, position: Argument, lowering: Lowering): Value {
  const { value } = owner;
  if (value.kind !== "tuple" && value.kind !== "array") {
    throw refusal(
      owner.node,
      "type",
      `A ${describeValue(value)} cannot be indexed. For a lane of a vector, use \`extract\`.`,
    );
  }
  const known = numberOf(expectNumber(position, "An index"));
  if (value.kind === "tuple" && known !== undefined) {
    const item = value.items[known];
    if (item) return item;
    // The code around it may never run, as with `k < 3 ? weights[k] : 0` in an unrolled loop.
    lowering.builder.emit({ kind: "fail", failure: lowering.failure("RangeError", "an access is outside a tuple.") });
    return value.items[0] ?? literal(0);
  }
  const array = value.kind === "tuple" ? tableOfTuple(value, position.node, lowering) : value;
  const stored = known === undefined ? undefined : array.values?.[known];
  if (stored !== undefined) return literal(stored);
  const index = lowerIndex(position, lowering);
  emitCheck(array, index, literal(1), lowering);
  return lowering.builder.compute({ kind: "read", type: array.item, array, index }, "item");
}

/** `owner[index] = assigned`. */
export function writeItem(owner: Argument, position: Argument, assigned: Argument, lowering: Lowering): void {
  const array = expectWritable(owner);
  const value = toStorable(expectElement(assigned, array.element), array.element);
  const index = lowerIndex(position, lowering);
  emitCheck(array, index, literal(1), lowering);
  lowering.builder.emit({ kind: "write", array, index, value });
}

export function expectWritable({ value, node }: Argument): ArrayRef {
  if (value.kind === "array" && !value.values && !value.isRest) return value;
  const subject = value.kind === "array" ? "A constant table" : `A ${describeValue(value)}`;
  throw refusal(
    node,
    "assignment",
    `${subject} cannot be written to. Pass a typed array to the kernel, or use \`let\` variables.`,
  );
}

function expectElement(argument: Argument, element: ElementType): Expression {
  const use = `An element of a ${ARRAY_CONSTRUCTORS[element].name}`;
  if (!holdsBigInt(element)) return expectNumber(argument, use);
  const value = expectScalar(argument, use);
  if (isBigIntType(value.type)) return value;
  throw refusal(argument.node, "type", `${use} must be a bigint. Convert it with \`BigInt(…)\`.`);
}

/** A constant table, as `Float32Array.of(…)` makes. */
export function tableOf(element: ElementType, items: readonly Argument[], lowering: Lowering): ArrayRef {
  const values = items.map((item) => {
    const stored = toElement(expectElement(item, element), element);
    if (stored.kind === "constant" && typeof stored.value !== "boolean") return stored.value;
    const message =
      "A kernel cannot allocate, so an array that it creates must hold constants. Pass one in as a parameter.";
    throw refusal(item.node, "not-constant", message);
  });
  return { ...arrayRef(lowering.environment.tableName(element), element), values };
}

const tables = new WeakMap<Tuple, ArrayRef>();

/** A tuple of constants becomes a table once it is indexed at run time. */
function tableOfTuple(tuple: Tuple, index: ts.Node, lowering: Lowering): ArrayRef {
  const known = tables.get(tuple);
  if (known) return known;
  const types = tuple.items.filter(isExpression).map((item) => item.type);
  if (!tuple.items.every((item) => item.kind === "constant" && item.type !== "bool")) {
    const message = "Only a tuple of constant numbers can be indexed at run time. Use a constant index, or `for…of`.";
    throw refusal(index, "not-constant", message);
  }
  const element = (["u64", "i64", "f64", "f32", "u32"] as const).find((type) => types.includes(type));
  const items = tuple.items.map((value) => ({ value, node: index }));
  const table = tableOf(element === "f32" || element === "u32" ? "f64" : (element ?? "i32"), items, lowering);
  tables.set(tuple, table);
  return table;
}
