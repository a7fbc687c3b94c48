import { f32, i64, u8 } from "lanesmith/simd";

export function dot(a: Float32Array, b: Float32Array): number {
  return f32.reduceAdd(
    f32.fold(
      a,
      b,
      f32.zero(),
      (s, x, y) => f32.mulAdd(x, y, s),
      (p, q) => f32.add(p, q),
    ),
  );
}

export function brighten(pixels: Uint8Array, amount: number): void {
  u8.map(pixels, pixels, (x) => u8.addSat(x, u8.splat(amount)));
}

export function softplus(out: Float32Array, a: Float32Array): void {
  f32.apply(out, a, (x) => (x > 20 ? x : Math.log1p(Math.exp(x))));
}

export function total(a: BigInt64Array): bigint {
  return i64.reduceAdd(
    i64.fold(
      a,
      i64.zero(),
      (s, x) => i64.add(s, x),
      (p, q) => i64.add(p, q),
    ),
  );
}

export function at(a: Float32Array, index: number): number {
  return a[index];
}
