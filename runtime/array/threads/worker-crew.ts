import { arenaWith } from "../../alloc.js";
import { lending } from "../../memories.js";
import type { ArrayKernel } from "../kernel.js";
import type { Track } from "../walk.js";
import type { Helpers } from "./helpers.js";
import { addSharedArena, sharedArenas, sharedBlockToLend } from "./shared-arena.js";
import type { Crew, Shift } from "./shift.js";
import { WorkerPool } from "./worker-pool.js";
import { type Times, WorkerShift } from "./worker-shift.js";

/** More than the rooms of any task take. */
const TASK_ROOM = 0x100_0000;
/**
 * Only the caller can copy to shared memory, so threads pay only if the kernels take this many times as long as that.
 * One thread would have to copy ordinary arrays too, but not those from `alloc`.
 */
const LEAST_WORK = { ofOrdinary: 0.5, ofResident: 1.25 };
/** Where they did not pay, so many calls of the same kind run on one thread before they are tried again. */
const CALLS_LEFT_OUT = 31;

/** The threads of the WebAssembly targets. While they last, `alloc` gives memory that they reach. */
export class WorkerCrew implements Crew {
  private readonly pool: WorkerPool | undefined;
  /** By kernel, and then by where its arrays lie. */
  private readonly leftOut = new Map<ArrayKernel, Map<string, number>>();

  constructor(
    size: number,
    private readonly helpers: Helpers,
  ) {
    try {
      this.pool = new WorkerPool(size);
      lending.shared = sharedBlockToLend;
    } catch {
      // Calls run on one thread.
    }
  }

  shiftFor(kernel: ArrayKernel, tracks: readonly Track[]): Shift | undefined {
    const { pool } = this;
    if (!pool || pool.size === 1) return undefined;
    const buffers = tracks.flatMap((track) => (track.isConstant ? [] : [track.buffer]));
    const arena = sharedArenas.find(({ buffer }) => buffers.includes(buffer)) ?? sharedArenas[0] ?? addSharedArena(0);
    const room = arena?.gaps.reduce((most, { start, end }) => Math.max(most, end - start), 0) ?? 0;
    if (!arena || room < 2 * TASK_ROOM) return undefined;
    const places = buffers.map((buffer) =>
      buffer === arena.buffer ? "shared" : arenaWith(buffer) ? "resident" : "ordinary",
    );
    const leftOut = this.leftOut.get(kernel) ?? new Map<string, number>();
    const left = leftOut.get(String(places)) ?? 0;
    this.leftOut.set(kernel, leftOut.set(String(places), Math.max(left - 1, 0)));
    if (left > 0) return undefined;
    const least = places.includes("resident")
      ? LEAST_WORK.ofResident
      : places.includes("ordinary")
        ? LEAST_WORK.ofOrdinary
        : 0;
    const report = ({ working, preparing }: Times): void => {
      if (working < least * preparing) leftOut.set(String(places), CALLS_LEFT_OUT);
    };
    return new WorkerShift(
      pool,
      arena,
      kernel,
      this.helpers,
      Math.min(pool.places, Math.floor(room / TASK_ROOM)),
      report,
    );
  }

  stop(): void {
    lending.shared = undefined;
    this.pool?.stop();
  }
}
