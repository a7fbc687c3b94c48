import { copy } from "../../arrays.js";
import type { TypedArray } from "../../element-types.js";
import type { Blocks, Reducer } from "../blocks.js";
import { storedType } from "../promotion.js";
import { asBits } from "../walk.js";
import type { Planner, Roster } from "./shift.js";

/** Each of the parts that one thread would reduce is a unit. Gives how many elements were reduced. */
export function shareReduction(
  roster: Roster,
  blocks: Blocks,
  { kernel, state, scalars, take }: Reducer,
): number | undefined {
  const { partLength, size, tracks, mask, compact } = blocks;
  if (partLength === 0 || (mask && !compact)) return undefined;
  const shift = roster(compact ? [kernel, compact] : [kernel], mask ? [...tracks, mask] : tracks);
  if (!shift) return undefined;
  const initial = state?.slice();
  let reduced = 0;
  const plan: Planner = (task, index) => {
    const start = index * partLength;
    const count = Math.min(partLength, size - start);
    const selected = mask && task.peek(mask, 0, start, count);
    const length = selected ? task.countSelected(selected) : count;
    if (length === 0) return;
    const arrays = tracks.map((track): TypedArray => {
      const block = task.read(track, 0, start, count);
      if (!selected || !compact) return block;
      const kept = task.room(0, track.type, count);
      task.call(compact, [asBits(kept), asBits(block), selected]);
      return kept.subarray(0, length);
    });
    const own = initial && task.room(0, storedType(initial), initial.length);
    if (initial) copy(own, initial);
    const results = task.resultsOf(kernel, 1);
    task.call(kernel, own ? [...arrays, own] : arrays, scalars, results);
    task.after(() => {
      reduced += length;
      return take(results[0], own, arrays[0] ?? results, start, selected);
    });
  };
  shift.run(Math.ceil(size / partLength), plan, !kernel.plan.isAlwaysCut);
  return reduced;
}
