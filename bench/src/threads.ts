// Calls on two threads against one, beside a control that shows what this machine's second core can add at best.
import { once } from "node:events";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import type * as ArrayFunctions from "lanesmith/array";
import { formatRatio, median, ratioOf } from "./harness.js";
import { fillRandom } from "./peers/workloads.js";

type Library = typeof ArrayFunctions;
type Make = (length: number, seed: number) => Float32Array;

const [SIDE, LONG] = [1024, 4_000_000];
const ROUNDS = 5;
const ROUND_MILLISECONDS = 240;

/** Each makes its arrays, and gives the call. */
const CALLS = {
  "exp of 4 million"({ exp }, target, make) {
    const [a, out, call] = [make(LONG, 1), make(LONG, 2), exp.on(target)];
    return () => call(a, { out });
  },
  "matMul, 1,024³"({ matMul }, target, make) {
    const [a, b, out] = [1, 2, 3].map((seed) => ({ data: make(SIDE * SIDE, seed), shape: [SIDE, SIDE] }));
    return () => matMul.on(target)(a, b, { out });
  },
  "dot of 4 million"({ dot }, target, make) {
    const [a, b, call] = [make(LONG, 1), make(LONG, 2), dot.on(target)];
    return () => call(a, b);
  },
  "variance of 2,048² along axis 0"({ variance }, target, make) {
    const a = { data: make(4 * SIDE * SIDE, 1), shape: [2 * SIDE, 2 * SIDE] };
    return () => variance.on(target)(a, { axis: 0 });
  },
  "add of 2,048² and a transposed one"({ add }, target, make) {
    const [a, b, out] = [1, 2, 3].map((seed) => ({ data: make(4 * SIDE * SIDE, seed), shape: [2 * SIDE, 2 * SIDE] }));
    return () => add.on(target)(a, { ...b, stride: [1, 2 * SIDE] }, { out });
  },
  "cosineDistanceRows, 4,096 of 1,024"({ cosineDistanceRows }, target, make) {
    const [query, rows, out] = [make(SIDE, 1), make(4 * SIDE * SIDE, 2), new Float64Array(4 * SIDE)];
    return () => cosineDistanceRows.on(target)(query, rows, { out });
  },
} satisfies Record<string, (library: Library, target: string, make: Make) => () => unknown>;

export interface Case {
  /** The URL of an `/array`. */
  readonly module: string;
  readonly target: string;
  readonly call: keyof typeof CALLS;
  readonly arrays: "alloc" | "ordinary";
}

export const THREADED_CALLS = Object.keys(CALLS).filter((name): name is Case["call"] => name in CALLS);

async function prepare({ module, target, call, arrays }: Case, threads: number): Promise<[Library, () => unknown]> {
  const library: Library = await import(module);
  // Only then does `alloc` give memory that workers share.
  library.setThreads(threads);
  const make: Make = (length, seed) =>
    fillRandom(arrays === "alloc" ? library.alloc(Float32Array, length) : new Float32Array(length), seed);
  return [library, CALLS[call](library, target, make)];
}

/** The first half of a round is left out, since workers are still starting then. */
function timeOf(call: () => unknown): number {
  const samples: number[] = [];
  for (const end = performance.now() + ROUND_MILLISECONDS; samples.length < 4 || performance.now() < end; ) {
    const start = performance.now();
    call();
    samples.push(performance.now() - start);
  }
  return median(samples.slice(samples.length >> 1));
}

/** The control is two threads that each make the whole call, on arrays of their own. */
export async function raceThreads(given: Case): Promise<void> {
  const busy = new Int32Array(new SharedArrayBuffer(4));
  const rival = new Worker(new URL(import.meta.url), { workerData: { given, busy } });
  const [[{ setThreads }, call]] = await Promise.all([prepare(given, 2), once(rival, "message")]);
  const [one, two, apart]: number[][] = [[], [], []];
  for (let round = 0; round < ROUNDS; round++) {
    setThreads(2);
    two.push(timeOf(call));
    setThreads(1);
    one.push(timeOf(call));
    Atomics.store(busy, 0, 1);
    Atomics.notify(busy, 0);
    apart.push(timeOf(call) / 2);
    Atomics.store(busy, 0, 0);
  }
  await rival.terminate();
  const [split, control] = [two, apart].map((times) => formatRatio(ratioOf(times, one)));
  const title = `${given.call}, ${given.target}, ${given.arrays}`;
  console.log(`  ${title.padEnd(56)} ${`${median(one).toFixed(2)} ms`.padStart(9)}  ${split}; control ${control}`);
}

if (!isMainThread) {
  const { given, busy }: { given: Case; busy: Int32Array } = workerData;
  const [, call] = await prepare(given, 1);
  parentPort?.postMessage("ready");
  for (;;) {
    Atomics.wait(busy, 0, 0);
    call();
  }
}
