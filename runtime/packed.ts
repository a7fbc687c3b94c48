// Bytes as text: a digit for the top two bits unless they are 0, and a letter for the rest. Unlike base64, this gives equal
// bytes equal text wherever they stand, so gzip makes a third less of it.

const FIRST_LETTER = 63;

export function packed(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => (byte >> 6 || "") + String.fromCharCode(FIRST_LETTER + (byte & 63))).join("");
}

/** WebAssembly begins with a 0, whose letter base64 does not have. */
export function isPacked(wasm: string): boolean {
  return wasm.charCodeAt(0) === FIRST_LETTER;
}

export function unpacked(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  let length = 0;
  for (let i = 0; i < text.length; i++) {
    const top = text.charCodeAt(i) < FIRST_LETTER ? text.charCodeAt(i++) << 6 : 0;
    bytes[length++] = top + text.charCodeAt(i) - FIRST_LETTER;
  }
  return bytes.subarray(0, length);
}
