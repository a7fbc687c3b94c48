// The examples of the codecs suite, as one would write them without SIMD.

const ALPHABET = Buffer.from("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/");
const VALUES = Int8Array.from({ length: 256 }, (_, code) => ALPHABET.indexOf(code));

/** For whole groups of three bytes. */
export function encodeBase64(text: Uint8Array, bytes: Uint8Array): number {
  let to = 0;
  for (let i = 0; i < bytes.length; i += 3) {
    const word = (bytes[i] << 16) | (bytes[i + 1] << 8) | bytes[i + 2];
    text[to++] = ALPHABET[word >> 18];
    text[to++] = ALPHABET[(word >> 12) & 63];
    text[to++] = ALPHABET[(word >> 6) & 63];
    text[to++] = ALPHABET[word & 63];
  }
  return to;
}

/** For text without padding. */
export function decodeBase64(bytes: Uint8Array, text: Uint8Array): number {
  let to = 0;
  for (let i = 0; i < text.length; i += 4) {
    const word =
      (VALUES[text[i]] << 18) | (VALUES[text[i + 1]] << 12) | (VALUES[text[i + 2]] << 6) | VALUES[text[i + 3]];
    if (word < 0) return -1;
    bytes[to++] = word >> 16;
    bytes[to++] = word >> 8;
    bytes[to++] = word;
  }
  return to;
}

const LEAST_OF_SIZE = [0, 0, 0x80, 0x800, 0x10000];

export function isUtf8(bytes: Uint8Array): boolean {
  for (let i = 0; i < bytes.length; ) {
    const first = bytes[i++];
    if (first < 0x80) continue;
    const size = Math.clz32(~first << 24);
    if (size < 2 || size > 4 || i + size - 1 > bytes.length) return false;
    let point = first & (0x7f >> size);
    for (let k = 1; k < size; k++) {
      if ((bytes[i] & 0xc0) !== 0x80) return false;
      point = (point << 6) | (bytes[i++] & 63);
    }
    if (point < LEAST_OF_SIZE[size] || point > 0x10ffff || point >> 11 === 0x1b) return false;
  }
  return true;
}

export function indexCsv(positions: Int32Array, text: Uint8Array): number {
  let count = 0;
  let isQuoted = false;
  for (let i = 0; i < text.length; i++) {
    const code = text[i];
    if (code === 34) isQuoted = !isQuoted;
    else if (!isQuoted && (code === 44 || code === 10)) positions[count++] = i;
  }
  return count;
}

const CRC_OF_BYTE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let k = 0; k < 8; k++) crc = crc & 1 ? (crc >>> 1) ^ 0xedb88320 : crc >>> 1;
  return crc;
});

export function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = CRC_OF_BYTE[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}

/** Of the finite halves. */
const HALVES = Float32Array.from({ length: 65536 }, (_, bits) => {
  const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023];
  return (bits >> 15 ? -1 : 1) * (exponent ? (1024 + fraction) * 2 ** (exponent - 25) : fraction * 2 ** -24);
});

export function dot4Bit(
  weights: Uint8Array,
  weightScales: Uint16Array,
  inputs: Int8Array,
  inputScales: Uint16Array,
): number {
  let total = 0;
  for (let block = 0; block < weightScales.length; block++) {
    let sum = 0;
    for (let k = 0; k < 16; k++) {
      const pair = weights[16 * block + k];
      sum += ((pair & 15) - 8) * inputs[32 * block + k] + ((pair >> 4) - 8) * inputs[32 * block + 16 + k];
    }
    total += sum * HALVES[weightScales[block]] * HALVES[inputScales[block]];
  }
  return total;
}

export function transformAll(out: Float32Array, parent: Float32Array, locals: Float32Array): void {
  for (let i = 0; i < locals.length; i += 4) {
    const x = locals[i];
    const y = locals[i + 1];
    const z = locals[i + 2];
    const w = locals[i + 3];
    for (let row = 0; row < 4; row++)
      out[i + row] = parent[row] * x + parent[4 + row] * y + parent[8 + row] * z + parent[12 + row] * w;
  }
}
