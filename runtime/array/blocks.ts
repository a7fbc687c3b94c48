import { ARRAY_CONSTRUCTORS, type ElementType, type TypedArray } from "../element-types.js";
import { MOST_OPERANDS } from "./declaration.js";
import type { Dispatcher } from "./function.js";
import type { ArrayKernel } from "./kernel.js";
import { type Operand, sizeOf } from "./operands.js";
import { Pass } from "./pass.js";
import { commonShape } from "./shapes.js";
import { addressOfSlot, MASK_SLOT, type Stage } from "./stage.js";
import { threads } from "./team.js";
import { asBits, type Track, typeOfWidth, walk } from "./walk.js";

/** Some elements of each operand, where the kernel can read them, with their block's position and mask. Returning true ends the walk. */
type Visit = (
  arrays: readonly [TypedArray, ...TypedArray[]],
  start: number,
  selected: TypedArray | undefined,
) => unknown;

/** A kernel that gives a value for each block, and what becomes of that. */
export interface Reducer {
  readonly kernel: ArrayKernel;
  /** The kernel's arguments after the blocks. It may write to the `state`. */
  readonly state: TypedArray | undefined;
  readonly scalars: readonly unknown[];
  /** It is called in the blocks' order. Returning true ends the walk. */
  take(
    value: unknown,
    state: TypedArray | undefined,
    block: TypedArray,
    start: number,
    selected: TypedArray | undefined,
  ): unknown;
}

/** Operands, broadcast together and cut into blocks, without the elements that a mask leaves out. */
export class Blocks {
  readonly stage: Stage;
  /** How many elements there are, before the mask. */
  readonly size: number;
  /** One slot holds all the elements. */
  readonly isSingle: boolean;
  /**
   * If it is not 0, the blocks are parts of this length wherever the arrays lie, and the kernel is to begin afresh in each.
   * So threads can share them, and change no result.
   */
  readonly partLength: number;
  readonly tracks: readonly Track[];
  readonly mask: Track | undefined;
  readonly compact: ArrayKernel | undefined;
  private readonly pass: Pass;
  /** How many slots a block of each operand has. */
  private readonly span: number;

  /** With `joins`, the values of parts can be joined. */
  constructor(
    dispatcher: Dispatcher,
    kernel: ArrayKernel,
    operands: readonly Operand[],
    where: Operand | undefined,
    order: "memory" | "row-major",
    joins = false,
  ) {
    const all = where ? [...operands, where] : operands;
    const shape = commonShape(dispatcher, all);
    const tracks = walk(shape, all, order);
    this.mask = where && tracks.pop();
    this.compact = where && dispatcher.find("compact", typeOfWidth(tracks[0]?.bytes ?? 1));
    this.size = sizeOf(shape);
    this.tracks = tracks;
    this.pass = new Pass(this.compact ? [kernel, this.compact] : [kernel], tracks);
    this.stage = this.pass.stage;
    this.isSingle = this.size <= this.pass.slotLength;
    const isCut = joins && kernel.cuts(this.size);
    this.span = isCut && !where ? Math.floor(MOST_OPERANDS / tracks.length) : 1;
    this.partLength = isCut ? this.span * this.pass.slotLength : 0;
  }

  /** Gives how many elements it visited. With `fitsSlot`, no block is larger than a slot, even where none is copied. */
  visit(visit: Visit, fitsSlot = false): number {
    const { pass, size, mask } = this;
    const [first, ...others] = this.tracks;
    const limit = this.partLength || (this.isSingle ? size : mask || fitsSlot ? pass.blockLength : pass.longestBlock);
    let [start, visited] = [0, 0];
    for (; first && start < size; start += limit) {
      const count = Math.min(limit, size - start);
      const selected = mask && pass.read(mask, MASK_SLOT, start, count);
      const read = (track: Track, slot: number): TypedArray => {
        const block = pass.read(track, slot * this.span, start, count);
        return selected ? compacted(this.compact, this.stage, slot, track.type, block, selected) : block;
      };
      const a = read(first, 0);
      visited += a.length;
      if (a.length > 0 && visit([a, ...others.map((track, slot) => read(track, slot + 1))], start, selected)) break;
    }
    return visited;
  }

  /** Gives how many elements it reduced. */
  reduce(reducer: Reducer): number {
    const { kernel, state, scalars, take } = reducer;
    return (
      threads.team?.reduce(this, reducer) ??
      this.visit((arrays, start, selected) =>
        take(
          kernel.call(this.stage, state ? [...arrays, state] : arrays, ...scalars),
          state,
          arrays[0],
          start,
          selected,
        ),
      )
    );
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
