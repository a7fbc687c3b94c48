import { u8, u16, type Vec } from "lanesmith/simd";

// The weights of Rec. 601, in 256ths. They add up to 256, so the sum for white still fits 16 bits.
const RED = 77;
const GREEN = 150;
const BLUE = 29;
const HALF = 128;

type Bytes = Vec<"u8">;

/** The brightness of half of the lanes: those that `product` takes. */
function brightness(r: Bytes, g: Bytes, b: Bytes, product: (x: Bytes, y: Bytes) => Vec<"u16">): Vec<"u16"> {
  const sum = u16.add(u16.add(product(r, u8.splat(RED)), product(g, u8.splat(GREEN))), product(b, u8.splat(BLUE)));
  return u16.shiftRight(u16.add(sum, HALF), 8);
}

/** Writes one byte of brightness for each four bytes of red, green, blue and alpha. */
export function toGrey(grey: Uint8Array, rgba: Uint8Array): void {
  if (rgba.length !== 4 * grey.length) throw new RangeError("rgba must be four times as long as grey.");
  let i = 0;
  // A vector of one lane has no halves. The test is decided at compile time, so `scalar` gets only the second loop.
  if (u8.lanes > 1) {
    for (; i + u8.lanes <= grey.length; i += u8.lanes) {
      const [r, g, b] = u8.loadInterleaved4(rgba, 4 * i);
      u8.store(grey, i, u16.narrow(brightness(r, g, b, u8.mulWidenLow), brightness(r, g, b, u8.mulWidenHigh)));
    }
  }
  for (; i < grey.length; i++) {
    grey[i] = (RED * rgba[4 * i] + GREEN * rgba[4 * i + 1] + BLUE * rgba[4 * i + 2] + HALF) >> 8;
  }
}
