import type { TypedArray } from "../element-types.js";
import { type ArrayKernel, LONGEST_CALL } from "./kernel.js";

// All that the functions know of threads. The rest is in `threads/`, which only `setThreads` brings into a bundle.

/** One call of a kernel, which writes its first array and gives nothing. */
export interface Task {
  readonly arrays: readonly TypedArray[];
  readonly scalars: readonly (number | boolean)[];
}

/** Calls of one kernel that may run in any order, or at once. */
export interface Job {
  readonly kernel: ArrayKernel;
  readonly count: number;
  /** The kernel reads its first array too. */
  readonly updates: boolean;
  taskAt(index: number): Task;
  /** Does a task on this thread. */
  runHere(index: number): void;
}

export interface Team {
  /** How many threads could share this kernel's work, counting the caller's. */
  sizeFor(kernel: ArrayKernel): number;
  /** Returns when every task is done, or throws what one of them threw. */
  run(job: Job): void;
}

/** In elements. A shorter call is over before another thread has woken. */
export const LONGEST_UNSHARED = 262_144;

/** In elements. Thirteen arrays of so many fit on a worker's desk. */
export const TASK_LENGTH = 65_536;

export const threads: {
  team: Team | undefined;
  /** The quick ways leave longer arrays to the general way. */
  longestQuick: number;
} = { team: undefined, longestQuick: LONGEST_CALL };

/** The team, if it has a thread to spare for this kernel. */
export function teamFor(kernel: ArrayKernel): Team | undefined {
  return threads.team && threads.team.sizeFor(kernel) > 1 ? threads.team : undefined;
}

export function runJob(team: Team | undefined, job: Job): void {
  if (team && job.count > 1) team.run(job);
  else for (let index = 0; index < job.count; index++) job.runHere(index);
}
