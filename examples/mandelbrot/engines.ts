import type { CompiledKernel } from "lanesmith/runtime";
import { escapeTime } from "./escape.js";
import { escapeTimes } from "./mandelbrot.simd.js";

export interface Engine {
  readonly name: string;
  readonly note: string;
  /** Missing where this browser cannot run it. */
  readonly run?: typeof escapeTimes;
}

// The plug-in compiles the import. The source's type does not know that.
const kernel = escapeTimes as CompiledKernel<typeof escapeTimes>;

function plainLoop(times: Float32Array, re: Float32Array, im: Float32Array, limit: number): void {
  for (let i = 0; i < times.length; i++) times[i] = escapeTime(re[i], im[i], limit);
}

function onTarget(name: string, note: string): Engine {
  try {
    return { name, note, run: kernel.on(name) };
  } catch {
    return { name, note: "This browser cannot run it" };
  }
}

export const ENGINES: readonly Engine[] = [
  { name: "plain", note: "Not compiled", run: plainLoop },
  onTarget("scalar", "JavaScript, rounding to f32"),
  onTarget("simd128", "WebAssembly SIMD"),
  onTarget("relaxed", "WebAssembly relaxed SIMD"),
];
