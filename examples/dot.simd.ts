import { f32 } from "lanesmith/simd";

/** The dot product, with the loop written out. */
export function dot(a: Float32Array, b: Float32Array): number {
  let sum = f32.zero();
  let i = 0;
  for (; i + f32.lanes <= a.length; i += f32.lanes) {
    sum = f32.mulAdd(f32.load(a, i), f32.load(b, i), sum);
  }
  const tail = f32.firstN(a.length - i);
  return f32.reduceAdd(f32.mulAdd(f32.load(tail, a, i), f32.load(tail, b, i), sum));
}

/** The same through `fold`, which unrolls, checks bounds once, and handles the tail. */
export function fastDot(a: Float32Array, b: Float32Array): number {
  const sum = f32.fold(
    a,
    b,
    f32.zero(),
    (s, x, y) => f32.mulAdd(x, y, s),
    (p, q) => f32.add(p, q),
  );
  return f32.reduceAdd(sum);
}
