import { type Product, spansOf, TILE } from "../matrices.js";
import { hasNoRepeats } from "../overlap.js";
import { trackOf } from "../walk.js";
import { type Roster, UNIT_BYTES } from "./shift.js";

// A unit is a tile of the result, over some of the terms.

/** Fewer products than this are over before another thread has woken. */
const LEAST_SHARED = 4_000_000;
/** A tile's height is a multiple of the rows that the kernel takes at once. Below the least, copying `b` begins to show. */
const ROWS = 8;
const LEAST_ROWS = 128;
const TILES_EACH = 4;
/** A unit has room for the operands of so many calls of the kernel. */
const DEPTHS_AT_ONCE = 4;

export function shareProduct(roster: Roster, product: Product): boolean {
  const { kernel, out, a, b, m, k, n, count, depth } = product;
  if (count * m * k * n < LEAST_SHARED || !hasNoRepeats(out)) return false;
  const [whole, rounds] = [trackOf(out), spansOf(k, DEPTHS_AT_ONCE * depth)];
  // Between rounds, the sums wait in `out`.
  const shift = rounds.length > 1 && whole.converts ? undefined : roster([kernel], [trackOf(a), trackOf(b), whole]);
  if (!shift) return false;
  const beside = count * Math.ceil(n / TILE);
  const heightFor = (tiles: number): number => m / Math.ceil(tiles / beside);
  const wanted = Math.max(heightFor(TILES_EACH * shift.size), Math.min(LEAST_ROWS, heightFor(shift.size)));
  const height = Math.min(ROWS * Math.ceil(wanted / ROWS), TILE, m);
  const group = product.groupOf(height, UNIT_BYTES / whole.bytes / DEPTHS_AT_ONCE);
  const tiles = product.tilesOf(height, group);
  if (tiles.length < 2) return false;
  for (const [before, terms] of rounds) {
    shift.run(tiles.length, (task, index) => {
      const tile = tiles[index];
      if (!tile) return;
      const [target, start, size] = product.placeOf(tile);
      const [sums, panel] = [task.room(0, out.type, size), task.room(0, out.type, product.panelLength)];
      if (before > 0) task.gather(target, start, sums);
      for (const [first, deep] of spansOf(terms, depth))
        task.call(
          kernel,
          ...product.argumentsFor(tile, [before + first, deep], [sums, panel], (...part) => task.read(...part)),
        );
      task.write(target, start, sums);
    });
  }
  return true;
}
