import { Arena, SCRATCH_ADDRESS, SCRATCH_BYTES } from "../arena.js";
import { ARRAY_CONSTRUCTORS, type ArrayOf, type ElementType } from "../element-types.js";

/** The scratch area is divided into slots, each for one block of one array. */
export const SLOT_BYTES = 32_768;
export const SLOT_COUNT: number = SCRATCH_BYTES / SLOT_BYTES;

/** Room for the constant tables of every kernel in a package. */
const TABLE_BYTES = 2 ** 21;

export function addressOfSlot(slot: number): number {
  return SCRATCH_ADDRESS + slot * SLOT_BYTES;
}

/** A memory with a scratch area. Without an arena it serves kernels that take any typed array in place. */
export class Stage {
  readonly buffer: ArrayBuffer;

  constructor(readonly arena: Arena | undefined) {
    this.buffer = arena?.buffer ?? new ArrayBuffer(SCRATCH_ADDRESS + SCRATCH_BYTES);
  }

  slot<T extends ElementType>(slot: number, type: T, length: number): ArrayOf<T> {
    return new ARRAY_CONSTRUCTORS[type](this.buffer, addressOfSlot(slot), length);
  }

  /** Whether kernels on this stage can use the buffer's arrays without a copy. */
  reaches(buffer: ArrayBufferLike): boolean {
    return this.arena === undefined || buffer === this.buffer;
  }
}

const stages = /* @__PURE__ */ new Map<Arena, Stage>();
let direct: Stage | undefined;
let ordinary: Stage | undefined;

export function directStage(): Stage {
  direct ??= new Stage(undefined);
  return direct;
}

/** The stage in an arena of `alloc` or, without one, a small memory for calls on ordinary arrays. */
export function wasmStage(arena: Arena | undefined): Stage {
  if (!arena) {
    ordinary ??= new Stage(new Arena(TABLE_BYTES, false));
    return ordinary;
  }
  const stage = stages.get(arena) ?? new Stage(arena);
  stages.set(arena, stage);
  return stage;
}
