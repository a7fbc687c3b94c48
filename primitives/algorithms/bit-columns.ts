import { type ArrayOf, f64, type Integer, type Simd, type Vec } from "lanesmith/simd";
import { anyAt, type Block, PLANE, selectedAt } from "./columns.js";
import { converted, upTo } from "./conversions.js";

/** A byte can count the bits of so many. */
const ROWS_IN_LANES = 16;

/** For each column, counts the bits that are set in what each of `joins` makes of the two arrays, in a plane of its own. */
export function countColumnBits<T extends Integer>(
  V: Simd<T>,
  state: Float64Array,
  a: ArrayOf<T>,
  b: ArrayOf<T>,
  block: Block,
  joins: readonly ((x: Vec<T>, y: Vec<T>) => Vec<T>)[],
): void {
  const U = V.Unsigned;
  const [width, height, first, , pitch, where] = block;
  if (first === 0) joins.forEach((_, plane) => void state.fill(0, plane * PLANE, plane * PLANE + width));
  for (let top = 0; top < height; top += ROWS_IN_LANES) {
    for (let column = 0; column < width; column += V.lanes) {
      let counts = joins.map(() => U.zero());
      for (let row = top; row < Math.min(top + ROWS_IN_LANES, height); row++) {
        const [x, y] = [anyAt(V, a, row * pitch + column), anyAt(V, b, row * pitch + column)];
        let bits = joins.map((join) => join(x, y));
        if (where.length > 0) {
          const selected = selectedAt(V, block, row, column);
          bits = bits.map((v) => V.zeroUnless(selected, v));
        }
        counts = counts.map((count, k) => U.add(count, U.popcount(V.reinterpret(bits[k], U))));
      }
      counts.forEach((count, plane) => {
        const doubles = converted(U, () => count, f64);
        for (const part of upTo(V.lanes / f64.lanes)) {
          const place = plane * PLANE + column + part * f64.lanes;
          f64.store(state, place, f64.add(f64.load(state, place), doubles(part)));
        }
      });
    }
  }
}
