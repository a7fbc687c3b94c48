import { arenaWith, hasArenas, PADDING } from "../alloc.js";
import type { TypedArray } from "../element-types.js";
import { type ArrayKernel, LONGEST_CALL } from "./kernel.js";
import { directStage, SLOT_BYTES, type Stage, wasmStage } from "./stage.js";
import type { Track } from "./walk.js";

/** One trip of some kernels over some tracks, in blocks that are used where they lie or else copied to a slot. */
export class Pass {
  readonly stage: Stage;
  /** How many elements of any track fit in a slot. */
  readonly slotLength: number;
  /** How many elements a block has. Half a slot, so that the blocks of a few arrays fit in the first-level cache. */
  readonly blockLength: number;
  readonly pads: boolean;
  private readonly repeats: boolean;

  constructor(
    kernels: readonly ArrayKernel[],
    private readonly tracks: readonly Track[],
  ) {
    this.stage = stageFor(kernels, tracks);
    this.repeats = kernels[0]?.spec.loop !== undefined;
    this.pads = kernels.some(({ pads }) => pads);
    this.slotLength = SLOT_BYTES / tracks.reduce((widest, { bytes }) => Math.max(widest, bytes), 1);
    this.blockLength = this.slotLength / 2;
  }

  /** The longest block, where nothing but the tracks has to fit in a slot. */
  get longestBlock(): number {
    const copiesNothing = this.tracks.every(
      (track) => this.isInPlace(track, PADDING) || (this.repeats && track.isConstant),
    );
    return copiesNothing ? LONGEST_CALL : this.blockLength;
  }

  isInPlace(track: Track, count: number): boolean {
    return track.isFlat && this.stage.reaches(track) && !(this.pads && count % PADDING !== 0);
  }

  /** Some elements of a track, where the kernels can read them. */
  read(track: Track, slot: number, start: number, count: number): TypedArray {
    if (this.isInPlace(track, count)) return track.window(start, count);
    return track.read(start, this.stage.slot(slot, track.type, count));
  }
}

/** The memory that the first array from `alloc` is in, so that the fewest arrays are copied. */
export function stageFor(kernels: readonly ArrayKernel[], tracks: readonly Track[] = []): Stage {
  if (kernels.every(({ direct }) => direct)) return directStage();
  for (const { buffer } of hasArenas() ? tracks : []) {
    const arena = arenaWith(buffer);
    if (arena && kernels.every((kernel) => kernel.runsOn(wasmStage(arena)))) return wasmStage(arena);
  }
  return wasmStage(undefined);
}
