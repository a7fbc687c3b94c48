import { WHOLE_VECTORS } from "../halves.js";
import { cellsOf, type Mapping, mapBlock } from "../mapping.js";
import { hasNoRepeats } from "../overlap.js";
import { crosses, panelRows } from "../panels.js";
import { LONGEST_UNSHARED } from "../team.js";
import { type Roster, UNIT_BYTES, unitLength } from "./shift.js";

export function shareMapping(roster: Roster, mapping: Mapping, size: number): boolean {
  const { kernel, target, tracks, mask, blend } = mapping;
  // Where results share a place, the last must win. Without `blend`, the caller would look at blocks too soon.
  if (size <= LONGEST_UNSHARED || !hasNoRepeats(target.operand) || (mask && !blend)) return false;
  const all = [target, ...tracks, ...(mask ? [mask] : [])];
  const shift = roster(blend ? [kernel, blend] : [kernel], all);
  if (!shift) return false;
  // With a mask, the results are always copied.
  const wanted = Math.min(unitLength(shift, all, size), mask ? UNIT_BYTES / target.bytes / all.length : size);
  const [width = 0] = target.lengths;
  // Only whole rows are transposed in lanes.
  const length = tracks.some(crosses) ? width * panelRows(width) : WHOLE_VECTORS * Math.ceil(wanted / WHOLE_VECTORS);
  // The end, which may have to be copied for its padding, is a unit of its own.
  const whole = kernel.pads ? size - (size % WHOLE_VECTORS) : size;
  const count = Math.ceil(whole / length);
  shift.run(count + Number(whole < size), (task, index) => {
    const [start, end] = index < count ? [index * length, Math.min((index + 1) * length, whole)] : [whole, size];
    mapBlock(task, mapping, cellsOf(task, tracks), start, end - start);
  });
  return true;
}
