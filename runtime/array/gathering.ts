import { classOf, copy } from "../arrays.js";
import { ARRAY_CONSTRUCTORS, holdsBigInt, isFloat, MAX_ARRAY_LENGTH, type TypedArray } from "../element-types.js";
import type { Signature } from "./declaration.js";
import { classNameOf, type Dispatcher } from "./function.js";
import type { ArrayKernel } from "./kernel.js";
import { type Operand, readOperand, sizeOf } from "./operands.js";
import { unsignedLike, viewedAs } from "./orderings.js";
import { apartFrom } from "./overlap.js";
import { type Plan, planFor } from "./plan.js";
import { asType, convert } from "./promotion.js";
import { withRoom } from "./room.js";
import { readOut, resultFor } from "./sequences.js";
import { directStage } from "./stage.js";
import { flattened } from "./walk.js";

/** An index that does not fit stays out of range. */
function asInt32(indexes: Operand): TypedArray {
  if (!holdsBigInt(indexes.type)) return flattened(asType(indexes, "i32"));
  return Int32Array.from<number | bigint>(flattened(indexes), (index) =>
    index < 0 || index > MAX_ARRAY_LENGTH ? -1 : Number(index),
  );
}

/** The kind of `take`. */
export function gathering(declared: Signature): Plan {
  const general: Plan["general"] = (dispatcher, args, options) => {
    const [a, indexes] = [readOperand(dispatcher, "a", args[0]), readOperand(dispatcher, "indexes", args[1])];
    if (isFloat(indexes.type))
      throw new TypeError(`${dispatcher.name}: \`indexes\` must be integers, not ${classNameOf(indexes.type)}.`);
    const out = readOut(dispatcher, options, a.type);
    const result = resultFor(dispatcher, out, a.type, sizeOf(indexes.shape));
    const apart = (input: Operand): Operand => (out ? apartFrom(out, input, false) : input);
    const taken = classOf(result) === classNameOf(a.type) ? result : new ARRAY_CONSTRUCTORS[a.type](result.length);
    const bits = unsignedLike(a.type);
    const [elements, places] = [viewedAs(bits, flattened(apart(a))), asInt32(apart(indexes))];
    const stray = gather(dispatcher, dispatcher.kernel("main", bits, "a"), viewedAs(bits, taken), elements, places);
    if (stray >= 0) {
      const problem = `\`indexes\` has ${flattened(indexes)[stray]} at ${stray}, but \`a\` has ${elements.length} elements`;
      throw new RangeError(`${dispatcher.name}: ${problem}.`);
    }
    if (taken !== result) convert(result, taken);
    return result;
  };
  return planFor(declared, { general });
}

function gather(
  dispatcher: Dispatcher,
  kernel: ArrayKernel,
  out: TypedArray,
  a: TypedArray,
  indexes: TypedArray,
): number {
  if (kernel.direct) return Number(kernel.call(directStage(), [out, a, indexes]));
  // WebAssembly would need all of `a` copied, to do no more than JavaScript does.
  if (kernel.shortLength > 0) return Number(kernel.short(out, a, indexes));
  const { type } = kernel.lead;
  const needs = [
    [type, out.length],
    [type, a.length],
    ["i32", indexes.length],
  ] as const;
  return withRoom(dispatcher, [kernel], needs, (stage, arrays) => {
    copy(arrays[1], a);
    copy(arrays[2], indexes);
    const stray = Number(kernel.call(stage, arrays));
    if (stray < 0) copy(out, arrays[0]);
    return stray;
  });
}
