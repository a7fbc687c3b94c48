import type { Examples } from "./examples.js";
import type { Workload } from "./workloads.js";

const ROUNDS = 5;
const ROUND_MILLISECONDS = 20;

/** The best of a few short rounds, in microseconds. `npm run bench` is the careful measurement. */
function timeOf(work: () => number): number {
  const rounds = Array.from({ length: ROUNDS }, () => {
    const start = performance.now();
    let calls = 0;
    for (let batch = 1; performance.now() - start < ROUND_MILLISECONDS; batch *= 2) {
      for (let i = 0; i < batch; i++) work();
      calls += batch;
    }
    return ((performance.now() - start) * 1000) / calls;
  });
  return Math.min(...rounds);
}

const rounded = (value: number, digits: number): number =>
  Number.isInteger(value) ? value : Number(value.toPrecision(digits));

/** A row of the tour's table: a kernel on arrays from `alloc`, beside the plain loop. */
export function race({ kernel, inputs, plain }: Workload, examples: Examples): Record<string, string | number> {
  const compiled = examples.compiled(kernel);
  const arrays = inputs.map((input) => {
    const array = examples.alloc<Uint8Array | Float32Array>(
      input instanceof Uint8Array ? Uint8Array : Float32Array,
      input.length,
    );
    array.set(input);
    return array;
  });
  const [kernelTime, plainTime] = [timeOf(() => compiled(...arrays)), timeOf(plain)];
  return {
    target: compiled.target,
    result: rounded(compiled(...arrays), 6),
    "plain result": rounded(plain(), 6),
    "kernel µs": rounded(kernelTime, 3),
    "plain loop µs": rounded(plainTime, 3),
    "times faster": rounded(plainTime / kernelTime, 3),
  };
}
