import type { Storage } from "../peers/entrant.js";
import type * as Loops from "./everyday.simd.js";

export type LoopName = keyof typeof Loops;
export type Elements = Float32Array | Int32Array | Uint8Array;

export interface Call {
  /** The array that the loop writes, which is its first argument. */
  readonly out?: Elements;
  readonly inputs: readonly (Elements | number)[];
  /** What C takes besides, since its arrays do not know their lengths. */
  readonly lengths: readonly number[];
}

export interface Workload {
  readonly name: LoopName;
  readonly title: string;
  /** It has `@fastMath`, so its results are close, and not the same. */
  readonly isFast?: boolean;
  callIn(storage: Omit<Storage, "release">): Call;
}

/** So many that the processor cannot learn the filter's branches. */
export const ROUNDS = 65_536;
const TAPS = 32;

/** From 0 to 1, and the same on every run. */
const noise = (i: number): number => Math.abs((Math.sin(i * 12.9898) * 43758.5453) % 1);

function filled<A extends Elements>(array: A, low: number, high: number, seed = 0): A {
  for (let i = 0; i < array.length; i++) array[i] = low + (high - low) * noise(i + seed * array.length);
  return array;
}

export const WORKLOADS: readonly Workload[] = [
  {
    name: "crossfade",
    title: "float map, exact",
    callIn: ({ floats }) => ({
      out: floats(ROUNDS),
      inputs: [filled(floats(ROUNDS), -1, 1), filled(floats(ROUNDS), -1, 1, 1), 0.3],
      lengths: [ROUNDS],
    }),
  },
  {
    name: "contrast",
    title: "bytes, clamped",
    callIn: ({ bytes }) => ({ out: bytes(ROUNDS), inputs: [filled(bytes(ROUNDS), 0, 256), 90], lengths: [ROUNDS] }),
  },
  {
    name: "premultiply",
    title: "RGBA records",
    callIn: ({ bytes }) => ({
      out: bytes(4 * ROUNDS),
      inputs: [filled(bytes(4 * ROUNDS), 0, 256)],
      lengths: [4 * ROUNDS],
    }),
  },
  {
    name: "total",
    title: "integer sum",
    callIn: ({ ints }) => ({ inputs: [filled(ints(ROUNDS), -1e9, 2e9)], lengths: [ROUNDS] }),
  },
  {
    name: "firstOutside",
    title: "search",
    callIn: ({ ints }) => ({
      inputs: [filled(ints(ROUNDS), -1000, 1000).fill(5000, -3), -1000, 1000],
      lengths: [ROUNDS],
    }),
  },
  {
    name: "keepPositive",
    title: "filter",
    callIn: ({ floats }) => ({ out: floats(ROUNDS), inputs: [filled(floats(ROUNDS), -1, 1)], lengths: [ROUNDS] }),
  },
  {
    name: "fir",
    title: "FIR, fast math",
    isFast: true,
    callIn: ({ floats }) => ({
      out: floats(ROUNDS),
      inputs: [filled(floats(ROUNDS + TAPS - 1), 0, 1), filled(floats(TAPS), 0, 1, 1)],
      lengths: [ROUNDS, TAPS],
    }),
  },
  {
    name: "dot",
    title: "dot, fast math",
    isFast: true,
    callIn: ({ floats }) => ({
      inputs: [filled(floats(ROUNDS), 0, 1), filled(floats(ROUNDS), 0, 1, 1)],
      lengths: [ROUNDS],
    }),
  },
];
