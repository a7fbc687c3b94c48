import { type Arena, SCRATCH_ADDRESS, SCRATCH_BYTES } from "../arena.js";
import { ARRAY_CONSTRUCTORS, type ElementType, type TypedArray } from "../element-types.js";
import { homeArena } from "../memories.js";

/** The scratch area is divided into slots, each for one block of one array. */
export const SLOT_BYTES = 32_768;
const SLOT_COUNT = 16;
/** The slots after those of the operands: two for converting halves, one for `where`, and for whatever else a call needs. */
export const HALVES_SLOT = 12;
export const MASK_SLOT = 14;
export const SPARE_SLOT = 15;

export function addressOfSlot(slot: number): number {
  return SCRATCH_ADDRESS + slot * SLOT_BYTES;
}

/** A memory with a scratch area. Without an arena it serves kernels that take any typed array in place. */
export class Stage {
  readonly buffer: ArrayBuffer;
  private readonly recent = new Array<{ type: ElementType; length: number; view: TypedArray } | undefined>(SLOT_COUNT);

  constructor(readonly arena: Arena | undefined) {
    this.buffer = arena?.buffer ?? new ArrayBuffer(SCRATCH_ADDRESS + SCRATCH_BYTES);
  }

  /** The start of a slot. The last view of each is kept, since block after block asks for the same. */
  slot(slot: number, type: ElementType, length: number): TypedArray {
    const recent = this.recent[slot];
    if (recent?.type === type && recent.length === length) return recent.view;
    const view = new ARRAY_CONSTRUCTORS[type](this.buffer, addressOfSlot(slot), length);
    this.recent[slot] = { type, length, view };
    return view;
  }

  /** Whether kernels on this stage can use an array without a copy. */
  reaches(array: { readonly buffer: ArrayBufferLike }): boolean {
    return this !== ordinary && (this.arena === undefined || array.buffer === this.buffer);
  }
}

const stages = /* @__PURE__ */ new Map<Arena, Stage>();
let plain: Stage | undefined;
let ordinary: Stage | undefined;

export function directStage(): Stage {
  plain ??= new Stage(undefined);
  return plain;
}

/** The stage in an arena of `alloc` or, without one, the memory for calls on ordinary arrays. */
export function wasmStage(arena: Arena | undefined): Stage {
  if (!arena) {
    ordinary ??= new Stage(homeArena());
    return ordinary;
  }
  const stage = stages.get(arena) ?? new Stage(arena);
  stages.set(arena, stage);
  return stage;
}
