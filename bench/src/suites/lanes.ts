import { alloc } from "lanesmith/array";
import { runContest } from "../harness.js";
import { dotOfBlocks, shiftEach } from "../kernels/lanes.simd.js";

const LENGTH = 4096;

function plainShift(out: Uint32Array, a: Uint32Array, counts: Uint32Array): void {
  for (let i = 0; i < a.length; i++) out[i] = a[i] >>> counts[i];
}

function plainDot(weights: Uint8Array, inputs: Int8Array): number {
  let sum = 0;
  for (let i = 0; i < weights.length; i++) sum = (sum + (weights[i] & 15) * inputs[i]) | 0;
  return sum;
}

/** What some targets have no instruction for: a shift by a count for each lane, and a masked load of bytes. */
export async function run(): Promise<void> {
  const [out, a, counts] = [0, 1, 2].map(() => alloc(Uint32Array, LENGTH));
  const [weights, inputs] = [alloc(Uint8Array, LENGTH), alloc(Int8Array, LENGTH)];
  for (const array of [a, counts, weights, inputs])
    array.set(Array.from(array, (_, i) => Math.imul(i, 0x9e3779b1) >>> 3));
  const digest = (): number => out.reduce((sum, x) => sum + x, 0);
  const shift = shiftEach.on("simd128");
  await runContest({
    title: `u32 shiftRight by lanes, ${LENGTH} elements`,
    tolerance: 0,
    contenders: [
      { name: "plain loop", run: () => plainShift(out, a, counts), digest },
      { name: "simd128", run: () => shift(out, a, counts), digest },
    ],
  });

  const onX86 = ["sse4", "avx2", "avx512"];
  const targets = ["simd128", ...onX86.slice(0, onX86.indexOf(dotOfBlocks.target) + 1)];
  await runContest({
    title: `a dot product with masked loads of 16 bytes, ${LENGTH} elements`,
    tolerance: 0,
    contenders: [
      { name: "plain loop", run: () => plainDot(weights, inputs) },
      ...targets.map((name) => {
        const dot = dotOfBlocks.on(name);
        return { name, run: () => dot(weights, inputs) };
      }),
    ],
  });
}
