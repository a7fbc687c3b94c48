// Bytes as text: a letter each, after a mark for those beyond the first 88. Unlike base64, this gives equal bytes equal
// text wherever they stand, so gzip makes a third less of it.

const FIRST_MARK = 34;
const FIRST_LETTER = 38;
const LETTERS = 88;
/** It brings 0xfd, with which every vector instruction begins, among the first. */
const ROTATION = 3;

export function packed(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => {
    const code = (byte + ROTATION) & 255;
    const mark = code < LETTERS ? "" : String.fromCharCode(FIRST_MARK + Math.floor(code / LETTERS));
    return mark + String.fromCharCode(FIRST_LETTER + (code % LETTERS));
  }).join("");
}

/** WebAssembly begins with a 0, whose letter base64 does not have. */
export function isPacked(wasm: string): boolean {
  return wasm[0] === ")";
}

export function unpacked(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  let length = 0;
  for (let i = 0; i < text.length; i++) {
    const skipped = text.charCodeAt(i) < FIRST_LETTER ? (text.charCodeAt(i++) - FIRST_MARK) * LETTERS : 0;
    bytes[length++] = skipped + text.charCodeAt(i) - FIRST_LETTER - ROTATION;
  }
  return bytes.subarray(0, length);
}
