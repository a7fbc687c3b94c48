import type { ts } from "ts-morph";
import { conditional, literal, numberOf, splitOffset, unary } from "../../ir/build.js";
import type { Expression, Range, Variable } from "../../ir/nodes.js";
import { compareNumbers, narrowed, toFloat, toInt } from "../../ir/numbers.js";
import { fitsExactly, INT32, isWithin, LARGEST_STEP, rangeOf, UINT32 } from "../../ir/ranges.js";
import { isBigIntType, isNumberType, type Type } from "../../ir/types.js";
import { operandsOf } from "../../ir/walk.js";
import { refusal } from "../../source/syntax.js";
import type { Builder, Pending } from "../core/builder.js";
import type { Lowering } from "../core/lowering.js";
import { type Argument, describeValue, expectNumber, isExpression, kindOfValue } from "../core/values.js";
import { heldAs } from "../syntax/merge.js";
import { expectHeldAs } from "./bigints.js";

/** A variable, or an item of a tuple, that is assigned after its declaration. */
export interface Cell {
  readonly kind: "cell";
  readonly name: string;
  readonly declaration: ts.Node;
  readonly isInt: boolean;
  /** Where it is declared. Without an initializer, that waits for the first assignment to give it a type. */
  readonly site: Pending;
  variable?: Variable;
}

export interface Assigned extends Argument {
  /** It is the `i += stride` in the head of a `for` loop. */
  readonly isStride?: boolean;
}

/** Sums and small multiples of indexes. They pass 32 bits only beside a huge array, and bounds are proven from them. */
const NEAR: Range = { ...INT32, min: -(2 ** 40), max: 2 ** 40 };

export function declareCell(
  { name, declaration, isInt }: Pick<Cell, "name" | "declaration" | "isInt">,
  initial: Argument | undefined,
  lowering: Lowering,
): Cell {
  const { builder } = lowering;
  const cell: Cell = { kind: "cell", name, declaration, isInt, site: initial ? [] : builder.reserve() };
  if (initial) builder.emit({ kind: "declare", ...prepare(cell, initial, lowering) });
  else builder.unassigned = new Set([...builder.unassigned, cell]);
  return cell;
}

export function assignCell(cell: Cell, assigned: Assigned, lowering: Lowering): Variable {
  const { builder } = lowering;
  const isFirst = !cell.variable;
  const { variable, value } = prepare(cell, assigned, lowering);
  if (isFirst) cell.site.push({ kind: "declare", variable });
  builder.emit({ kind: "assign", variable, value });
  if (builder.unassigned.has(cell)) builder.unassigned = new Set([...builder.unassigned].filter((one) => one !== cell));
  return variable;
}

function prepare(cell: Cell, assigned: Assigned, lowering: Lowering): { variable: Variable; value: Expression } {
  const { builder, plan } = lowering;
  const value = cell.isInt ? toInt(expectNumber(assigned, "An `int`")) : assigned.value;
  if (!isExpression(value) || (cell.variable && kindOfValue(cell.variable) !== kindOfValue(value))) {
    const holds = cell.variable ? `holds a ${describeValue(cell.variable)}` : "is assigned at run time";
    const message = `\`${cell.name}\` ${holds}, so it cannot take a ${describeValue(value)}. Use another variable.`;
    throw refusal(assigned.node, "type", message);
  }
  cell.variable ??= plan.declare(cell.declaration, (isWidened) =>
    builder.variable(cell.name, storageType(value, isWidened), true),
  );
  const { variable } = cell;
  if (variable.type === "i32" && rangeOf(value)) {
    if (!fitsExactly(value, INT32)) noteOverflow(variable, value, assigned, lowering);
    return { variable, value: heldIn32Bits(variable, value) };
  }
  const fits =
    value.type === variable.type ||
    variable.type === "f64" ||
    variable.type === "u64" ||
    (variable.type === "u32" && fitsExactly(value, UINT32));
  if (!fits) plan.note(variable, "isTooNarrow");
  expectHeldAs(variable.type, { value, node: assigned.node });
  return { variable, value: heldAs(value, variable.type) };
}

function noteOverflow(variable: Variable, value: Expression, { isStride }: Assigned, lowering: Lowering): void {
  const { builder, plan } = lowering;
  const loop = lowering.loops.at(-1);
  const { base, offset } = splitOffset(toInt(value));
  const amount = value.kind === "binary" ? numberOf(value.right) : undefined;
  const isStep =
    base?.kind === "variable" &&
    builder.originOf(base) === variable &&
    Math.abs(amount ?? Infinity) === Math.abs(offset) &&
    Math.abs(offset) <= LARGEST_STEP;
  if (isWideByDesign(value, builder) || isRunningTotal(variable, value, lowering)) plan.note(variable, "isTooNarrow");
  else if (loop && isStep) plan.noteMotion(variable, "steps", { loop, direction: offset > 0 ? "up" : "down" });
  else if (loop && isStride && amount === undefined) plan.noteMotion(variable, "steps", { loop, direction: "either" });
  else plan.note(variable, "mayOverflow");
}

/** A product of small indexes can pass 32 bits. Held at the limit, a sieve's `j = i * i` still fails `j < a.length`. */
function heldIn32Bits(variable: Variable, value: Expression): Expression {
  const wrapped = toInt(value);
  // A stride stays a plain sum, which lets the checks be hoisted.
  const isStride = wrapped.kind === "binary" && wrapped.operator === "add" && wrapped.left === variable;
  if (isStride || isWithin(rangeOf(value), NEAR)) return wrapped;
  // The index still comes from integer arithmetic, so an access need not wait for floats, which only decide a branch.
  const fits = compareNumbers("le", unary("abs", toFloat(value)), literal(INT32.max));
  const limit = conditional(compareNumbers("lt", value, literal(0)), literal(INT32.min), literal(INT32.max));
  return conditional(fits, wrapped, limit);
}

/** Whether it may pass 32 bits by design, not by overflow: as a remainder by 2³² does, or `0xffffffff` for "none". */
function isWideByDesign(value: Expression, builder: Builder): boolean {
  if (!rangeOf(value) || isWithin(rangeOf(value), INT32)) return false;
  if (value.kind === "constant" || value.type === "u32") return true;
  if (value.kind === "variable") {
    const definition = builder.definitionOf(value);
    return !definition || isWideByDesign(definition, builder);
  }
  if (value.kind === "binary" && value.operator === "rem") return true;
  const isChoice = !("operator" in value) || value.operator === "min" || value.operator === "max";
  return isChoice && operandsOf(value).some((operand) => isWideByDesign(operand, builder));
}

/** A sum of an array's elements is bounded by no length, so it stays exact even if it is also used as an index. */
function isRunningTotal(variable: Variable, value: Expression, { builder }: Lowering): boolean {
  // Adding 0 or 1 for each element only counts them.
  if (isWithin(rangeOf(value), { ...INT32, min: INT32.min - 1, max: INT32.max + 1 })) return false;
  const sources = builder.sourcesOf(value);
  return sources.includes(variable) && sources.some(({ kind }) => kind === "read");
}

function storageType(first: Expression, isWidened: boolean): Type {
  if (isBigIntType(first.type)) return isWidened ? "u64" : first.type;
  if (!isNumberType(first.type)) return first.type;
  if (isWidened) return "f64";
  return first.type === "f64" && rangeOf(first) ? "i32" : narrowed(first).type;
}
