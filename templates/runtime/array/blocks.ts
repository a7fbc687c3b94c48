import { ARRAY_CONSTRUCTORS, type TypedArray } from "../element-types.js";
import type { Dispatcher } from "./function.js";
import type { ArrayKernel } from "./kernel.js";
import { type Operand, sizeOf } from "./operands.js";
import { Pass } from "./pass.js";
import { commonShape } from "./shapes.js";
import { addressOfSlot, type Stage } from "./stage.js";
import { asBits, type Track, typeOfWidth, walk } from "./walk.js";

/** The slots after the operands' own. */
export const MASK_SLOT = 2;
export const FIRST_KEPT_SLOT = 3;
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
  private readonly mask: { readonly track: Track; readonly compact: ArrayKernel } | undefined;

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
    this.mask = track && { track, compact: dispatcher.kernel("compact", typeOfWidth(tracks[0]?.bytes ?? 1)) };
    this.size = sizeOf(shape);
    this.tracks = tracks;
    this.pass = new Pass(this.mask ? [...kernels, this.mask.compact] : kernels, tracks);
    this.stage = this.pass.stage;
  }

  /** Whether one slot holds all the elements. */
  get isSingle(): boolean {
    return this.size <= this.pass.slotLength;
  }

  /** Gives how many elements it visited. With `fitsSlot`, no block is larger than a slot, even where none is copied. */
  visit(visit: Visit, fitsSlot = false): number {
    const { pass, size, mask } = this;
    const [first, second] = this.tracks;
    const limit = this.isSingle ? size : mask || fitsSlot ? pass.blockLength : pass.longestBlock;
    let [start, visited] = [0, 0];
    let selected: TypedArray | undefined;
    const positionOf = (index: number): number => start + (selected ? nthSelected(selected, index) : index);
    for (; first && start < size; start += limit) {
      const count = Math.min(limit, size - start);
      selected = mask && pass.read(mask.track, MASK_SLOT, start, count);
      const a = this.read(first, 0, start, count, selected);
      const { length } = a;
      if (length === 0) continue;
      visited += length;
      if (visit(second ? [a, this.read(second, 1, start, count, selected)] : [a], positionOf)) break;
    }
    return visited;
  }

  private read(track: Track, slot: number, start: number, count: number, selected: TypedArray | undefined): TypedArray {
    const { stage, mask } = this;
    const block = this.pass.read(track, slot, start, count);
    if (!selected || !mask) return block;
    const kept = stage.slot(FIRST_KEPT_SLOT + slot, mask.compact.lead.type, count);
    // WebAssembly sees only addresses, but a function of typed arrays must be given the class that it was made for.
    const length = mask.compact.call(stage, [kept, mask.compact.direct ? asBits(block) : block, selected]);
    return new ARRAY_CONSTRUCTORS[track.type](stage.buffer, addressOfSlot(FIRST_KEPT_SLOT + slot), Number(length));
  }
}

function nthSelected(mask: TypedArray, n: number): number {
  let position = 0;
  for (let before = n; !mask[position] || before-- > 0; ) position++;
  return position;
}
