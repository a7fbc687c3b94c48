import { ts } from "ts-morph";
import { present } from "../../../model/collections.js";
import { binary, lengthOf, literal } from "../../ir/build.js";
import type { ArrayRef, Expression } from "../../ir/nodes.js";
import { locate, parseSnippet, refusal } from "../../source/syntax.js";
import type { Lowering } from "../core/lowering.js";
import { Scope } from "../core/scope.js";
import { type Argument, type OpenTuple, type Value, VOID } from "../core/values.js";
import { builtinFunction } from "../library/globals.js";
import { inlineClosure } from "../syntax/calls.js";

// In a kernel, variadic arguments are a tuple. A TypeScript library learns their number only at run time, so there they
// are an array, and a list that ends with them is an open tuple. This gives both what a tuple offers.

const OPERATIONS = `
function itemAt(known, rest, i) {
  return i < known.length ? known[i] : rest[i - known.length];
}
function forEach(items, visit) {
  for (let i = 0; i < items.length; i++) visit(items[i], i, items);
}
function reduce(items, step, initial, start) {
  let total = initial;
  for (let i = start; i < items.length; i++) total = step(total, items[i], i, items);
  return total;
}
function first(items) {
  return items[0];
}`;

/** Each place of use has its own copy, so that a fault in it is reported there. */
const operationsAt = new WeakMap<ts.Node, ts.SourceFile>();

function run(name: string, values: readonly Value[], node: ts.Node, lowering: Lowering): Value {
  const file = operationsAt.get(node) ?? parseSnippet({ text: OPERATIONS, locate: () => locate(node) });
  operationsAt.set(node, file);
  const found = file.statements.filter(ts.isFunctionDeclaration).find((one) => one.name?.text === name);
  const scope = Scope.root(undefined, () => undefined);
  const args = values.map((value) => ({ value, node }));
  return inlineClosure({ kind: "closure", node: present(found, name), scope }, { node, args, lowering });
}

export function isRest(value: Value): value is ArrayRef {
  return value.kind === "array" && value.isRest === true;
}

/** The list of these items, if one of them spreads variadic arguments whose number is not known yet. */
export function openListOf(items: readonly Argument[], lowering: Lowering): ArrayRef | OpenTuple | undefined {
  const position = items.findIndex(({ value, node }) => isRest(value) && ts.isSpreadElement(node));
  const spread = items[position];
  if (!spread || !isRest(spread.value)) return undefined;
  if (position < items.length - 1) {
    throw refusal(spread.node, "unsupported", "Variadic arguments can be spread only at the end of a list.");
  }
  const known = items.slice(0, -1).map(({ value }) => lowering.builder.fix(value));
  return position === 0 ? spread.value : { kind: "open tuple", known, rest: spread.value };
}

export function lengthOfOpen({ known, rest }: OpenTuple): Expression {
  return binary("add", lengthOf(rest), literal(known.length));
}

export function itemOfOpen({ known, rest }: OpenTuple, { value, node }: Argument, lowering: Lowering): Value {
  return run("itemAt", [{ kind: "tuple", items: known }, rest, value], node, lowering);
}

export function reduceOpen(
  list: Value,
  step: Value,
  initial: Value | undefined,
  node: ts.Node,
  lowering: Lowering,
): Value {
  const start = initial ?? run("first", [list], node, lowering);
  return run("reduce", [list, step, start, literal(initial ? 0 : 1)], node, lowering);
}

export function memberOfOpen(list: ArrayRef | OpenTuple, name: string): Value | undefined {
  switch (name) {
    case "length":
      return list.kind === "array" ? lengthOf(list) : lengthOfOpen(list);
    case "forEach":
      return builtinFunction(name, ({ args: [visit], node, lowering }) =>
        run(name, [list, visit?.value ?? VOID], node, lowering),
      );
    case "reduce":
      return builtinFunction(name, ({ args: [step, initial], node, lowering }) =>
        reduceOpen(list, step?.value ?? VOID, initial?.value, node, lowering),
      );
    default:
      return undefined;
  }
}
