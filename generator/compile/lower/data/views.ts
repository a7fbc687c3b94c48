import { ts } from "ts-morph";
import type { ArrayClass } from "../../ir/arrays.js";
import { binary, compare, conditional, constant, lengthOf, literal, numberOf } from "../../ir/build.js";
import type { ArrayRef, Expression } from "../../ir/nodes.js";
import { toFloat, toInt32 } from "../../ir/numbers.js";
import { INT32, isWithin, rangeOf } from "../../ir/ranges.js";
import { refusal } from "../../source/syntax.js";
import type { Lowering } from "../core/lowering.js";
import { type Argument, type CallSite, expectNumber } from "../core/values.js";
import { arrayRef } from "./arrays.js";

/** `array.subarray(begin, end)`. */
export function subarrayOf(base: ArrayRef, { args: [begin, end], node, lowering }: CallSite): ArrayRef {
  const whole = lengthOf(base);
  const start = positionIn(whole, begin, lowering) ?? literal(0);
  const stop = positionIn(whole, end, lowering) ?? whole;
  const length = binary("max", binary("sub", stop, start), literal(0));
  return declareView(base, { type: base, start, length }, node, lowering);
}

export interface Part {
  readonly type: ArrayClass;
  /** In the base's elements. */
  readonly start: Expression;
  readonly length: Expression;
  readonly needsWholeBuffer?: boolean;
}

/** A view of a part that is known to lie inside the base. */
export function declareView(base: ArrayRef, part: Part, node: ts.Node, lowering: Lowering): ArrayRef {
  const { builder } = lowering;
  const { type, start, length, needsWholeBuffer } = part;
  if (lowering.isInPrimitive)
    throw refusal(node, "unsupported", "A primitive's body has no views of arrays. Add an offset to the indexes.");
  const name = nameGivenTo(node);
  const array = {
    ...arrayRef(builder.uniqueName(name ?? "part"), type.element, name ?? node.getText().replace(/\s+/g, " ")),
    isClamped: type.isClamped,
    size: numberOf(length),
    needsWholeBuffer,
    base,
  };
  builder.emit({ kind: "view", array, start, length });
  return array;
}

/** The variable that an expression initializes, if it does. */
export function nameGivenTo({ parent }: ts.Node): string | undefined {
  return ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name) ? parent.name.text : undefined;
}

/** An end of a part: it counts from the array's end if it is negative, and is clamped to the array. */
function positionIn(length: Expression, end: Argument | undefined, { builder }: Lowering): Expression | undefined {
  if (!end || end.value.kind === "void") return undefined;
  const relative = builder.fixExpression(toSaturatedInt(expectNumber(end, "An end of a part of an array")));
  const fromStart = binary("min", relative, length);
  if ((rangeOf(relative)?.min ?? -1) >= 0) return builder.fixExpression(fromStart, "position");
  const fromEnd = binary("max", binary("add", length, relative), literal(0));
  return builder.fixExpression(conditional(compare("lt", relative, literal(0)), fromEnd, fromStart), "position");
}

/** A position as JavaScript's methods take it: without its fraction, and 0 for NaN. It stops at the limits of 32 bits. */
export function toSaturatedInt(value: Expression): Expression {
  if (isWithin(rangeOf(value), INT32)) return toInt32(value);
  const raised = binary("max", toFloat(value), constant("f64", INT32.min));
  return toInt32(binary("min", raised, constant("f64", INT32.max)));
}
