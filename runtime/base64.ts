/** An AudioWorklet has no `atob`. */
export function decodeBase64(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array((`${text}=`.indexOf("=") * 3) >> 2);
  for (let i = 0, bits = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    // The digits are A to Z, a to z, 0 to 9, + and /.
    bits = (bits << 6) | (code > 96 ? code - 71 : code > 64 ? code - 65 : code > 47 ? code + 4 : code > 43 ? 63 : 62);
    // Each digit but the first of four completes a byte. Those of the padding fall outside the array.
    if (i & 3) bytes[(i * 3) >> 2] = bits >> (6 - 2 * (i & 3));
  }
  return bytes;
}
