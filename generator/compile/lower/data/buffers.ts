import type { ts } from "ts-morph";
import { MAX_ARRAY_LENGTH } from "../../../model/element-types.js";
import { type ArrayClass, addressOf, isParameter, rootOf } from "../../ir/arrays.js";
import { binary, compare, convert, lengthOf, literal } from "../../ir/build.js";
import type { ArrayRef, Expression } from "../../ir/nodes.js";
import { arithmetic, compareNumbers, toInt32 } from "../../ir/numbers.js";
import { bytesOf } from "../../ir/types.js";
import { refusal } from "../../source/syntax.js";
import type { Lowering } from "../core/lowering.js";
import { type Argument, type CallSite, expectNumber, isNumber, type Value } from "../core/values.js";
import { declareView, toSaturatedInt } from "./views.js";

// A kernel is given arrays, not their buffers, so a view that it makes of a buffer must lie inside the array.

export function byteOffsetOf(array: ArrayRef): Value {
  return array.base || isParameter(array) ? { kind: "byte offset", array, extra: literal(0) } : literal(0);
}

export function byteLengthOf(array: ArrayRef): Expression {
  return arithmetic("mul", lengthOf(array), literal(bytesOf(array.element)));
}

/** `a.byteOffset + n`, if that is what the operands are. */
export function addToByteOffset(left: Value, right: Value, { builder }: Lowering): Value | undefined {
  const [offset, amount] = left.kind === "byte offset" ? [left, right] : [right, left];
  if (offset.kind !== "byte offset" || !isNumber(amount)) return undefined;
  return { ...offset, extra: builder.fixExpression(arithmetic("add", offset.extra, amount)) };
}

/** How many bytes after `from` the array starts. It means nothing unless they share a buffer. */
export function distanceBetween(from: ArrayRef, array: ArrayRef): Expression {
  return from === array ? literal(0) : convert(binary("sub", addressOf(array), addressOf(from)), "f64");
}

/** `new Uint32Array(a.buffer, offset, length)`. */
export function viewOfBuffer(type: ArrayClass, { args, node, lowering }: CallSite): ArrayRef {
  const { builder } = lowering;
  const [buffer, offset, count] = args.map((arg) => (arg.value.kind === "void" ? undefined : arg));
  if (buffer?.value.kind !== "buffer") {
    const message = "A kernel makes a view from an array: `new DataView(a.buffer, a.byteOffset, a.byteLength)`.";
    throw refusal(buffer?.node ?? node, "call", message);
  }
  const root = rootOf(buffer.value.array);
  const relative = offset?.value.kind === "byte offset" ? offset.value : undefined;
  if (offset && relative && rootOf(relative.array) !== root)
    throw refusal(
      offset.node,
      "call",
      "This offset belongs to another array. Take `buffer` and `byteOffset` from the same one.",
    );
  const whole = (argument: Argument, use: string): Expression => toSaturatedInt(expectNumber(argument, use));
  const extra = relative ? toSaturatedInt(relative.extra) : offset ? whole(offset, "An offset") : literal(0);
  const lead = relative ? distanceBetween(root, relative.array) : literal(0);
  const start = builder.fixExpression(toSaturatedInt(arithmetic("add", lead, extra)), "start");
  const size = bytesOf(type.element);
  const bytes = bytesIn(root, node, lowering);
  const room = arithmetic("sub", lengthOf(bytes), start);
  const wanted = count ? arithmetic("mul", builder.fixExpression(whole(count, "A length")), literal(size)) : room;

  const failIf = (condition: Expression, problem: string): void =>
    lowering.failIf(condition, lowering.failure("RangeError", `a view of ${subjectOf(root)} ${problem}.`));
  for (const [low, high] of [
    [literal(0), start],
    [literal(0), wanted],
    [wanted, room],
  ] as const)
    failIf(compareNumbers("gt", low, high), "is outside it");
  for (const amount of size > 1 ? [start, ...(count ? [] : [wanted])] : [])
    failIf(
      compare("ne", binary("and", toInt32(amount), literal(size - 1)), literal(0)),
      `is not aligned to ${size} bytes`,
    );
  const length = binary("shr", toInt32(wanted), literal(Math.log2(size)));
  const needsWholeBuffer = isParameter(root) && !(relative && count);
  return declareView(bytes, { type, start, length, needsWholeBuffer }, node, lowering);
}

function subjectOf({ values, sourceName }: ArrayRef): string {
  return values ? "a constant table" : `\`${sourceName}\``;
}

/** The array itself if its elements are bytes, and else a view of them. */
function bytesIn(array: ArrayRef, node: ts.Node, lowering: Lowering): ArrayRef {
  if (bytesOf(array.element) === 1) return array;
  const length = byteLengthOf(array);
  const failure = lowering.failure("RangeError", `${subjectOf(array)} has too many bytes for a view.`);
  lowering.failIf(compareNumbers("gt", length, literal(MAX_ARRAY_LENGTH)), failure);
  return declareView(array, { type: { element: "u8" }, start: literal(0), length: toInt32(length) }, node, lowering);
}
