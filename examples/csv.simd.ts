import { type int, u8, type Vec } from "lanesmith/simd";

const [NEWLINE, QUOTE, COMMA] = [10, 34, 44];

/** Writes the position of each comma and newline that is outside quotes, and gives their number. */
export function indexCsv(positions: Int32Array, text: Uint8Array): int {
  const nowhere = u8.toIMask(0);
  let wasQuoted = nowhere;
  let count: int = 0;

  const scan = (start: int, characters: Vec<u8>): void => {
    // An escaped quote is two quotes, so it leaves the field open.
    const quoted = characters.equal(QUOTE).toIMask().prefixXor().xor(wasQuoted);
    const separators = characters.equal(COMMA).or(characters.equal(NEWLINE)).toIMask();
    separators.andNot(quoted).forEachSelected((lane) => {
      positions[count++] = start + lane;
    });
    wasQuoted = quoted.testBit(u8.lanes - 1) ? nowhere.not() : nowhere;
  };

  let i: int = 0;
  for (; i + u8.lanes <= text.length; i += u8.lanes) scan(i, u8.load(text, i));
  scan(i, u8.load(u8.firstN(text.length - i), text, i));
  return count;
}
