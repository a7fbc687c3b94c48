import type { ArrayOf, ElementType, int, Simd } from "lanesmith/simd";

// Copies a rectangle of elements from one layout to another. One type of each width serves for all.

/** Elements that are moved one at a time go in strips of so many columns, whose cache lines then serve several rows. */
const STRIP = 64;

/**
 * Each array has the index of the rectangle's first element, and its steps from column to column and from row to row. The
 * arrays do not overlap.
 */
export function moveElements<T extends ElementType>(
  V: Simd<T>,
  to: ArrayOf<T>,
  from: ArrayOf<T>,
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
  } else if (toAlong === 1 && fromDown === 1) {
    const Tile = V.withLanes(Math.min(Math.max(V.lanes, 4), 16));
    const side = Tile.lanes;
    // A pass fills half a cache line of each row. More columns at once would evict one another.
    const band = Math.max(side, 8);
    [tall, wide] = [height - (height % side), width - (width % band)];
    for (let left = 0; left < wide; left += band) {
      for (let top = 0; top < tall; top += side) {
        for (let column = left; column < left + band; column += side) {
          const [toCorner, fromCorner] = [toAt(top, column), fromAt(top, column)];
          const rows = Tile.transpose(Tile.laneIndexes.map((k) => Tile.load(from, fromCorner + k * fromAlong)));
          for (const k of Tile.laneIndexes) Tile.store(to, toCorner + k * toDown, rows[k]);
        }
      }
    }
  }
  for (let left = tall === height ? wide : 0; left < width; left += STRIP) {
    const right = Math.min(left + STRIP, width);
    for (let row = 0; row < height; row++) {
      for (let column = row < tall ? Math.max(left, wide) : left; column < right; column++)
        to[toAt(row, column)] = from[fromAt(row, column)];
    }
  }
}
