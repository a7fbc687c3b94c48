import { f32, i8, u8, u32 } from "lanesmith/simd";

export function reverseBytes(out: Uint8Array, a: Uint8Array): void {
  u8.map(out, a, (x) => u8.reverseBits(x));
}

export function reverseWords(out: Uint32Array, a: Uint32Array): void {
  u32.map(out, a, (x) => u32.reverseBits(x));
}

export function rotate(out: Uint8Array, a: Uint8Array): void {
  u8.map(out, a, (x) => u8.add(u8.rotateLeft(x, 1), u8.rotateRight(x, 3)));
}

export function shiftSigned(out: Int8Array, a: Int8Array): void {
  i8.map(out, a, (x) => i8.add(i8.shiftRight(x, 1), i8.shiftRight(x, 3)));
}

export function toBF16(out: Uint16Array, a: Float32Array): void {
  for (let i = 0; i + f32.lanes <= a.length; i += f32.lanes) f32.storeBF16(out, i, f32.load(a, i));
}
