import { type int, u8, u32, u64 } from "lanesmith/simd";

/** A polynomial times x to the power of `n`, modulo the CRC's own. The highest power is in the lowest bit. */
function timesPowerOfX(polynomial: int, n: int): int {
  let product = polynomial;
  for (let k = 0; k < n; k++) product = (product >>> 1) ^ (product & 1 ? 0xedb88320 : 0);
  return product;
}

const ONE = 1 << 31;
const BY_BYTE = Int32Array.from({ length: 256 }, (_, byte) => timesPowerOfX(byte, 8));

const withByte = (crc: int, byte: int): int => BY_BYTE[(crc ^ byte) & 255] ^ (crc >>> 8);

/** The CRC-32 of zip and PNG. */
export function crc32(bytes: Uint8Array): number {
  let crc: int = -1;
  let i: int = 0;
  if (u8.lanes >= 8 && bytes.length >= 2 * u8.lanes) {
    // Each half of a lane is multiplied by what moves it one vector on, where it is added to the bytes that lie there.
    const factors = Uint32Array.from([31, -1], (extra) => timesPowerOfX(ONE, 8 * u8.lanes + extra));
    const wordsAt = (start: int) => u8.load(bytes, start).reinterpret(u64);
    let folded = wordsAt(0).xor(u32.firstN(1).toVector().reinterpret(u64));
    for (i = u8.lanes; i + u8.lanes <= bytes.length; i += u8.lanes) {
      const early = folded.and(0xffffffffn).mulCarryless(BigInt(factors[0]));
      folded = early.xor(folded.shiftRight(32).mulCarryless(BigInt(factors[1]))).xor(wordsAt(i));
    }
    crc = 0;
    for (const lane of u32.laneIndexes) {
      const word = folded.reinterpret(u32).extract(lane);
      for (let shift = 0; shift < 32; shift += 8) crc = withByte(crc, word >>> shift);
    }
  }
  for (; i < bytes.length; i++) crc = withByte(crc, bytes[i]);
  return ~crc >>> 0;
}
