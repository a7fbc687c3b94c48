import { classOf, copy, isShared } from "../arrays.js";
import type { TypedArray } from "../element-types.js";
import { compacted } from "./blocks.js";
import type { Dispatcher } from "./function.js";
import type { ArrayKernel } from "./kernel.js";
import { directStage, MASK_SLOT, SLOT_BYTES, type Stage, wasmStage } from "./stage.js";
import { override } from "./types.js";
import { typeOfWidth } from "./walk.js";

// `where` on short typed arrays, for which the general way takes longer to set out than to do the work. The quick ways
// have checked the other operands. Each function gives nothing where the general way is needed.

/** As many as a slot holds of the widest type. */
const LONGEST = SLOT_BYTES / 8;

function isPlainMask(where: unknown, length: number): where is Uint8Array {
  return classOf(where) === "Uint8Array" && Object(where).length === length && !(override in Object(where));
}

function onStage(stage: Stage, slot: number, kernel: ArrayKernel, position: number, array: TypedArray): TypedArray {
  if (!stage.arena) return array;
  const view = stage.slot(slot, (kernel.params[position] ?? kernel.lead).type, array.length);
  copy(view, array);
  return view;
}

export function mapWhere(
  dispatcher: Dispatcher,
  kernel: ArrayKernel,
  inputs: readonly TypedArray[],
  length: number,
  where: unknown,
  out: TypedArray | undefined,
): TypedArray | undefined {
  if (length > LONGEST || !isPlainMask(where, length) || (out && isShared(out.buffer))) return undefined;
  const blend = kernel.spec.loop === "padded" ? dispatcher.find("blend", kernel.lead.type) : undefined;
  if (!blend) return undefined;
  const stage = kernel.direct && blend.direct ? directStage() : wasmStage(undefined);
  const result = stage.slot(0, kernel.lead.type, length);
  const arrays = [result];
  for (const input of inputs) arrays.push(onStage(stage, arrays.length, kernel, arrays.length, input));
  kernel.call(stage, arrays);
  const target = out ?? new kernel.lead.Array(length);
  blend.call(stage, [result, onStage(stage, 1, blend, 1, where), result, onStage(stage, 3, blend, 3, target)]);
  copy(target, result);
  return target;
}

/** The selected elements of one or two arrays of the kernel's type, in the scratch area. */
export function selectedOf(
  dispatcher: Dispatcher,
  kernel: ArrayKernel,
  arrays: readonly TypedArray[],
  length: number,
  where: unknown,
): readonly TypedArray[] | undefined {
  if (length > LONGEST || !isPlainMask(where, length)) return undefined;
  const { type } = kernel.lead;
  const compact = dispatcher.find("compact", typeOfWidth(kernel.lead.Array.BYTES_PER_ELEMENT));
  if (!compact) return undefined;
  const stage = compact.direct ? directStage() : wasmStage(undefined);
  const mask = onStage(stage, MASK_SLOT, compact, 2, where);
  return arrays.map((array, slot) =>
    compacted(compact, stage, slot, type, onStage(stage, slot, kernel, 0, array), mask),
  );
}
