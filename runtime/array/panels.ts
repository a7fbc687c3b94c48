import { release } from "../arena.js";
import { ARRAY_CONSTRUCTORS, MAX_ARRAY_LENGTH, type TypedArray } from "../element-types.js";
import type { Dispatcher } from "./function.js";
import type { ArrayKernel } from "./kernel.js";
import { type Mapping, mapRange } from "./mapping.js";
import { stridesOf } from "./operands.js";
import { stageFor } from "./pass.js";
import { asType, storedType } from "./promotion.js";
import { directRoom } from "./room.js";
import type { Stage } from "./stage.js";
import { asBits, Track, typeOfWidth } from "./walk.js";

// A track may cross its operand's memory, as that of a transposed matrix does. Read row by row, each element would cost a
// cache miss. So a kernel transposes a panel of rows at a time, which then serves as a flat operand.

/** Rows come in multiples of this, which is the most that the kernel transposes at once. */
const ROWS = 16;
/** Shorter rows stay in the cache from one to the next, and longer ones would need too large a panel. */
const SHORTEST_ROW = 64;
const LONGEST_ROW = 16_384;
/** In elements. A panel should stay in the second-level cache, but grows up to the largest to have all of a block's rows. */
const PANEL = 65_536;
const LARGEST_PANEL = 262_144;
const BLOCK_ROWS = 64;
/** The elements of the room in which the kernel transposes. */
export const BLOCK_LENGTH = 4096;

interface Crossing {
  readonly track: Track;
  readonly move: ArrayKernel;
}

export function crosses({ lengths: [width = 0, height = 0], steps: [along = 0, down = 0], operand }: Track): boolean {
  const isWorthIt = height >= ROWS && width >= SHORTEST_ROW && width <= LONGEST_ROW;
  return isWorthIt && down !== 0 && Math.abs(along) >= ROWS * Math.abs(down) && operand.data.length <= MAX_ARRAY_LENGTH;
}

/** How many rows of this length a panel has, if it is to have about so many elements. */
export function panelRows(width: number, wanted: number = PANEL): number {
  return ROWS * Math.ceil(Math.max(wanted / width, Math.min(BLOCK_ROWS, LARGEST_PANEL / width)) / ROWS);
}

/** Does all of an element-wise call on this thread. */
export function mapInPanels(dispatcher: Dispatcher, mapping: Mapping, size: number): void {
  const crossings = mapping.tracks.flatMap((track): Crossing | [] => {
    const move = crosses(track) && dispatcher.find("move", typeOfWidth(track.operand.data.BYTES_PER_ELEMENT));
    return move ? { track, move } : [];
  });
  if (crossings.length === 0 || !mapCrossing(mapping, crossings, size)) mapRange(mapping, 0, size);
}

/** Gives false if there is no room for the panels. */
function mapCrossing(mapping: Mapping, crossings: readonly Crossing[], size: number): boolean {
  const stage = stageFor(
    crossings.map(({ move }) => move),
    crossings.map(({ track }) => track),
  );
  const [width = 0, height = 0] = mapping.target.lengths;
  // Each piece that JavaScript copies has a cost of its own, so those are made longer.
  const wanted = crossings.every(({ track }) => stage.reaches(track)) ? PANEL : 2 * PANEL;
  const rows = Math.min(height, panelRows(width, wanted));
  // A panel of any type for each, one for the copy that a panel may be made from, and the kernel's own room.
  const panelBytes = 8 * rows * width;
  const bytes = (crossings.length + 1) * panelBytes + 8 * BLOCK_LENGTH;
  const { arena } = stage;
  const address = arena ? arena.reserve(bytes) : 0;
  if (address === undefined) return false;
  const buffer = arena?.buffer ?? directRoom(bytes);
  try {
    for (let start = 0, count = 0; start < size; start += count) {
      count = Math.min(rows, height - ((start / width) % height)) * width;
      const tracks = mapping.tracks.map((track) => {
        const place = crossings.findIndex((one) => one.track === track);
        const roomAt = (index: number, length = count): TypedArray =>
          new ARRAY_CONSTRUCTORS[storedType(track.operand.data)](buffer, address + index * panelBytes, length);
        const crossing = crossings[place];
        if (!crossing) return track;
        return panelOf(crossing, stage, start, [
          roomAt(place + 1),
          roomAt(0),
          roomAt(crossings.length + 1, BLOCK_LENGTH),
        ]);
      });
      mapRange({ ...mapping, tracks }, start, start + count);
    }
  } finally {
    if (arena) release(arena, address, bytes);
  }
  return true;
}

/** A track that has the same elements from `start` on, as many as fill the panel. */
function panelOf(
  { track, move }: Crossing,
  stage: Stage,
  start: number,
  [panel, staged, spare]: readonly [TypedArray, TypedArray, TypedArray],
): Track {
  const { operand, lengths, steps } = track;
  const [[width = 0], [along = 0, down = 0]] = [lengths, steps];
  const [rows, first] = [panel.length / width, track.indexOf(start)];
  const transpose = (from: TypedArray, ...layout: readonly number[]): unknown =>
    move.call(stage, [panel, from, spare].map(asBits), 0, 1, width, ...layout, width, rows);
  if (stage.reaches(track)) transpose(operand.data, first, along, down);
  else {
    const { recode: _, ...stored } = asType(operand, storedType(operand.data));
    transpose(new Track(stored, first, [rows, width], [down, along]).read(0, staged), 0, rows, 1);
  }
  return new Track({ ...operand, data: panel }, -start, lengths, stridesOf(lengths, [...lengths.keys()]));
}
