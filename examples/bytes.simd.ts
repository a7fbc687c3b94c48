import { u8 } from "lanesmith/simd";

const NEWLINE = 10;

/** The number of newline bytes. */
export function countLines(bytes: Uint8Array): number {
  const newline = u8.splat(NEWLINE);
  let count = 0;
  let i = 0;
  for (; i + u8.lanes <= bytes.length; i += u8.lanes) {
    count += u8.count(u8.equal(u8.load(bytes, i), newline));
  }
  const tail = u8.firstN(bytes.length - i);
  return count + u8.count(u8.equal(tail, u8.load(tail, bytes, i), newline));
}

/** The least byte, or 255 if there are none. */
export function leastByte(bytes: Uint8Array): number {
  return u8.reduceMin(u8.fold(bytes, u8.splat(255), u8.min, u8.min));
}

/** The greatest byte, or 0 if there are none. */
export function greatestByte(bytes: Uint8Array): number {
  return u8.reduceMax(u8.fold(bytes, u8.zero(), u8.max, u8.max));
}
