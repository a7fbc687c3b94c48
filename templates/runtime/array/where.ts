import { padded } from "../alloc.js";
import { classOf, copy, isShared } from "../arrays.js";
import { ARRAY_CONSTRUCTORS, type TypedArray } from "../element-types.js";
import { FIRST_KEPT_SLOT, MASK_SLOT } from "./blocks.js";
import type { Dispatcher } from "./function.js";
import type { ArrayKernel } from "./kernel.js";
import { addressOfSlot, directStage, SLOT_BYTES, type Stage, wasmStage } from "./stage.js";
import { override } from "./types.js";
import { asBits, typeOfWidth } from "./walk.js";

// `where` on short typed arrays, for which the general way takes longer to set out than to do the work. The wrappers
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
  const blend = dispatcher.find("blend", kernel.lead.type);
  if (!blend) return undefined;
  const stage = kernel.direct && blend.direct ? directStage() : wasmStage(undefined);
  const result = stage.slot(0, kernel.lead.type, length);
  const arrays = [result];
  for (const input of inputs) arrays.push(onStage(stage, arrays.length, kernel, arrays.length, input));
  kernel.call(stage, arrays);
  const target = out ?? new kernel.lead.Array(length);
  if (blend.direct) blend.direct(result, where, result, target);
  else {
    const [site, size, address] = [blend.siteOf(undefined), padded(length), addressOfSlot(0)];
    site.run(
      address,
      size,
      site.place(1, where, undefined),
      size,
      address,
      size,
      site.place(3, target, undefined),
      size,
    );
  }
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
  const compact = dispatcher.kernel("compact", typeOfWidth(ARRAY_CONSTRUCTORS[type].BYTES_PER_ELEMENT));
  const stage = compact.direct ? directStage() : wasmStage(undefined);
  const mask = onStage(stage, MASK_SLOT, compact, 2, where);
  return arrays.map((array, slot) => {
    const kept = stage.slot(FIRST_KEPT_SLOT + slot, compact.lead.type, length);
    const block = compact.direct ? asBits(array) : onStage(stage, slot, kernel, 0, array);
    const count = Number(compact.call(stage, [kept, block, mask]));
    return new ARRAY_CONSTRUCTORS[type](stage.buffer, addressOfSlot(FIRST_KEPT_SLOT + slot), count);
  });
}
