import type { ArrayOf, ElementType, FixedSimd, int, Simd } from "lanesmith/simd";
import { upTo } from "./conversions.js";

// Copies a rectangle of elements from one layout to another. One type of each width serves for all.

/** Of a block that is transposed. Elements that are moved one at a time go in strips of this width too. */
const SIDE = 64;

/** An array, the index of a block's first element, and the step from one run of consecutive elements to the next. */
type Place<T extends ElementType> = readonly [ArrayOf<T>, start: int, step: int];

/**
 * Runs that lie a power of two apart evict one another from the cache. So the block is first copied without its gaps, and
 * only a tile's few rows are then written at a time.
 */
function transposeBlock<T extends ElementType>(
  V: Simd<T>,
  Tile: FixedSimd<T>,
  [to, toStart, toDown]: Place<T>,
  [from, fromStart, fromAlong]: Place<T>,
  spare: ArrayOf<T>,
  [width, height]: readonly [int, int],
): void {
  const vectors = Math.min(SIDE / V.lanes, 8);
  for (let column = 0; column < width; column++) {
    const run: int = fromStart + column * fromAlong;
    const copied: int = column * SIDE;
    if (V.lanes > 1 && height === SIDE) {
      for (let row = 0; row < SIDE; row += vectors * V.lanes)
        for (const part of upTo(vectors))
          V.store(spare, copied + row + part * V.lanes, V.load(from, run + row + part * V.lanes));
    } else
      for (let row = 0; row < height; row += Tile.lanes) Tile.store(spare, copied + row, Tile.load(from, run + row));
  }
  for (let row = 0; row < height; row += Tile.lanes) {
    const corner: int = toStart + row * toDown;
    for (let column = 0; column < width; column += Tile.lanes) {
      const rows = Tile.transpose(Tile.laneIndexes.map((k) => Tile.load(spare, column * SIDE + row + k * SIDE)));
      for (const k of Tile.laneIndexes) Tile.store(to, corner + k * toDown + column, rows[k]);
    }
  }
}

/**
 * Each array has the index of the rectangle's first element, and its steps from column to column and from row to row. The
 * arrays do not overlap. It transposes in lanes only if `spare` has room for a block.
 */
export function moveElements<T extends ElementType>(
  V: Simd<T>,
  to: ArrayOf<T>,
  from: ArrayOf<T>,
  spare: ArrayOf<T>,
  toStart: int,
  toAlong: int,
  toDown: int,
  fromStart: int,
  fromAlong: int,
  fromDown: int,
  width: int,
  height: int,
): void {
  const toAt = (row: int, column: int): int => toStart + row * toDown + column * toAlong;
  const fromAt = (row: int, column: int): int => fromStart + row * fromDown + column * fromAlong;
  // The rows and columns that are moved in lanes.
  let tall: int = 0;
  let wide: int = 0;
  if (V.lanes > 1 && toAlong === 1 && (fromAlong === 1 || fromAlong === 0)) {
    [tall, wide] = [height, width - (width % V.lanes)];
    for (let row = 0; row < tall; row++) {
      const [toRow, fromRow] = [toAt(row, 0), fromAt(row, 0)];
      for (let column = 0; column < wide; column += V.lanes)
        V.store(to, toRow + column, fromAlong === 0 ? V.loadSplat(from, fromRow) : V.load(from, fromRow + column));
    }
  } else if (toAlong === 1 && fromDown === 1 && spare.length >= SIDE * SIDE) {
    const Tile = V.withLanes(Math.max(128 / V.bits, 4));
    [tall, wide] = [height - (height % Tile.lanes), width - (width % Tile.lanes)];
    for (let top = 0; top < tall; top += SIDE) {
      for (let left = 0; left < wide; left += SIDE) {
        const size = [Math.min(SIDE, wide - left), Math.min(SIDE, tall - top)] as const;
        transposeBlock(V, Tile, [to, toAt(top, left), toDown], [from, fromAt(top, left), fromAlong], spare, size);
      }
    }
  }
  for (let left = tall === height ? wide : 0; left < width; left += SIDE) {
    const right = Math.min(left + SIDE, width);
    for (let row = 0; row < height; row++) {
      for (let column = row < tall ? Math.max(left, wide) : left; column < right; column++)
        to[toAt(row, column)] = from[fromAt(row, column)];
    }
  }
}
