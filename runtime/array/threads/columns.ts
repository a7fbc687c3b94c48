import type { TypedArray } from "../../element-types.js";
import type { Axes } from "../axes.js";
import { MOST_COLUMNS } from "../declaration.js";
import { LONGEST_CALL } from "../kernel.js";
import type { Operand } from "../operands.js";
import { asType } from "../promotion.js";
import { type Call, type Columns, MASK_MARGIN, resultsIn } from "../reduce-axes.js";
import type { Stage } from "../stage.js";
import { stripAt } from "../strips.js";
import type { Track } from "../walk.js";
import { type Roster, UNIT_BYTES } from "./shift.js";

// A unit is all the rows of some columns, so each column is reduced by one thread, in the order of its rows.

/** Strips are cut at multiples of this, where that changes no result. */
const COLUMNS = 32;
/** In elements. A smaller unit takes longer to plan than to reduce. */
const SMALLEST_UNIT = 2048;
/** The most that is copied for one unit. */
const LARGEST_COPY = 0x40_0000;

/** How far apart the rows of a strip lie, if they can be read in place, and that is the same in every track. */
function pitchOf(stage: Stage, tracks: readonly Track[], width: number, height: number): number | undefined {
  const pitches = tracks.map((track) => {
    const [[wide, tall = 0], [along, down = 0]] = [track.lengths, track.steps];
    if (track.converts || !stage.reaches(track)) return undefined;
    if (track.isDense) return width;
    return wide === width && along === 1 && tall % height === 0 && down > 0 ? down : undefined;
  });
  const [pitch] = pitches;
  return pitch && pitch * height <= LONGEST_CALL && pitches.every((one) => one === pitch) ? pitch : undefined;
}

export function shareColumns(roster: Roster, call: Call, axes: Axes, result: Operand, columns: Columns): boolean {
  const { kernel, across, operands, takesMask } = columns;
  const { where, elements = [] } = call;
  const [height, breadth = 1] = [axes.lineLength, axes.shape[across]];
  const outers = result.data.length / breadth;
  const samples = operands.map((operand) => stripAt(axes, across, 0, Math.min(breadth, COLUMNS))(operand));
  const shift = takesMask ? roster([kernel], samples) : undefined;
  if (!shift) return false;
  const isInPlace = pitchOf(shift.stage, samples, Math.min(breadth, COLUMNS), height) !== undefined;
  const copiedPerColumn =
    height * (isInPlace ? Number(Boolean(where)) : samples.reduce((sum, { bytes }) => sum + bytes, 1));
  const even = Math.min(breadth / Math.ceil(shift.size / outers), UNIT_BYTES / copiedPerColumn, MOST_COLUMNS);
  const widest = Math.min(COLUMNS * Math.ceil(even / COLUMNS), breadth);
  const strips = Math.ceil(breadth / widest);
  if (strips * outers < 2 || widest * height < SMALLEST_UNIT || widest * copiedPerColumn > LARGEST_COPY) return false;
  shift.run(strips * outers, (task, index) => {
    const [left, outer] = [(index % strips) * widest, Math.floor(index / strips)];
    const width = Math.min(widest, breadth - left);
    const stripOf = stripAt(axes, across, left, width);
    const tracks = operands.map((operand) => stripOf(operand));
    const [start, count, pitch] = [outer * height * width, height * width, pitchOf(shift.stage, tracks, width, height)];
    const blocks = tracks.map((track): TypedArray => {
      if (!pitch) return task.read(track, 0, start, count);
      const first = track.indexOf(start);
      return track.operand.data.subarray(first, first + (height - 1) * pitch + width);
    });
    const mask = task.room(0, "u8", where ? count + MASK_MARGIN : 0);
    if (where) task.gather(stripOf(where), start, mask.subarray(0, count));
    const state = task.room(0, kernel.lead.type, 4 * MOST_COLUMNS);
    task.call(kernel, [state, ...blocks, mask], [...elements, width, height, 0, height, pitch ?? width]);
    const target = stripOf(asType(result, kernel.lead.type), []);
    task.after(() => target.write(outer * width, resultsIn(state, call, width, height)));
  });
  return true;
}
