import { f32 } from "lanesmith/simd";
import { escapeTime } from "./escape.js";

/** `escapeTime` knows nothing of vectors. `apply` runs it on one at a time, and each lane leaves the loop by itself. */
export function escapeTimes(times: Float32Array, re: Float32Array, im: Float32Array, limit: number): void {
  f32.apply(times, re, im, (x, y) => escapeTime(x, y, limit));
}
