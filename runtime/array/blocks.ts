import { ARRAY_CONSTRUCTORS, type ElementType, type TypedArray } from "../element-types.js";
import type { Dispatcher } from "./function.js";
import type { ArrayKernel } from "./kernel.js";
import { type Operand, sizeOf } from "./operands.js";
import { Pass } from "./pass.js";
import { commonShape } from "./shapes.js";
import { addressOfSlot, MASK_SLOT, type Stage } from "./stage.js";
import { asBits, type Track, typeOfWidth, walk } from "./walk.js";

/** Some elements of each operand, where the kernel can read them, with their block's position and mask. Returning true ends the walk. */
type Visit = (
  arrays: readonly [TypedArray, ...TypedArray[]],
  start: number,
  selected: TypedArray | undefined,
) => unknown;

/** Operands, broadcast together and cut into blocks, without the elements that a mask leaves out. */
export class Blocks {
  readonly stage: Stage;
  /** How many elements there are, before the mask. */
  readonly size: number;
  /** One slot holds all the elements. */
  readonly isSingle: boolean;
  private readonly pass: Pass;
  private readonly tracks: readonly Track[];
  private readonly mask: Track | undefined;
  private readonly compact: ArrayKernel | undefined;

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
    this.mask = where && tracks.pop();
    this.compact = where && dispatcher.find("compact", typeOfWidth(tracks[0]?.bytes ?? 1));
    this.size = sizeOf(shape);
    this.tracks = tracks;
    this.pass = new Pass(this.compact ? [...kernels, this.compact] : kernels, tracks);
    this.stage = this.pass.stage;
    this.isSingle = this.size <= this.pass.slotLength;
  }

  /** Gives how many elements it visited. With `fitsSlot`, no block is larger than a slot, even where none is copied. */
  visit(visit: Visit, fitsSlot = false): number {
    const { pass, size, mask } = this;
    const [first, ...others] = this.tracks;
    const limit = this.isSingle ? size : mask || fitsSlot ? pass.blockLength : pass.longestBlock;
    let [start, visited] = [0, 0];
    for (; first && start < size; start += limit) {
      const count = Math.min(limit, size - start);
      const selected = mask && pass.read(mask, MASK_SLOT, start, count);
      const read = (track: Track, slot: number): TypedArray => {
        const block = pass.read(track, slot, start, count);
        return selected ? compacted(this.compact, this.stage, slot, track.type, block, selected) : block;
      };
      const a = read(first, 0);
      visited += a.length;
      if (a.length > 0 && visit([a, ...others.map((track, slot) => read(track, slot + 1))], start, selected)) break;
    }
    return visited;
  }
}

/** The selected elements of a block, in a slot. It may be the block's own. Without the kernel, a plain loop moves them. */
export function compacted(
  compact: ArrayKernel | undefined,
  stage: Stage,
  slot: number,
  type: ElementType,
  block: TypedArray,
  selected: TypedArray,
): TypedArray {
  const kept = stage.slot(slot, compact?.lead.type ?? type, block.length);
  let length = 0;
  // WebAssembly sees only addresses, but a function of typed arrays must be given the class that it was made for.
  if (compact) length = Number(compact.call(stage, [kept, compact.direct ? asBits(block) : block, selected]));
  else for (let i = 0; i < block.length; i++) if (selected[i]) kept[length++] = block[i] ?? 0;
  return new ARRAY_CONSTRUCTORS[type](stage.buffer, addressOfSlot(slot), length);
}
