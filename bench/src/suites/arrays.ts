// Axes, sorting, matrices, quantized vectors and threads, against numpy-ts, Highway and simsimd.
// `WORK=sort,matMul` chooses a part. `ARRAYS` is the URL of an `/array` that already has its C targets.
import type * as ArrayFunctions from "lanesmith/array";
import * as np from "numpy-ts";
import * as simsimd from "simsimd";
import { type Contender, formatRatio, median, ratioOf, runContest } from "../harness.js";
import { isChosen } from "../peers/choice.js";
import { highwaySort } from "../peers/highway.js";
import { nativePackage } from "../peers/native-package.js";
import { digestOf, fillRandom } from "../peers/workloads.js";

type Library = typeof ArrayFunctions;

const SIDE = 1024;
const SQUARE = [SIDE, SIDE];
const MILLION = 1_000_000;

function randomFloats({ alloc }: Library, length: number, seed: number): Float32Array {
  return fillRandom(alloc(Float32Array, length), seed);
}

function inNumpy(data: Float32Array, shape: readonly number[]): np.NDArray {
  return np.array(Array.from(data), "float32").reshape(...shape);
}

/** numpy-ts keeps a result in its own memory until that is disposed of. */
function ofNumpy(compute: () => np.NDArray | number | bigint | object): Contender {
  let last: np.NDArray | undefined;
  return {
    name: "numpy-ts",
    run() {
      last?.dispose();
      const result = compute();
      last = result instanceof np.NDArray ? result : undefined;
    },
    digest: () => digestOf(Float32Array.from(last?.data ?? [], Number)),
  };
}

function race(title: string, contenders: readonly Contender[]): Promise<unknown> {
  return runContest({ title, contenders, tolerance: 1e-3 });
}

const WORK: Readonly<Record<string, (library: Library, targets: readonly string[]) => Promise<unknown>>> = {
  async quantized(library, targets) {
    const bytesOf = (seed: number): Uint8Array =>
      Uint8Array.from(fillRandom(new Float32Array(1536), seed), (x) => x * 999);
    const [a, b] = [bytesOf(1), bytesOf(2)];
    const [p, q] = [new Int8Array(a.buffer), new Int8Array(b.buffer)];
    const target = targets.at(-1) ?? "simd128";
    const [cosine, squared] = [library.cosineDistance.on(target), library.squaredDistance.on(target)];
    const hamming = library.hamming.on(target);
    const pairs = [
      ["cosineDistance of i8", () => simsimd.cosine(p, q), () => cosine(p, q)],
      ["cosineDistance of u8", () => simsimd.cosine(a, b), () => cosine(a, b)],
      ["squaredDistance of u8", () => simsimd.sqeuclidean(a, b), () => squared(a, b)],
      ["hamming", () => simsimd.hamming(a, b), () => hamming(a, b)],
    ] as const;
    for (const [title, theirs, ours] of pairs)
      await race(`${title}, 1,536 elements`, [
        { name: "simsimd", run: theirs },
        { name: target, run: ours },
      ]);
  },

  clamp(library, targets) {
    const [a, out] = [randomFloats(library, MILLION, 1), randomFloats(library, MILLION, 2)];
    const theirs = inNumpy(a, [MILLION]);
    const ours = targets.map((name) => {
      const clamp = library.clamp.on(name);
      return { name, run: () => clamp(a, 0.25, 0.5, { out }), digest: () => digestOf(out) };
    });
    return race("clamp of a million f32", [ofNumpy(() => np.clip(theirs, 0.25, 0.5)), ...ours]);
  },

  async transposed(library, targets) {
    const [a, b, out] = [1, 2, 3].map((seed) => ({ data: randomFloats(library, SIDE * SIDE, seed), shape: SQUARE }));
    const crossed = { data: randomFloats(library, SIDE * SIDE, 4), shape: SQUARE, stride: [1, SIDE] };
    library.cast(b, Float32Array, { out: crossed });
    for (const target of targets) {
      const add = library.add.on(target);
      await race(`add of 1,024² f32 on ${target}`, [
        { name: "one transposed", run: () => add(a, crossed, { out }), digest: () => digestOf(out.data) },
        { name: "neither", run: () => add(a, b, { out }), digest: () => digestOf(out.data) },
      ]);
    }
  },

  sort(library, targets) {
    const [a, out] = [randomFloats(library, MILLION, 1), randomFloats(library, MILLION, 2)];
    const digest = (): number => digestOf(out.subarray(0, MILLION / 4));
    const onCopy = (name: string, sort: (array: Float32Array) => unknown): Contender => ({
      name,
      run() {
        out.set(a);
        sort(out);
      },
      digest,
    });
    const highway = highwaySort();
    return race("sort of a million f32", [
      onCopy("built-in", (array) => array.sort()),
      ...(highway ? [onCopy("Highway", highway)] : []),
      ...targets.map((name) => ({ name, run: () => library.sort.on(name)(a, { out }), digest })),
    ]);
  },

  matMul(library, targets) {
    const [a, b, out] = [1, 2, 3].map((seed) => ({ data: randomFloats(library, SIDE * SIDE, seed), shape: SQUARE }));
    const [left, right] = [inNumpy(a.data, SQUARE), inNumpy(b.data, SQUARE)];
    return race("matMul of 1,024³ f32", [
      ofNumpy(() => np.matmul(left, right)),
      ...targets.map((name) => ({
        name,
        run: () => library.matMul.on(name)(a, b, { out }),
        digest: () => digestOf(out.data),
      })),
    ]);
  },

  async axes(library, targets) {
    const [a, out] = [{ data: randomFloats(library, SIDE * SIDE, 1), shape: SQUARE }, new Float32Array(SIDE)];
    const theirs = inNumpy(a.data, SQUARE);
    for (const axis of [0, 1]) {
      await race(`sum of 1,024² f32 along axis ${axis}`, [
        ofNumpy(() => np.sum(theirs, axis)),
        ...targets.map((name) => ({
          name,
          run: () => library.sum.on(name)(a, { axis, out }),
          digest: () => digestOf(out),
        })),
      ]);
    }
  },

  async threads(library, targets) {
    const [x, y] = [randomFloats(library, 4 * MILLION, 1), randomFloats(library, 4 * MILLION, 2)];
    const [a, out] = [x, y].map((data) => ({ data, shape: SQUARE }));
    for (const target of targets) {
      const calls = {
        "exp of 4 million": () => library.exp.on(target)(x, { out: y }),
        matMul: () => library.matMul.on(target)(a, a, { out }),
      };
      for (const [title, call] of Object.entries(calls)) await onThreads(library, `${title} on ${target}`, call);
    }
    library.setThreads(1);
  },
};

/** Changing the number of threads replaces the workers, so these take turns in longer rounds than a contest's. */
async function onThreads({ setThreads }: Library, title: string, call: () => unknown): Promise<void> {
  const times: [number[], number[]] = [[], []];
  for (let round = 0; round < 5; round++) {
    for (const [index, own] of times.entries()) {
      setThreads(index + 1);
      const samples: number[] = [];
      for (const end = performance.now() + 300; performance.now() < end; ) {
        const start = performance.now();
        call();
        samples.push(performance.now() - start);
      }
      own.push(median(samples.slice(samples.length >> 1)));
    }
  }
  console.log(`\n${title}, two threads against one: ${formatRatio(ratioOf(times[1], times[0]))}`);
}

export async function run(): Promise<void> {
  const library: Library = await import(process.env.ARRAYS ?? (await nativePackage()).arrayModule);
  const targets = [...new Set(["simd128", library.sum.target])];
  for (const [name, work] of Object.entries(WORK)) if (isChosen("WORK", name)) await work(library, targets);
}
