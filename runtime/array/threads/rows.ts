import { flatOperand } from "../operands.js";
import type { Scoring } from "../rows.js";
import { LONGEST_UNSHARED } from "../team.js";
import { trackOf } from "../walk.js";
import { type Roster, UNIT_BYTES, unitLength } from "./shift.js";

export function shareScoring(roster: Roster, { kernel, query, rows, scores, width, halves }: Scoring): boolean {
  const height = scores.length;
  const suits = height > 1 && height * width > LONGEST_UNSHARED && 8 * width <= UNIT_BYTES;
  const shift = suits ? roster([kernel], [rows]) : undefined;
  if (!shift) return false;
  const target = trackOf(flatOperand("out", "f64", scores));
  const most = Math.min(unitLength(shift, [rows], height, width), UNIT_BYTES / target.bytes);
  shift.run(Math.ceil(height / most), (task, index) => {
    const first = index * most;
    const some = task.room(0, "f64", Math.min(most, height - first));
    const arrays = [some, task.read(query, 0, 0, width), task.read(rows, 0, first * width, some.length * width)];
    if (halves) arrays.push(task.room(0, "f32", width));
    task.call(kernel, arrays, [halves?.isBF16]);
    task.after(() => target.write(first, some));
  });
  return true;
}
