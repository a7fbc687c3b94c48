import { f32, i8, type i16, i32, type int, u8, type Vec } from "lanesmith/simd";

const BLOCK = 32;

// The format fixes the sizes, so the vectors have them too, and the sum is the same on every target.
const Bytes = u8.withLanes(16);
const SignedBytes = i8.withLanes(16);
const Sums = i32.withLanes(4);
const Floats = f32.withLanes(4);
const Single = f32.withLanes(1);

/**
 * The dot product of 4-bit weights and 8-bit inputs, in blocks of 32 that each have a half-precision scale. A block's
 * first 16 weights are the low nibbles of its bytes, and the rest are the high ones. A nibble stands for 8 less.
 */
export function dot4Bit(
  weights: Uint8Array,
  weightScales: Uint16Array,
  inputs: Int8Array,
  inputScales: Uint16Array,
): number {
  const blocks = weightScales.length;
  if (inputScales.length !== blocks || inputs.length !== BLOCK * blocks || 2 * weights.length !== inputs.length) {
    throw new RangeError("A block has 16 bytes of weights, 32 inputs, and one scale for each.");
  }

  const sumsOf = (block: int): Vec<i32> => {
    const packed = Bytes.load(weights, 16 * block);
    const pairs = (nibbles: Vec<u8>, start: int): Vec<i16> => {
      const [signed, x] = [nibbles.sub(8).reinterpret(i8), SignedBytes.load(inputs, start)];
      return signed.mulWidenEven(x).add(signed.mulWidenOdd(x));
    };
    return pairs(packed.and(15), BLOCK * block)
      .add(pairs(packed.shiftRight(4), BLOCK * block + 16))
      .sumPairs();
  };

  let totals = Floats.zero();
  let block: int = 0;
  for (; block + 4 <= blocks; block += 4) {
    const [a, b, c, d] = Sums.transpose([sumsOf(block), sumsOf(block + 1), sumsOf(block + 2), sumsOf(block + 3)]);
    const scales = Floats.loadF16(weightScales, block).mul(Floats.loadF16(inputScales, block));
    totals = totals.add(a.add(b).add(c.add(d)).convert(f32).mul(scales));
  }
  let total = totals.reduceAdd();
  for (; block < blocks; block++) {
    const scale = Single.loadF16(weightScales, block).mul(Single.loadF16(inputScales, block));
    total += sumsOf(block).reduceAdd() * scale.extract(0);
  }
  return total;
}
