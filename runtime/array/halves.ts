import { classOf, copy } from "../arrays.js";
import type { TypedArray } from "../element-types.js";
import type { Dispatcher } from "./function.js";
import type { ArrayKernel } from "./kernel.js";
import { isTypedArray, type Operand, type Recoder, readOperand } from "./operands.js";
import { stageFor } from "./pass.js";
import { convert } from "./promotion.js";
import { HALVES_SLOT } from "./stage.js";

// Floats of 16 bits. A kernel turns them into `f32`, or makes them, a block at a time.

const BLOCK = 4096;
/** Those kernels have no code for a partial vector. This many elements fill the widest. */
export const WHOLE_VECTORS = 64;

/** Converts by way of the two slots that are kept for that. */
export function recoder(kernel: ArrayKernel): Recoder {
  const [toType = "f32", fromType = "u16"] = kernel.spec.arrays;
  const stage = stageFor([kernel]);
  const recode = (to: TypedArray, from: TypedArray): void => {
    for (let start = 0; start < from.length; start += BLOCK) {
      const part = from.length > BLOCK ? from.subarray(start, start + BLOCK) : from;
      const room = (part.length + WHOLE_VECTORS - 1) & -WHOLE_VECTORS;
      const [made, given] = [stage.slot(HALVES_SLOT, toType, room), stage.slot(HALVES_SLOT + 1, fromType, room)];
      copy(given, part);
      kernel.call(stage, [made, given]);
      convert(to, room > part.length ? made.subarray(0, part.length) : made, start);
    }
  };
  return Object.assign(recode, { kernel });
}

/** An array or view of a `Float16Array`, as one of its bits. Nothing, for anything else. */
export function bitsOfHalves(value: unknown): unknown {
  const data: unknown = isTypedArray(value) ? value : Object(value).data;
  if (!isTypedArray(data) || classOf(data) !== "Float16Array") return undefined;
  const bits = new Uint16Array(data.buffer, data.byteOffset, data.length);
  return data === value ? bits : Object.create(Object(value), { data: { value: bits } });
}

/** An operand of a function that takes halves. `as` says what the elements of a `Uint16Array` are. */
export function readFloats(dispatcher: Dispatcher, name: string, value: unknown, as: unknown): Operand {
  const bits = bitsOfHalves(value);
  const operand = readOperand(dispatcher, name, bits ?? value);
  const format = bits ? "f16" : operand.type === "u16" && as;
  if (format !== "f16" && format !== "bf16") return operand;
  return { ...operand, type: "f32", recode: recoder(dispatcher.kernel(format, "f32", name)) };
}

/** The option must have applied to some operand. */
export function checkAs({ name }: Dispatcher, as: unknown, operands: readonly Operand[]): void {
  if (as === undefined || (operands.some(({ recode }) => recode) && (as === "f16" || as === "bf16"))) return;
  throw new TypeError(`${name}: \`as\` must be "f16" or "bf16", and is for a Uint16Array.`);
}
