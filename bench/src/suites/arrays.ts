// Axes, sorting, matrices, quantized vectors, halves and threads, against numpy-ts, Highway, simsimd and hand-written code.
// `WORK=sort,matMul` chooses a part. `ARRAYS` is the URL of an `/array` that already has its C targets.
import type * as ArrayFunctions from "lanesmith/array";
import * as np from "numpy-ts";
import * as simsimd from "simsimd";
import { type Contender, runContest } from "../harness.js";
import { isChosen } from "../peers/choice.js";
import { HAND_NATIVE, handNative } from "../peers/hand-native.js";
import { highwaySort } from "../peers/highway.js";
import { nativePackage } from "../peers/native-package.js";
import { digestOf, fillRandom } from "../peers/workloads.js";
import { raceThreads, THREADED_CALLS } from "../threads.js";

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

const hasAvx512 = (targets: readonly string[]): boolean => targets.some((name) => name.startsWith("avx512"));

function race(title: string, contenders: readonly Contender[]): Promise<unknown> {
  return runContest({ title, contenders, tolerance: 1e-3 });
}

/** `module` is the library's URL. */
type Work = (library: Library, targets: readonly string[], module: string) => Promise<unknown>;

const WORK: Readonly<Record<string, Work>> = {
  async quantized({ cosineDistance: cosine, squaredDistance: squared, hamming }, _, module) {
    // A program has one kind of vector. A function that is given two classes of array takes longer to call its addon.
    const { cosineDistance: ofUnsigned }: Library = await import(`${module}?u8`);
    const bytesOf = (seed: number): Uint8Array =>
      Uint8Array.from(fillRandom(new Float32Array(1536), seed), (x) => x * 999);
    const [a, b] = [bytesOf(1), bytesOf(2)];
    const [p, q] = [new Int8Array(a.buffer), new Int8Array(b.buffer)];
    const pairs = [
      ["cosineDistance of i8, 1,536 elements", () => simsimd.cosine(p, q), () => cosine(p, q)],
      ["cosineDistance of u8, 1,536 elements", () => simsimd.cosine(a, b), () => ofUnsigned(a, b)],
      ["the same, from the function that took i8", () => simsimd.cosine(a, b), () => cosine(a, b)],
      ["squaredDistance of u8, 1,536 elements", () => simsimd.sqeuclidean(a, b), () => squared(a, b)],
      ["hamming, 1,536 elements", () => simsimd.hamming(a, b), () => hamming(a, b)],
    ] as const;
    for (const [title, theirs, ours] of pairs)
      await race(title, [
        { name: "simsimd", run: theirs },
        { name: "Lanesmith, on its best target", run: ours },
      ]);
  },

  async call({ dot }, targets) {
    const [a, b] = [1, 2].map((seed) => fillRandom(new Float32Array(64), seed));
    const bare = hasAvx512(targets) ? handNative().calls.dot?.(a, b) : undefined;
    await race("dot of 64 f32, which is all but only the call", [
      { name: "simsimd", run: () => simsimd.dot(a, b) },
      ...(bare ? [{ name: HAND_NATIVE, run: bare }] : []),
      { name: dot.target, run: () => dot(a, b) },
    ]);
  },

  async exp(library, targets) {
    if (!hasAvx512(targets)) return console.log("\nSkipped exp: it needs avx512.");
    const [hand, exp] = [handNative(), library.exp.on("avx512")];
    for (const length of [4096, 65_536]) {
      const [a, out] = [fillRandom(new Float32Array(length), 1, 20, -10), new Float32Array(length)];
      const [digest, options] = [() => digestOf(out), { out }];
      await race(`exp of ${length.toLocaleString("en")} f32`, [
        { name: hand.name, run: hand.calls.exp?.(out, a) ?? digest, digest },
        { name: "avx512", run: () => exp(a, options), digest },
      ]);
    }
  },

  async halves(library, targets) {
    const [query, floats] = [randomFloats(library, 1536, 1), randomFloats(library, 4096 * 1536, 2)];
    const out = new Float64Array(4096);
    const stored = (["f16", "bf16"] as const).map((as) => {
      const rows = library.cast(floats, as, { out: library.alloc(Uint16Array, floats.length) });
      return { as, rows, row: rows.slice(0, 1536) };
    });
    const row = floats.slice(0, 1536);
    for (const target of targets) {
      const [dot, dotRows] = [library.dot.on(target), library.dotRows.on(target)];
      await race(`dotRows of 4,096 rows of 1,536 on ${target}`, [
        { name: "f32", run: () => dotRows(query, floats, { out }), digest: () => digestOf(out) },
        ...stored.map(({ as, rows }) => ({
          name: as,
          run: () => dotRows(query, rows, { out, as }),
          digest: () => digestOf(out),
        })),
      ]);
      await race(`dot of 1,536 elements on ${target}`, [
        { name: "f32", run: () => dot(query, row) },
        ...stored.map(({ as, row }) => ({ name: as, run: () => dot(query, row, { as }) })),
      ]);
    }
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

  async columns(library, targets) {
    const square = <A>(data: A): { data: A; shape: number[] } => ({ data, shape: SQUARE });
    const floats = randomFloats(library, SIDE * SIDE, 1);
    const [a, where] = [square(floats), square(library.lessThan(floats, 0.5))];
    const bytes = square(fillRandom(library.alloc(Uint8Array, SIDE * SIDE), 2, 256));
    const longs = square(library.cast(bytes.data, BigInt64Array, { out: library.alloc(BigInt64Array, SIDE * SIDE) }));
    for (const target of targets) {
      const [dot, hamming, sum] = [library.dot.on(target), library.hamming.on(target), library.sum.on(target)];
      const calls: Record<string, (axis: number) => { data: ArrayFunctions.TypedArray }> = {
        "dot of f32": (axis) => dot(a, a, { axis }),
        "hamming of u8": (axis) => hamming(bytes, where, { axis }),
        "sum of i64": (axis) => sum(longs, { axis }),
        "sum of f32 with `where`": (axis) => sum(a, { axis, where }),
      };
      for (const [title, call] of Object.entries(calls)) {
        const along = (axis: number): Contender => ({
          name: `along axis ${axis}`,
          run: () => call(axis),
          digest: () => Number(sum(call(axis).data)),
        });
        await race(`${title}, 1,024², on ${target}`, [along(1), along(0)]);
      }
    }
  },

  async threads(_, targets, module) {
    console.log("\nOn two threads, against one");
    for (const [position, call] of THREADED_CALLS.entries()) {
      // Workers start at once only in a package without C targets.
      const plain = import.meta.resolve("lanesmith/array");
      await raceThreads({ module: plain, target: "simd128", call, arrays: "alloc" });
      if (position < 2) await raceThreads({ module: plain, target: "simd128", call, arrays: "ordinary" });
      for (const target of targets.slice(1)) await raceThreads({ module, target, call, arrays: "ordinary" });
    }
  },
};

export async function run(): Promise<void> {
  const module = process.env.ARRAYS ?? (await nativePackage()).arrayModule;
  const library: Library = await import(module);
  const targets = [...new Set(["simd128", library.sum.target])];
  for (const [name, work] of Object.entries(WORK)) if (isChosen("WORK", name)) await work(library, targets, module);
}
