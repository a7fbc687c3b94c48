import type { Axes } from "./axes.js";
import type { Blocks, Reducer } from "./blocks.js";
import type { Mapping } from "./mapping.js";
import type { Product } from "./matrices.js";
import type { Operand } from "./operands.js";
import type { Call, Columns } from "./reduce-axes.js";
import type { Scoring } from "./rows.js";

// All that the functions know of threads. The rest is in `threads/`, which only `setThreads` brings into a bundle.

/**
 * Each method does some work as one thread would, bit for bit, or throws what a kernel threw. Where threads would not help,
 * it gives false or nothing, and leaves the work to the caller.
 */
export interface Team {
  map(mapping: Mapping, size: number): boolean;
  reduce(blocks: Blocks, reducer: Reducer): number | undefined;
  reduceAxes(call: Call, axes: Axes, result: Operand, columns: Columns | undefined): boolean;
  score(scoring: Scoring): boolean;
  multiply(product: Product): boolean;
}

/** In elements. A shorter call is over before another thread has woken. */
export const LONGEST_UNSHARED = 262_144;

export const threads: { team?: Team | undefined } = { team: undefined };
