import type { TypedArray } from "../element-types.js";
import type { Dispatcher } from "./function.js";
import type { ArrayKernel } from "./kernel.js";
import { type Operand, sizeOf } from "./operands.js";
import { Pass } from "./pass.js";
import { commonShape } from "./shapes.js";
import type { Stage } from "./stage.js";
import { asBits, type Track, typeOfWidth, walk } from "./walk.js";

/** The slots after the operands' own. */
const [MASK_SLOT, FIRST_KEPT_SLOT] = [2, 3];
/** For what a kernel writes. */
export const RESULT_SLOT = 5;

/** Some elements of each operand, where the kernel can read them. Returning true ends the walk. */
type Visit = (arrays: readonly [TypedArray, ...TypedArray[]], positionOf: (index: number) => number) => unknown;

/** One or two operands, broadcast together and cut into blocks, without the elements that a mask leaves out. */
export class Blocks {
  readonly stage: Stage;
  /** How many elements there are, before the mask. */
  readonly size: number;
  private readonly pass: Pass;
  private readonly tracks: readonly Track[];
  private readonly mask: { readonly track: Track; readonly filter: ArrayKernel } | undefined;

  constructor(
    dispatcher: Dispatcher,
    kernels: readonly ArrayKernel[],
    operands: readonly Operand[],
    where: Operand | undefined,
    order: "memory" | "row-major",
  ) {
    const all = where ? [...operands, where] : operands;
    const shape = commonShape(dispatcher, all);
    const tracks = walk(shape, all, order);
    const track = where && tracks.pop();
    this.mask = track && { track, filter: dispatcher.kernel("filter", typeOfWidth(tracks[0]?.bytes ?? 1)) };
    this.size = sizeOf(shape);
    this.tracks = tracks;
    this.pass = new Pass(this.mask ? [...kernels, this.mask.filter] : kernels, tracks);
    this.stage = this.pass.stage;
  }

  /** Whether one slot holds all the elements. */
  get isSingle(): boolean {
    return this.size <= this.pass.slotLength;
  }

  /** Gives how many elements it visited. With `fitsSlot`, no block is larger than a slot, even where none is copied. */
  visit(visit: Visit, fitsSlot = false): number {
    const { pass, size, tracks, mask, stage } = this;
    const limit = this.isSingle ? size : mask || fitsSlot ? pass.blockLength : pass.longestBlock;
    let visited = 0;
    for (let start = 0; start < size; start += limit) {
      const count = Math.min(limit, size - start);
      const selected = mask && pass.read(mask.track, MASK_SLOT, start, count);
      const [first, ...others] = tracks.map((track, slot) => {
        const block = pass.read(track, slot, start, count);
        if (!selected) return block;
        const kept = stage.slot(FIRST_KEPT_SLOT + slot, typeOfWidth(track.bytes), count);
        const length = Number(mask.filter.call(stage, [kept, asBits(block), selected]));
        return stage.slot(FIRST_KEPT_SLOT + slot, track.type, length);
      });
      if (!first?.length) continue;
      visited += first.length;
      if (visit([first, ...others], (index) => start + (selected ? nthSelected(selected, index) : index))) break;
    }
    return visited;
  }
}

function nthSelected(mask: TypedArray, n: number): number {
  let position = 0;
  for (let before = n; !mask[position] || before-- > 0; ) position++;
  return position;
}
