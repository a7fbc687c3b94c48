import { ts } from "ts-morph";
import { present } from "../../../model/collections.js";
import { compare, literal, numberOf } from "../../ir/build.js";
import type { Expression } from "../../ir/nodes.js";
import { refusal } from "../../source/syntax.js";
import type { Lowering } from "../core/lowering.js";
import {
  type Argument,
  type CallSite,
  expectNumber,
  isExpression,
  type Tuple,
  type Value,
  VOID,
} from "../core/values.js";
import { builtinFunction } from "../library/globals.js";
import { callValue } from "../syntax/calls.js";
import { choose } from "../syntax/choices.js";
import { lowerIndex } from "./arrays.js";
import { assignCell, declareCell } from "./cells.js";

// A tuple is an array of the source whose size is known. It exists only while compiling: its items are in registers.

/** A new tuple. Its items become variables if it turns out that something assigns to one. */
export function createTuple(values: readonly Value[], origin: ts.Node, lowering: Lowering): Tuple {
  if (!lowering.plan.isExpanded(origin)) {
    return { kind: "tuple", items: values.map((value) => lowering.builder.fix(value)), origin };
  }
  const cells = values.map((value) =>
    isExpression(value)
      ? declareCell({ name: "item", declaration: origin, isInt: false }, { value, node: origin }, lowering)
      : undefined,
  );
  return { kind: "tuple", items: values.map((value, position) => cells[position]?.variable ?? value), cells };
}

/** Visits the item at an index. One that is not a constant, even with loops unrolled, is compared with each in turn. */
function atItem(tuple: Tuple, position: Argument, visit: (known: number) => Value, lowering: Lowering): Value {
  const { node } = position;
  const outside = (): Value => {
    lowering.builder.emit({ kind: "fail", failure: lowering.failure("RangeError", "an access is outside a tuple.") });
    // The code around it may never run, as with `k < 3 ? weights[k] : 0` in an unrolled loop.
    return tuple.items[0] ?? literal(0);
  };
  const value = expectNumber(position, "An index");
  const known = numberOf(value);
  if (known !== undefined) return tuple.items[known] ? visit(known + 0) : outside();
  if (lowering.unrollFor(value) && tuple.items.length > 0) return visit(0);
  const index = lowerIndex(position, lowering);
  const from = (next: number) => (): Argument => {
    if (next === tuple.items.length) return { value: outside(), node };
    const isNext: Expression = compare("eq", index, literal(next));
    return { value: choose(isNext, () => ({ value: visit(next), node }), from(next + 1), lowering), node };
  };
  if (tuple.items.length <= MOST_COMPARED) return from(0)().value;
  const message = `A tuple of more than ${MOST_COMPARED} variables cannot be indexed at run time. Use a typed array, such as \`new Float64Array(${tuple.items.length})\`.`;
  throw refusal(node, "not-constant", message);
}

const MOST_COMPARED = 64;

export function readTupleItem(tuple: Tuple, position: Argument, lowering: Lowering): Value {
  return atItem(tuple, position, (known) => present(tuple.items[known], "an item"), lowering);
}

const NO_VALUES =
  "The items of this tuple have no values yet, and its size is fixed. Give them values, as in `new Array(4).fill(0)`, or use a typed array.";

export function writeTupleItem(
  owner: Argument & { value: Tuple },
  position: Argument,
  assigned: Argument,
  lowering: Lowering,
): void {
  const { value: tuple, node } = owner;
  const { cells, origin } = tuple;
  if (!cells) {
    if (tuple.items.every(({ kind }) => kind === "void")) throw refusal(node, "assignment", NO_VALUES);
    if (origin && lowering.plan.expand(origin)) return;
    const message =
      "The items of this tuple cannot be assigned. Copy it inside the kernel: `const copy = [...tuple]`, and likewise a tuple inside it.";
    throw refusal(node, "assignment", message);
  }
  const write = (known: number): Value => {
    const cell = cells[known];
    if (!cell)
      throw refusal(
        position.node,
        "assignment",
        "Only a scalar or a vector in a tuple can be replaced. Assign to its items or its fields.",
      );
    assignCell(cell, assigned, lowering);
    return VOID;
  };
  atItem(tuple, position, write, lowering);
}

/** `length`, and the methods that unroll into one call for each item. */
export function memberOfTuple(tuple: Tuple, name: string): Value | undefined {
  switch (name) {
    case "length":
      return literal(tuple.items.length);
    case "map":
      return builtinFunction(name, (site) => mapTuple(tuple, site));
    case "forEach":
      return builtinFunction(name, (site) => {
        mapTuple(tuple, site);
        return VOID;
      });
    case "fill":
      return isBlank(tuple) ? builtinFunction(name, (site) => filledTuple(tuple, site)) : undefined;
    case "reduce":
      return builtinFunction(name, (site) => reduceTuple(tuple, site));
    default:
      return undefined;
  }
}

/** Whether it is a `new Array(n)` that nothing else can hold. */
function isBlank({ origin, items }: Tuple): boolean {
  return (
    origin !== undefined && ts.isPropertyAccessExpression(origin.parent) && items.every(({ kind }) => kind === "void")
  );
}

function filledTuple({ items }: Tuple, { args: [filler, start], node, lowering }: CallSite): Value {
  if (!filler || start) throw refusal(node, "call", "`fill` of a tuple takes one value, for all of its items.");
  const value = lowering.builder.fix(filler.value);
  return createTuple(
    items.map(() => value),
    node,
    lowering,
  );
}

/** The site's first argument is the function. */
export function mapTuple(tuple: Tuple, site: CallSite): Tuple {
  const values = tuple.items.map((item, position) => callBack(site, item, literal(position), tuple));
  return createTuple(values, site.node, site.lowering);
}

function reduceTuple(tuple: Tuple, site: CallSite): Value {
  const initial = site.args[1]?.value;
  const first = initial ?? tuple.items[0];
  if (!first) throw refusal(site.node, "call", "`reduce` of an empty tuple needs a value to start from.");
  return tuple.items.reduce(
    (total, item, position) =>
      initial || position > 0 ? callBack(site, total, item, literal(position), tuple) : total,
    first,
  );
}

function callBack({ args: [callback], node, lowering }: CallSite, ...values: readonly Value[]): Value {
  const callee: Argument = callback ?? { value: VOID, node };
  const args = values.map((value) => ({ value, node }));
  return lowering.builder.fix(callValue(callee, { node, args, lowering }));
}
