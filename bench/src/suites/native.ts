// The array functions on each C target, on ordinary arrays, against the simsimd package.
import { cpSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { native } from "lanesmith";
import type * as Arrays from "lanesmith/array";
import { type Contender, formatRatio, ratioOf, runContest } from "../harness.js";

type Metric = (a: Float32Array, b: Float32Array) => number;

const LENGTHS = [16, 64, 256, 1536, 4096, 4_000_000];
const GOAL = { lengths: [1536, 4096], ratio: 1.3 };

const simsimd: { readonly dot: Metric; readonly cosine: Metric } = createRequire(import.meta.url)("simsimd");

function plainDot(a: Float32Array, b: Float32Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

function plainCosineDistance(a: Float32Array, b: Float32Array): number {
  let [ab, aa, bb] = [0, 0, 0];
  for (let i = 0; i < a.length; i++) {
    ab += a[i] * b[i];
    aa += a[i] * a[i];
    bb += b[i] * b[i];
  }
  return 1 - ab / Math.sqrt(aa * bb);
}

/** The addon goes into a copy of the package, so that it changes no other suite and no test. */
async function installNative(): Promise<{ arrays: typeof Arrays; targets: readonly string[] }> {
  const copy = new URL("../native-package/", import.meta.url);
  rmSync(copy, { recursive: true, force: true });
  cpSync(new URL("../", import.meta.resolve("lanesmith/array")), copy, { recursive: true });
  const { packages, diagnostics } = await native({ package: fileURLToPath(copy) });
  if (diagnostics.length > 0) throw new Error(diagnostics[0].message);
  for (const { target, reason } of packages[0].skipped) console.log(`Skipped ${target}: ${reason}.`);
  return { arrays: await import(new URL("dist/array.js", copy).href), targets: packages[0].targets };
}

/** A function of its own text, so that its call has one target, as it has in a user's program. */
function contender(name: string, metric: Metric, a: Float32Array, b: Float32Array): Contender {
  const source = `return () => metric(a, b); // ${name} ${metric.name} ${a.length}`;
  return { name, run: new Function("metric", "a", "b", source)(metric, a, b) };
}

export async function run(): Promise<void> {
  const { arrays, targets } = await installNative();
  const [best, ...others] = targets;
  if (best === undefined) return;
  const metrics = [
    { ours: arrays.dot, peer: simsimd.dot, plain: plainDot },
    { ours: arrays.cosineDistance, peer: simsimd.cosine, plain: plainCosineDistance },
  ];
  const verdicts: string[] = [];
  // The best target goes first and alone: all targets of a function share its wrapper, which the others would slow.
  for (const lesser of [[], [...others, "simd128"]]) {
    for (const { ours, peer, plain } of metrics) {
      for (const length of lesser.length > 0 ? GOAL.lengths : LENGTHS) {
        const [a, b] = [0, 1].map((phase) => Float32Array.from({ length }, (_, i) => Math.sin(i + phase)));
        const rivals: (readonly [string, Metric])[] =
          lesser.length > 0
            ? lesser.map((target) => [target, ours.on(target)])
            : [
                [best, ours],
                ["plain loop", plain],
              ];
        const timings = await runContest({
          title: `f32 ${ours.name}, ${length} elements, ordinary arrays`,
          tolerance: 2e-3,
          contenders: [
            contender("simsimd", peer, a, b),
            ...rivals.map(([name, metric]) => contender(name, metric, a, b)),
          ],
        });
        if (!timings[best] || !GOAL.lengths.includes(length)) continue;
        const ratio = ratioOf(timings[best], timings.simsimd);
        verdicts.push(
          `  ${ours.name} at ${length}: ${formatRatio(ratio)}, ${ratio.median >= GOAL.ratio ? "met" : "MISSED"}`,
        );
      }
    }
  }
  console.log(`\nThe goal is ${GOAL.ratio}× simsimd on ${best}:\n${verdicts.join("\n")}`);
}
