import { padded } from "../../alloc.js";
import { viewOf } from "../../arena.js";
import { failureOf, instantiate } from "../../instantiate.js";
import type { ArrayKernel } from "../kernel.js";
import type { SharedArena } from "./shared-arena.js";
import type { Step } from "./shift.js";
import { BIGINT, FAILURE_LENGTH } from "./worker.js";

// The steps of a task as WebAssembly takes them. `worker.ts` has their layout in memory.

/** An argument, and what it grows by from one call to the next. */
type Argument = readonly [growth: number, value: number | bigint];

function argumentsOf({ kernel, arrays, scalars, results }: Step): readonly Argument[] {
  const calls = results?.length ?? 1;
  const ofArrays = arrays.flatMap(({ byteOffset, byteLength, length }, position): Argument[] => [
    [byteLength / calls, byteOffset],
    [0, kernel.pads && (length > 1 || position === 0) ? padded(length) : length / calls],
  ]);
  return [...ofArrays, ...scalars.map((one): Argument => (typeof one === "bigint" ? [BIGINT, one] : [0, Number(one)]))];
}

/** How many words the orders have. */
export function lengthOfOrders(steps: readonly Step[]): number {
  return steps.reduce(
    (sum, { arrays, scalars }) => sum + 4 + 4 * arrays.length + 2 * scalars.length,
    FAILURE_LENGTH + 1,
  );
}

/** `orders` is an index of words, and `numberOf` gives the number by which workers know a kernel. */
export function writeOrders(
  arena: SharedArena,
  orders: number,
  steps: readonly Step[],
  numberOf: (kernel: ArrayKernel) => number,
): void {
  const [numbers, bigints] = [viewOf(arena, "f64"), viewOf(arena, "i64")];
  let at = orders + FAILURE_LENGTH;
  const put = (value: number | bigint): void => {
    if (typeof value === "bigint") bigints[at++] = value;
    else numbers[at++] = value;
  };
  put(steps.length);
  for (const step of steps) {
    const { kernel, results } = step;
    const args = argumentsOf(step);
    for (const word of [numberOf(kernel), results?.length ?? 1, (results?.byteOffset ?? 0) / 8, args.length]) put(word);
    for (const [growth, value] of args) {
      put(growth);
      put(value);
    }
  }
}

/** Does on this thread what a worker would. */
export function takeSteps(arena: SharedArena, steps: readonly Step[]): void {
  for (const step of steps) {
    const { kernel, results } = step;
    const run = "wasm" in kernel.variant ? instantiate(kernel.spec.name, kernel.variant, arena) : undefined;
    const args = argumentsOf(step);
    const values = args.map(([, value]) => value);
    for (let call = 0; call < (results?.length ?? 1); call++) {
      const result = run?.(...values);
      if (results) results[call] = typeof result === "bigint" ? result : Number(result);
      args.forEach(([growth, value], k) => {
        if (growth > 0) values[k] = Number(value) + (call + 1) * growth;
      });
    }
  }
}

/** Throws what a kernel threw in a worker. If the fault was the engine's, such as a stack that is too small, it goes on here. */
export function takeOverFailed(arena: SharedArena, orders: number, steps: readonly Step[]): void {
  const [numbers, bigints] = [viewOf(arena, "f64"), viewOf(arena, "i64")];
  const [failed = 0, code = -1, count = 0] = Array.from<number | bigint, number>(
    numbers.subarray(orders, orders + 3),
    Number,
  );
  const kernel = steps[failed]?.kernel;
  const shown = Array.from({ length: count }, (_, k) => {
    const at = orders + 3 + 2 * k;
    return (numbers[at] === BIGINT ? bigints : numbers)[at + 1];
  });
  if (code >= 0 && kernel && "wasm" in kernel.variant) throw failureOf(kernel.spec.name, kernel.variant, code, shown);
  takeSteps(arena, steps.slice(failed));
}
