/** What `countOperations` gives. */
export interface Counted<R> {
  readonly result: R;
  /** The calls of each functor, as in `{ "f32.load": 8, "f32.mulAdd": 4 }`, the most frequent first. */
  readonly counts: Readonly<Record<string, number>>;
  readonly total: number;
}

/** One for each `countOperations` that is running. A primitive's own calls are made with none. */
let tallies: readonly Map<string, number>[] = [];

/**
 * Runs uncompiled kernels, and counts the primitives that they call. A loop form counts as the primitives that it
 * calls, and a primitive as one. `work` must be synchronous.
 */
export function countOperations<R>(work: () => R): Counted<R> {
  const tally = new Map<string, number>();
  const result = withTallies([...tallies, tally], work);
  const counts = [...tally].sort(([, a], [, b]) => b - a);
  return { result, counts: Object.fromEntries(counts), total: counts.reduce((sum, [, count]) => sum + count, 0) };
}

/** Runs one call of a primitive. */
export function asOneOperation<R>(label: string, call: () => R): R {
  if (tallies.length === 0) return call();
  for (const tally of tallies) tally.set(label, (tally.get(label) ?? 0) + 1);
  return withTallies([], call);
}

function withTallies<R>(current: typeof tallies, work: () => R): R {
  const outer = tallies;
  tallies = current;
  try {
    return work();
  } finally {
    tallies = outer;
  }
}
