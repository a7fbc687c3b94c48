import type { Axes } from "../axes.js";
import type { Operand } from "../operands.js";
import { type Call, LONG_LINE } from "../reduce-axes.js";
import { totalOfLimbs } from "../reductions.js";
import { LONGEST_UNSHARED } from "../team.js";
import { type Roster, unitLength } from "./shift.js";

const LIMBS = 4;

/** Shares lines that one thread would give to the kernel whole, one after another. A longer line is shared on its own. */
export function shareLines(roster: Roster, call: Call, axes: Axes, { data }: Operand): boolean {
  const { dispatcher, type, operands, where, elements, finish } = call;
  const length = axes.lineLength;
  const limbs = dispatcher.find("limbs", type);
  const kernel = limbs ?? dispatcher.find("main", type);
  if (!kernel || where || !elements || length <= kernel.shortLength || length > LONGEST_UNSHARED) return false;
  const tracks = operands.map((operand) => axes.linesOf(operand));
  const shift = roster([kernel], tracks);
  const isWhole = tracks.every((track) => length <= LONG_LINE || (track.isFlat && shift?.stage.reaches(track)));
  if (!shift || !isWhole) return false;
  const most = unitLength(shift, tracks, data.length, length);
  shift.run(Math.ceil(data.length / most), (task, index) => {
    const first = index * most;
    const lines = Math.min(most, data.length - first);
    const arrays = tracks.map((track) => task.read(track, 0, first * length, lines * length));
    const [results, sums] = [task.resultsOf(kernel, lines), limbs && task.room(0, "i64", LIMBS * lines)];
    task.call(kernel, sums ? [...arrays, sums] : arrays, [...elements, kernel.start], results);
    task.after(() => {
      for (let i = 0; i < lines; i++) {
        const value = finish(sums ? totalOfLimbs(sums.subarray(LIMBS * i, LIMBS * (i + 1))) : results[i], length);
        data[first + i] = typeof value === "bigint" ? value : Number(value);
      }
    });
  });
  return true;
}
