import { alloc } from "lanesmith/array";
import { runContest } from "../harness.js";
import { dot, fastDot } from "../kernels/dot.simd.js";

const LENGTH = 4096;

function plainDot(a: Float32Array, b: Float32Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export async function run(): Promise<void> {
  const [a, b] = [0, 1].map((phase) => Float32Array.from({ length: LENGTH }, (_, i) => Math.sin(i + phase)));
  const [x, y] = [alloc(Float32Array, LENGTH), alloc(Float32Array, LENGTH)];
  x.set(a);
  y.set(b);
  await runContest({
    title: `f32 dot, ${LENGTH} elements, bounds checks on, ${fastDot.target}`,
    tolerance: 1e-5,
    contenders: [
      { name: "plain loop", run: () => plainDot(a, b) },
      { name: "fastDot (fold), arrays from alloc", run: () => fastDot(x, y) },
      { name: "fastDot (fold), ordinary arrays", run: () => fastDot(a, b) },
      { name: "dot (one accumulator), arrays from alloc", run: () => dot(x, y) },
    ],
  });
}
