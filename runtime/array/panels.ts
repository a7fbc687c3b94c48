import { copy } from "../arrays.js";
import { ARRAY_CONSTRUCTORS, type TypedArray } from "../element-types.js";
import type { Operand } from "./operands.js";
import { asBits, Track } from "./walk.js";

/** So many rows use all of a cache line, even of 4-byte elements. */
const ROWS = 16;
/** Shorter rows stay in the cache from one to the next, and longer ones would need too large a panel. */
const SHORTEST_ROW = 64;
const LONGEST_ROW = 16_384;

/**
 * A track that crosses its operand's memory, as that of a transposed matrix does. Read row by row, each element would cost
 * a cache miss, so it gathers a panel of rows at once.
 */
class Panels extends Track {
  private readonly panel: TypedArray;
  /** The elements that the panel has. */
  private held = { start: 0, end: 0 };

  constructor(operand: Operand, offset: number, lengths: readonly number[], steps: readonly number[]) {
    super(operand, offset, lengths, steps);
    this.panel = new ARRAY_CONSTRUCTORS[operand.type](ROWS * (lengths[0] ?? 0));
  }

  override read(start: number, block: TypedArray): TypedArray {
    for (let done = 0; done < block.length; ) {
      if (start + done < this.held.start || start + done >= this.held.end) this.gather(start + done);
      const from = start + done - this.held.start;
      const count = Math.min(block.length - done, this.held.end - start - done);
      copy(block, this.panel.subarray(from, from + count), done);
      done += count;
    }
    return block;
  }

  /** Fills the panel from the row that has this element. */
  private gather(element: number): void {
    const [[width = 0, height = 0], [along = 0, down = 0]] = [this.lengths, this.steps];
    const row = Math.floor(element / width);
    const rows = Math.min(ROWS, height - (row % height));
    transpose(asBits(this.panel), asBits(this.operand.data), this.indexOf(row * width), width, rows, along, down);
    this.held = { start: row * width, end: (row + rows) * width };
  }
}

function transpose(
  to: TypedArray,
  from: TypedArray,
  first: number,
  width: number,
  rows: number,
  along: number,
  down: number,
): void {
  // Columns go in groups, so that each row of the panel too is written a cache line at a time.
  const whole = width - (width % 8);
  for (let column = 0; column < whole; column += 8) {
    for (let row = 0; row < rows; row++) {
      const i = row * width + column;
      const j = first + row * down + column * along;
      to[i] = from[j] ?? 0;
      to[i + 1] = from[j + along] ?? 0;
      to[i + 2] = from[j + 2 * along] ?? 0;
      to[i + 3] = from[j + 3 * along] ?? 0;
      to[i + 4] = from[j + 4 * along] ?? 0;
      to[i + 5] = from[j + 5 * along] ?? 0;
      to[i + 6] = from[j + 6 * along] ?? 0;
      to[i + 7] = from[j + 7 * along] ?? 0;
    }
  }
  for (let column = whole; column < width; column++)
    for (let row = 0; row < rows; row++) to[row * width + column] = from[first + row * down + column * along] ?? 0;
}

/** The track, or a quicker one for reading the same elements in order. */
export function inPanels(track: Track): Track {
  const { operand, offset, lengths, steps } = track;
  const [[width = 0, height = 0], [along = 0, down = 0]] = [lengths, steps];
  const crosses = down !== 0 && Math.abs(along) >= ROWS * Math.abs(down) && height >= ROWS;
  const suits = crosses && !track.converts && width >= SHORTEST_ROW && width <= LONGEST_ROW;
  return suits ? new Panels(operand, offset, lengths, steps) : track;
}
