import type { Contender } from "../harness.js";
import type { Calls, Entrant, Storage } from "./entrant.js";

export const SIZES = [16, 1536, 4096, 4_000_000];
/** These show where a native call begins to pay. */
const WITH_SHORT_SIZES = [16, 64, 256, 1536, 4096, 4_000_000];

type Trial = Omit<Contender, "name">;

export interface Workload {
  readonly key: keyof Calls;
  readonly title: string;
  readonly sizes: readonly number[];
  /** Nothing if the entrant does not offer this work. */
  enter(entrant: Entrant, size: number): Trial | undefined;
}

/** The same numbers from 0 to 1 on every run, with no pattern for a branch predictor but their own repetition. */
export function fillRandom<A extends Float32Array | Int32Array | Uint8Array>(
  array: A,
  seed: number,
  scale = 1,
  shift = 0,
): A {
  let state = seed;
  for (let i = 0; i < array.length; i++) {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    array[i] = (state / 2 ** 32) * scale + shift;
  }
  return array;
}

/** It depends on the place of each element too. */
export function digestOf(array: ArrayLike<number>, length = array.length): number {
  let digest = length;
  for (let i = 0; i < length; i++) digest += Math.abs(array[i]) * (1 + (i % 7));
  return digest;
}

/** Entrants may share an output, so none may find the last one's result in it. */
function takeDigest(out: Float32Array, length = out.length): number {
  const digest = digestOf(out, length);
  out.fill(0);
  return digest;
}

const random = (storage: Storage, length: number, seed: number): Float32Array =>
  fillRandom(storage.floats(length), seed);

/** One axis of a shaken cubic lattice, about as dense as a liquid. */
function latticeAxis(storage: Storage, count: number, axis: number): Float32Array {
  const side = Math.ceil(Math.cbrt(count));
  const places = fillRandom(storage.floats(count), axis + 1, 0.1);
  for (let i = 0; i < count; i++) places[i] += 1.1 * (Math.floor(i / side ** axis) % side);
  return places;
}

/** The size counts the elements of the product. Each is a sum of `DEPTH` terms. */
const DEPTH = 64;
const PRODUCT_SHAPES: Record<number, readonly [number, number]> = {
  16: [4, 4],
  1536: [32, 48],
  4096: [64, 64],
  4000000: [2000, 2000],
};

function workload<Key extends keyof Calls>(
  key: Key,
  title: string,
  trial: (call: Calls[Key], storage: Storage, size: number) => Trial,
  sizes: readonly number[] = SIZES,
): Workload {
  const enter = ({ calls, storage }: Entrant, size: number): Trial | undefined => {
    const call: Calls[Key] | undefined = calls[key];
    return call && trial(call, storage, size);
  };
  return { key, title, sizes, enter };
}

export const WORKLOADS: readonly Workload[] = [
  workload(
    "dot",
    "dot",
    (dot, storage, n) => ({ run: dot(random(storage, n, 1), random(storage, n, 2)) }),
    WITH_SHORT_SIZES,
  ),
  workload(
    "cosine",
    "cosine",
    (cosine, storage, n) => ({ run: cosine(random(storage, n, 1), random(storage, n, 2)) }),
    WITH_SHORT_SIZES,
  ),
  workload("sum", "sum", (sum, storage, n) => ({ run: sum(random(storage, n, 1)) })),
  workload("add", "add", (add, storage, n) => {
    const out = storage.floats(n);
    return { run: add(out, random(storage, n, 1), random(storage, n, 2)), digest: () => takeDigest(out) };
  }),
  workload("exp", "exp", (exp, storage, n) => {
    const out = storage.floats(n);
    return { run: exp(out, fillRandom(storage.floats(n), 1, 20, -10)), digest: () => takeDigest(out) };
  }),
  workload("count", "byte count", (count, storage, n) => {
    const text = fillRandom(storage.bytes(n), 1, 64);
    return { run: count(text, text[0]) };
  }),
  workload("filter", "range filter", (filter, storage, n) => {
    const out = storage.floats(n);
    const digest = (kept: unknown): number =>
      takeDigest(out, kept instanceof Float32Array ? kept.length : Number(kept));
    return { run: filter(out, random(storage, n, 1), 0.25, 0.75), digest };
  }),
  workload(
    "particles",
    "particles",
    (particles, storage, n) => {
      const [x, y, z] = [0, 1, 2].map((axis) => latticeAxis(storage, n, axis));
      return { run: particles(x, y, z, 2.5) };
    },
    // Four million particles have 8e12 pairs.
    [16, 1536, 4096],
  ),
  workload("matmul", "matrix product", (matmul, storage, size) => {
    const [m, n] = PRODUCT_SHAPES[size];
    const c = storage.floats(size);
    const run = matmul(c, random(storage, m * DEPTH, 1), random(storage, DEPTH * n, 2), m, DEPTH, n);
    return { run, digest: () => takeDigest(c) };
  }),
];
