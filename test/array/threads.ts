import { alloc, exp, free, setThreads } from "lanesmith/array";
import { vi } from "vitest";
import { threads } from "../../generated/dist/runtime/core.js";

/** What a call gives, and whether the threads took on any of its work. */
export function sharingOf(call) {
  const spies = ["map", "reduce", "reduceAxes", "score", "multiply"].map((name) => vi.spyOn(threads.team, name));
  try {
    const result = call();
    const answers = spies.flatMap((spy) => spy.mock.results);
    return { result, isShared: answers.some(({ value }) => value !== false && value !== undefined) };
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}

/** Returns once a worker has started. */
export async function startThreads(count) {
  setThreads(count);
  const probe = () => {
    const a = alloc(Float32Array, 300_000);
    exp.on("simd128")(a, { out: a });
    free(a);
  };
  await vi.waitUntil(() => sharingOf(probe).isShared, { timeout: 30_000, interval: 10 });
}
