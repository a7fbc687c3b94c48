import type { Instance } from "../../../model/library.js";
import { accepts, type Kind, kindOf, parametersFor } from "../../../model/signature.js";
import { rangeOf } from "../../ir/ranges.js";
import type { Lowering } from "../core/lowering.js";
import { type Argument, isNumber, kindOfValue, type Value } from "../core/values.js";
import { toBigInt } from "./globals.js";

// One portable body serves every type, so there an integer stands for a 64-bit element too: `V.splat(1)`. A kernel
// must write `1n`, since it also runs as JavaScript.

export function asExpected(value: Value, expected: Kind, lowering: Lowering): Value {
  return expected === "bigint" && isNumber(value) && rangeOf(value) ? toBigInt(value, lowering) : value;
}

/** The arguments, with integers as bigints if they fit no overload as they are, and exactly one that way. */
export function withIntegerElements(
  overloads: readonly Instance[],
  args: readonly Argument[],
  lowering: Lowering,
): readonly Argument[] {
  if (!args.some(({ value }) => isNumber(value))) return args;
  const kinds = args.map(({ value }) => kindOfValue(value));
  if (overloads.some((overload) => accepts(overload, kinds))) return args;
  const fitting = overloads
    .map((overload) => parametersFor(overload.primitive, args.length)?.map((param) => kindOf(overload, param)))
    .filter((expected) =>
      expected?.every(
        (kind, position) => kinds[position] === kind || (kind === "bigint" && kinds[position] === "number"),
      ),
    );
  const [expected] = fitting;
  if (!expected || fitting.length > 1) return args;
  return args.map((arg, position) => ({ ...arg, value: asExpected(arg.value, expected[position] ?? "", lowering) }));
}
