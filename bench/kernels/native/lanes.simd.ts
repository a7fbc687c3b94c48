import { i8, i32, type int, u8, u32 } from "lanesmith/simd";

export function shiftEach(out: Uint32Array, a: Uint32Array, counts: Uint32Array): void {
  u32.map(out, a, counts, (x, n) => x.shiftRight(n));
}

/** Each load is masked to a block of 16 bytes, however wide the vectors are. */
export function dotOfBlocks(weights: Uint8Array, inputs: Int8Array): int {
  const step = Math.min(u8.lanes, 16);
  let sums = i32.zero();
  for (let i = 0; i < weights.length; i += step) {
    sums = sums.add(
      u8
        .load(u8.firstN(step), weights, i)
        .and(15)
        .dot(i8.load(i8.firstN(step), inputs, i)),
    );
  }
  return sums.reduceAdd();
}
