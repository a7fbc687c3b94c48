// What a careful programmer writes without SIMD. Each function meets one type of array, so it is fully optimized.
import { binder, type Entrant, ORDINARY } from "./entrant.js";

function dot(a: Float32Array, b: Float32Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

function cosine(a: Float32Array, b: Float32Array): number {
  let ab = 0;
  let aa = 0;
  let bb = 0;
  for (let i = 0; i < a.length; i++) {
    const x = a[i];
    const y = b[i];
    ab += x * y;
    aa += x * x;
    bb += y * y;
  }
  return 1 - ab / Math.sqrt(aa * bb);
}

function sum(a: Float32Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i];
  return total;
}

function add(out: Float32Array, a: Float32Array, b: Float32Array): void {
  for (let i = 0; i < a.length; i++) out[i] = a[i] + b[i];
}

function exp(out: Float32Array, a: Float32Array): void {
  for (let i = 0; i < a.length; i++) out[i] = Math.exp(a[i]);
}

function count(a: Uint8Array, value: number): number {
  let found = 0;
  for (let i = 0; i < a.length; i++) if (a[i] === value) found++;
  return found;
}

function filter(out: Float32Array, a: Float32Array, low: number, high: number): number {
  let kept = 0;
  for (let i = 0; i < a.length; i++) {
    const x = a[i];
    if (x >= low && x <= high) out[kept++] = x;
  }
  return kept;
}

function particles(x: Float32Array, y: Float32Array, z: Float32Array, cutoff: number): number {
  const limit = cutoff * cutoff;
  let total = 0;
  for (let i = 0; i < x.length; i++) {
    const ownX = x[i];
    const ownY = y[i];
    const ownZ = z[i];
    for (let j = 0; j < i; j++) {
      const dx = x[j] - ownX;
      const dy = y[j] - ownY;
      const dz = z[j] - ownZ;
      const squared = dx * dx + dy * dy + dz * dz;
      if (squared >= limit) continue;
      const sixth = 1 / (squared * squared * squared);
      total += sixth * (sixth - 1);
    }
  }
  return 4 * total;
}

/** Four columns at a time, so that the sums stay in registers. `n` is a multiple of 4. */
function matmul(c: Float32Array, a: Float32Array, b: Float32Array, m: number, k: number, n: number): void {
  for (let row = 0; row < m; row++) {
    for (let column = 0; column < n; column += 4) {
      let s0 = 0;
      let s1 = 0;
      let s2 = 0;
      let s3 = 0;
      for (let p = 0, inB = column; p < k; p++, inB += n) {
        const factor = a[row * k + p];
        s0 += factor * b[inB];
        s1 += factor * b[inB + 1];
        s2 += factor * b[inB + 2];
        s3 += factor * b[inB + 3];
      }
      const inC = row * n + column;
      c[inC] = s0;
      c[inC + 1] = s1;
      c[inC + 2] = s2;
      c[inC + 3] = s3;
    }
  }
}

export const PLAIN: Entrant = {
  name: "plain loop",
  storage: ORDINARY,
  calls: {
    dot: binder(dot),
    cosine: binder(cosine),
    sum: binder(sum),
    add: binder(add),
    exp: binder(exp),
    count: binder(count),
    filter: binder(filter),
    particles: binder(particles),
    matmul: binder(matmul),
  },
};
