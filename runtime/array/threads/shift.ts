import type { TypedArray } from "../../element-types.js";
import type { ArrayKernel } from "../kernel.js";
import type { Stage } from "../stage.js";
import type { Track } from "../walk.js";
import type { Task } from "./task.js";

// Only kernels run on other threads. So the caller plans a large call as tasks, each a list of kernel calls: those that
// gather and convert its part of the operands, the function's own, and those that store the results.

/** A call of a kernel. With several `results`, it is as many calls, each on an equal piece of every array. */
export interface Step {
  readonly kernel: ArrayKernel;
  readonly arrays: readonly TypedArray[];
  readonly scalars: readonly unknown[];
  /** Receives what each call gives. It is a `BigInt64Array` if that is a bigint, and else a `Float64Array`. */
  readonly results: TypedArray | undefined;
}

/** Adds one unit of a call's work to a task. Units may run in any order, or at once. */
export type Planner = (task: Task, index: number) => void;

/** The threads, as they serve one call. */
export interface Shift {
  /** How many there are, counting the caller's. */
  readonly size: number;
  /** What it reaches, they reach. */
  readonly stage: Stage;
  /** Whether they can run a kernel. */
  takes(kernel: ArrayKernel): boolean;
  /** Returns when every task is done, or a sequel has ended the work, and throws what a kernel threw. */
  run(count: number, plan: Planner, mayEndEarly?: boolean): void;
}

/** The threads for one kind of target. */
export interface Crew {
  /** For calls of a kernel on these tracks. Gives nothing if one thread is the better way. */
  shiftFor(kernel: ArrayKernel, tracks: readonly Track[]): Shift | undefined;
  stop(): void;
}

/** Gives a shift that takes all of the kernels, the first of which does the real work. */
export type Roster = (kernels: readonly [ArrayKernel, ...ArrayKernel[]], tracks: readonly Track[]) => Shift | undefined;

/** The arrays of a unit of work should have about so many bytes in all, so that its copies stay in a core's own cache. */
export const UNIT_BYTES = 524_288;

/** Where nothing is copied, units are larger, and each thread gets about so many. */
const UNITS_EACH = 16;
const LONGEST_UNIT = 0x100_0000;

/** How many of `count` items make a unit, if each has `width` elements of every track. */
export function unitLength({ size, stage }: Shift, tracks: readonly Track[], count: number, width = 1): number {
  const varying = tracks.filter(({ isConstant }) => !isConstant || width > 1);
  const least = UNIT_BYTES / varying.reduce((sum, { bytes }) => sum + bytes * width, 0);
  const copies = varying.some((track) => !track.isFlat || !stage.reaches(track));
  const even = Math.min(count / size / UNITS_EACH, LONGEST_UNIT / width);
  return Math.ceil(Math.min(copies ? least : Math.max(least, even), count / size));
}
