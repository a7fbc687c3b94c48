import { f32 } from "lanesmith/simd";

/** Rounds off the peaks of a signal, as an overdriven amplifier does. */
export function overdrive(out: Float32Array, samples: Float32Array, drive: number): void {
  f32.apply(out, samples, (x) => Math.tanh(drive * x));
}
