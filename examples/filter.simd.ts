import { f32, i32, type int, type Mask } from "lanesmith/simd";

/**
 * `SELECT id WHERE price BETWEEN low AND high`, over a table that is stored by column. Writes the ids to the start of
 * `out`, in order, and gives their number.
 */
export function idsInPriceRange(
  out: Int32Array,
  ids: Int32Array,
  prices: Float32Array,
  low: number,
  high: number,
): number {
  const rows = ids.length;
  if (prices.length !== rows) throw new RangeError("the columns must have equal lengths.");
  const [lows, highs] = [f32.splat(low), f32.splat(high)];
  let count: int = 0;
  let i = 0;
  for (; i + f32.lanes <= rows; i += f32.lanes) {
    // A mask from one column selects lanes of another, if their elements are as wide.
    const wanted: Mask<"i32"> = f32.castMask(f32.between(f32.load(prices, i), lows, highs), i32);
    count += i32.compressStore(wanted, out, count, i32.load(ids, i));
  }
  const tail = f32.firstN(rows - i);
  const wanted = f32.castMask(f32.and(tail, f32.between(f32.load(tail, prices, i), lows, highs)), i32);
  return count + i32.compressStore(wanted, out, count, i32.load(wanted, ids, i));
}
