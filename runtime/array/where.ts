import { classOf, copy } from "../arrays.js";
import type { ElementType, TypedArray } from "../element-types.js";
import { compacted } from "./blocks.js";
import type { Dispatcher } from "./function.js";
import type { ArrayKernel } from "./kernel.js";
import { isSharedByUser } from "./overlap.js";
import { stageFor } from "./pass.js";
import { MASK_SLOT, SLOT_BYTES, type Stage } from "./stage.js";
import { override } from "./types.js";
import { typeOfWidth } from "./walk.js";

// `where` on short typed arrays, for which the general way takes up to eight times as long, in setting out. The quick ways
// have checked the other operands. Each function gives nothing where the general way is needed.

/** As many as a slot holds of the widest type. */
const LONGEST = SLOT_BYTES / 8;

function isShortMask(where: unknown, length: number): where is Uint8Array {
  const isPlain = classOf(where) === "Uint8Array" && !(override in Object(where));
  return isPlain && length <= LONGEST && Object(where).length === length;
}

/** The array where kernels on that stage can read it. */
function onStage(stage: Stage, slot: number, type: ElementType, array: TypedArray): TypedArray {
  if (!stage.arena) return array;
  const view = stage.slot(slot, type, array.length);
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
  if (!isShortMask(where, length) || (out && isSharedByUser(out.buffer))) return undefined;
  const { type } = kernel.lead;
  const blend = kernel.spec.loop === "padded" ? dispatcher.find("blend", type) : undefined;
  if (!blend) return undefined;
  const stage = stageFor([kernel, blend]);
  const result = stage.slot(0, type, length);
  const arrays = [result];
  for (const input of inputs)
    arrays.push(onStage(stage, arrays.length, kernel.spec.arrays[arrays.length] ?? type, input));
  kernel.call(stage, arrays);
  const target = out ?? new kernel.lead.Array(length);
  blend.call(stage, [result, onStage(stage, 1, "u8", where), result, onStage(stage, 3, type, target)]);
  copy(target, result);
  return target;
}

/** The selected elements of one or two arrays of the kernel's type, in the scratch area. */
export function selectedOf(
  dispatcher: Dispatcher,
  { lead: { type } }: ArrayKernel,
  arrays: readonly [TypedArray, ...TypedArray[]],
  where: unknown,
): readonly TypedArray[] | undefined {
  const compact = dispatcher.find("compact", typeOfWidth(arrays[0].BYTES_PER_ELEMENT));
  if (!compact || !isShortMask(where, arrays[0].length)) return undefined;
  const stage = stageFor([compact]);
  const mask = onStage(stage, MASK_SLOT, "u8", where);
  return arrays.map((array, slot) => compacted(compact, stage, slot, type, onStage(stage, slot, type, array), mask));
}
