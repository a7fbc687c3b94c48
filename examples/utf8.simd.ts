import { u8, type Vec } from "lanesmith/simd";

// Keiser and Lemire's method. Nearly every fault shows in three nibbles: both of one byte, and the high one of the next.
// A rule has a set of values for each, as 16 bits, and it applies where all three nibbles are in their sets.
const RULES = [
  [0xf000, 0xffff, 0xf0ff], // a leading byte, and no continuation
  [0x00ff, 0xffff, 0x0f00], // a continuation after ASCII
  [0x1000, 0x0003, 0x0f00], // two bytes where one would do
  [0x4000, 0x0001, 0x0300], // three where two would do
  [0x4000, 0x2000, 0x0c00], // a surrogate
  [0x8000, 0xfff0, 0x0e00], // beyond U+10FFFF
  [0x8000, 0xffe1, 0x0100], // four bytes where three would do, or the rest of what is beyond
  [0x0f00, 0xffff, 0x0f00], // two continuations, which is right only as a third or a fourth byte
];

/** For each value of one of the nibbles, a bit for each rule that has it. */
const rulesBy = (nibble: number): Uint8Array =>
  Uint8Array.from({ length: 16 }, (_, value) =>
    RULES.reduce((bits, rule, position) => bits | (((rule[nibble] >> value) & 1) << position), 0),
  );

const [BY_HIGH, BY_LOW, BY_NEXT] = [rulesBy(0), rulesBy(1), rulesBy(2)];

/** Whether the bytes are well-formed UTF-8. */
export function isUtf8(bytes: Uint8Array): boolean {
  let faults = u8.zero();
  let previous = u8.zero();
  let [oneBefore, twoBefore] = [previous, previous];

  // One lane at a time, which is as far as a vector of any width can shift.
  const check = (current: Vec<u8>): void => {
    const one = u8.shiftIn(previous, current, 1);
    const two = u8.shiftIn(oneBefore, one, 1);
    const three = u8.shiftIn(twoBefore, two, 1);
    const rules = u8
      .lookup(BY_HIGH, one.shiftRight(4))
      .and(u8.lookup(BY_LOW, one.and(15)))
      .and(u8.lookup(BY_NEXT, current.shiftRight(4)));
    const isThirdOrFourth = two
      .subSat(0xe0 - 0x80)
      .or(three.subSat(0xf0 - 0x80))
      .and(0x80);
    faults = faults.or(rules.xor(isThirdOrFourth));
    [previous, oneBefore, twoBefore] = [current, one, two];
  };

  let i = 0;
  for (; i + 4 * u8.lanes <= bytes.length; i += 4 * u8.lanes) {
    const group = [0, 1, 2, 3].map((k) => u8.load(bytes, i + k * u8.lanes));
    // ASCII after ASCII has no fault, and leaves nothing open.
    const isAscii = group
      .reduce((all, v) => all.or(v), previous)
      .and(0x80)
      .equal(0)
      .all();
    if (!isAscii) for (const v of group) check(v);
  }
  // The zeros after the end show a sequence that is cut short.
  for (; i <= bytes.length; i += u8.lanes) check(u8.load(u8.firstN(bytes.length - i), bytes, i));
  return !faults.anyNonZero();
}
