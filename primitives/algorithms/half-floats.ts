import { type ArrayOf, type Float, f32, f64, type int, type Simd, u64, type Vec } from "lanesmith/simd";
import { areSingles } from "./columns.js";

// Between floats and the bits of 16-bit floats. The lengths are equal, and fill whole vectors.

export function readF16(V: Simd<"f32">, out: Float32Array, bits: Uint16Array): void {
  for (let i = 0; i < out.length; i += V.lanes) {
    if (V.lanes > 1) V.store(out, i, V.loadF16(bits, i));
    else out[i] = valueOfF16(bits[i]);
  }
}

/** In JavaScript this is quicker, and far less code, than the primitive's passing of bits between types. */
function valueOfF16(half: int): number {
  const [exponent, fraction] = [(half >> 10) & 31, half & 1023];
  const units = exponent === 0 ? 2 * fraction : (1024 + fraction) * (1 << exponent);
  const size = exponent < 31 ? units * 2 ** -25 : fraction === 0 ? Infinity : Number.NaN;
  return half >> 15 === 0 ? size : -size;
}

export function readBF16(V: Simd<"f32">, out: Float32Array, bits: Uint16Array): void {
  for (let i = 0; i < out.length; i += V.lanes) V.store(out, i, V.loadBF16(bits, i));
}

/** Cut to 14 bits, of which the last is set if any was lost. An `f32` holds that, and it rounds to a half as the whole would. */
function roundedToOdd(v: Vec<"f64">): Vec<"f64"> {
  const [bits, low] = [f64.reinterpret(v, u64), u64.splat(0x7f_ffff_ffffn)];
  return u64.reinterpret(u64.andNot(u64.or(bits, u64.add(u64.and(bits, low), low)), low), f64);
}

function singlesAt<T extends Float>(V: Simd<T>, a: ArrayOf<T>, index: int): Vec<"f32"> {
  if (areSingles(V, a)) return f32.load(a, index);
  const at = (i: int): Vec<"f64"> => roundedToOdd(V.convert(V.load(a, i), f64));
  return V.lanes === 1 ? f32.splat(f64.extract(at(index), 0)) : f64.narrow(at(index), at(index + V.lanes));
}

export function writeF16<T extends Float>(V: Simd<T>, bits: Uint16Array, a: ArrayOf<T>): void {
  for (let i = 0; i < a.length; i += f32.lanes) f32.storeF16(bits, i, singlesAt(V, a, i));
}

export function writeBF16<T extends Float>(V: Simd<T>, bits: Uint16Array, a: ArrayOf<T>): void {
  for (let i = 0; i < a.length; i += f32.lanes) f32.storeBF16(bits, i, singlesAt(V, a, i));
}
