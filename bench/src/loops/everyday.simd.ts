// Plain loops. `tsc` makes the JavaScript peer from this file, and `lanesmith build` the kernels.

export function crossfade(out: Float32Array, a: Float32Array, b: Float32Array, share: number): void {
  for (let i = 0; i < out.length; i++) out[i] = a[i] * (1 - share) + b[i] * share;
}

/** `gain` is in 64ths. */
export function contrast(out: Uint8Array, grey: Uint8Array, gain: number): void {
  for (let i = 0; i < out.length; i++) out[i] = Math.min(255, Math.max(0, (((grey[i] - 128) * gain) >> 6) + 128));
}

export function premultiply(out: Uint8Array, rgba: Uint8Array): void {
  for (let i = 0; i < out.length; i += 4) {
    const alpha = rgba[i + 3];
    out[i] = (rgba[i] * alpha + 127) / 255;
    out[i + 1] = (rgba[i + 1] * alpha + 127) / 255;
    out[i + 2] = (rgba[i + 2] * alpha + 127) / 255;
    out[i + 3] = alpha;
  }
}

export function total(a: Int32Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i];
  return sum;
}

export function firstOutside(a: Int32Array, low: number, high: number): number {
  for (let i = 0; i < a.length; i++) if (a[i] < low || a[i] > high) return i;
  return -1;
}

export function keepPositive(out: Float32Array, a: Float32Array): number {
  let kept = 0;
  for (let i = 0; i < a.length; i++) if (a[i] > 0) out[kept++] = a[i];
  return kept;
}

/** @fastMath */
export function fir(out: Float32Array, signal: Float32Array, taps: Float32Array): void {
  for (let i = 0; i < out.length; i++) {
    let sum = 0;
    for (let k = 0; k < taps.length; k++) sum += signal[i + k] * taps[k];
    out[i] = sum;
  }
}

/** @fastMath */
export function dot(a: Float32Array, b: Float32Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}
