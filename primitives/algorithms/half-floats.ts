import { type ArrayOf, type Float, f32, f64, type int, type Simd, u64, type Vec } from "lanesmith/simd";
import { areSingles } from "./columns.js";

// Between floats and the bits of 16-bit floats. The arrays of a conversion have one length, which fills whole vectors.

function halvesAt(bits: Uint16Array, index: int, isBF16: boolean): Vec<"f32"> {
  if (isBF16) return f32.loadBF16(bits, index);
  return f32.lanes > 1 ? f32.loadF16(bits, index) : f32.splat(valueOfF16(bits[index]));
}

export function readF16(V: Simd<"f32">, out: Float32Array, bits: Uint16Array): void {
  for (let i = 0; i < out.length; i += V.lanes) V.store(out, i, halvesAt(bits, i, false));
}

/** In JavaScript this is quicker, and far less code, than the primitive's passing of bits between types. */
function valueOfF16(half: int): number {
  const [exponent, fraction] = [(half >> 10) & 31, half & 1023];
  const units = exponent === 0 ? 2 * fraction : (1024 + fraction) * (1 << exponent);
  const size = exponent < 31 ? units * 2 ** -25 : fraction === 0 ? Infinity : Number.NaN;
  return half >> 15 === 0 ? size : -size;
}

export function readBF16(V: Simd<"f32">, out: Float32Array, bits: Uint16Array): void {
  for (let i = 0; i < out.length; i += V.lanes) V.store(out, i, halvesAt(bits, i, true));
}

/** What a `halves` kernel takes after the query. `row` is room for one row, which is at least a vector long. */
type HalfRows = readonly [rows: Uint16Array, row: Float32Array, isBF16: boolean];

/** Turns one row after another into `f32`, which stays in the first-level cache for `score` to read. */
export function scoreHalfRows(out: Float64Array, [rows, row, isBF16]: HalfRows, score: () => number): void {
  const last: int = row.length - f32.lanes;
  let start: int = 0;
  const read = (asBF16: boolean): void => {
    for (let i = 0; i < last; i += f32.lanes) f32.store(row, i, halvesAt(rows, start + i, asBF16));
    f32.store(row, last, halvesAt(rows, start + last, asBF16));
  };
  for (let i = 0; i < out.length; i++) {
    if (isBF16) read(true);
    else read(false);
    out[i] = score();
    start += row.length;
  }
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
