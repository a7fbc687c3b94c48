import { i8, i16, i32, type int, u8, u32 } from "lanesmith/simd";

const [PLUS, SLASH, PADDING] = [43, 47, 61];

function characterOf(value: number): number {
  if (value < 52) return value < 26 ? 65 + value : 71 + value;
  return value < 62 ? value - 4 : value === 62 ? PLUS : SLASH;
}

function valueOfCharacter(code: number): number {
  for (let value = 0; value < 64; value++) if (characterOf(value) === code) return value;
  return -1;
}

const ALPHABET = Uint8Array.from({ length: 64 }, (_, value) => characterOf(value));
const VALUES = Int8Array.from({ length: 256 }, (_, code) => valueOfCharacter(code));

// Three bytes are a big-endian number in a 32-bit lane. These orders put them there, and take them back.
const INTO_WORDS = Uint8Array.from({ length: 128 }, (_, i) => (i % 4 === 3 ? 255 : 3 * (i >> 2) + 2 - (i % 4)));
const FROM_WORDS = Uint8Array.from({ length: 128 }, (_, i) => 4 * Math.floor(i / 3) + 2 - (i % 3));

// In a chart of 16 columns, each row of characters has a bit, and each column has the bits of the rows that it is not valid in.
const ROW_BITS = Uint8Array.from({ length: 16 }, (_, row) => (row < 8 ? 1 << row : 1));
const INVALID_ROWS = Uint8Array.from({ length: 16 }, (_, column) =>
  [0, 1, 2, 3, 4, 5, 6, 7].reduce((bits, row) => bits | (valueOfCharacter(16 * row + column) < 0 ? 1 << row : 0), 0),
);
/** What turns a character of each row into its value. Only the slash differs from the rest of its row. */
const ROW_OFFSETS = Uint8Array.of(0, 0, 62 - PLUS, 4, -65, -65, -71, -71);

/** Writes `bytes` as base64 with padding, and gives the number of characters. */
export function encodeBase64(text: Uint8Array, bytes: Uint8Array): int {
  if (text.length < 4 * Math.ceil(bytes.length / 3))
    throw new RangeError("The text needs 4 characters for each 3 bytes.");
  let from: int = 0;
  let to: int = 0;
  if (u8.lanes >= 4) {
    const order = u8.load(INTO_WORDS, 0);
    for (; from + u8.lanes <= bytes.length; from += 3 * u32.lanes, to += u8.lanes) {
      const words = u8.load(bytes, from).permute(order).reinterpret(u32);
      const firstTwo = words.shiftRight(18).or(words.shiftRight(4).and(0x3f00));
      const lastTwo = words.shiftLeft(10).and(0x3f0000).or(words.shiftLeft(24).and(0x3f000000));
      u8.store(text, to, u8.lookup(ALPHABET, firstTwo.or(lastTwo).reinterpret(u8)));
    }
  }
  for (; from < bytes.length; from += 3, to += 4) {
    const left = bytes.length - from;
    const word = (bytes[from] << 16) | (left > 1 ? bytes[from + 1] << 8 : 0) | (left > 2 ? bytes[from + 2] : 0);
    for (let k = 0; k < 4; k++) text[to + k] = k > left ? PADDING : ALPHABET[(word >> (18 - 6 * k)) & 63];
  }
  return to;
}

/** Writes the bytes that `text` stands for, and gives their number, or −1 if it is not base64. Padding is optional. */
export function decodeBase64(bytes: Uint8Array, text: Uint8Array): int {
  let end: int = text.length;
  if (end > 0 && end % 4 === 0 && text[end - 1] === PADDING) end -= text[end - 2] === PADDING ? 2 : 1;
  if (end % 4 === 1) return -1;
  const size: int = end - ((end + 3) >> 2);
  if (bytes.length < size) throw new RangeError("The bytes need room for 3 of each 4 characters.");
  let from: int = 0;
  let to: int = 0;
  if (u8.lanes >= 4) {
    const order = u8.load(FROM_WORDS, 0);
    let invalid = u8.zero();
    // The last quarter of each store is overwritten by the next.
    for (; to + u8.lanes <= size; from += u8.lanes, to += 3 * u32.lanes) {
      const codes = u8.load(text, from);
      const rows = codes.shiftRight(4);
      invalid = invalid.or(u8.lookup(ROW_BITS, rows).and(u8.lookup(INVALID_ROWS, codes.and(15))));
      const values = codes.equal(SLASH).select(u8.splat(63), codes.add(u8.lookup(ROW_OFFSETS, rows)));
      const words = values
        .dotPairsSat(i32.splat(0x01400140).reinterpret(i8))
        .dot(i32.splat(0x00011000).reinterpret(i16));
      u8.store(bytes, to, words.reinterpret(u8).permute(order));
    }
    if (invalid.anyNonZero()) return -1;
  }
  let [bits, count] = [0, 0];
  for (; from < end; from++) {
    const value = VALUES[text[from]];
    if (value < 0) return -1;
    bits = (bits << 6) | value;
    count += 6;
    if (count < 8) continue;
    count -= 8;
    bytes[to++] = bits >> count;
  }
  return to;
}
