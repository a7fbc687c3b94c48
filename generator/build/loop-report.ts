import { locate } from "../compile/source/syntax.js";
import { groupBy } from "../model/collections.js";
import { compareLocations } from "../model/diagnostic.js";
import type { TargetCode } from "./variants.js";

/** What became of one loop in one kernel, on the targets where that is the same. */
export interface BuiltLoop {
  readonly kernel: string;
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** How many rounds run at once, on each target where several do. */
  readonly lanes: Readonly<Record<string, number>>;
  /** What stops the loop on the other targets, and what to do about it. */
  readonly reason?: string;
}

/** In the order of the source. A loop that is inlined in several places may fare differently in each. */
export function loopsOf(kernel: string, variants: readonly TargetCode[]): readonly BuiltLoop[] {
  const all = variants.flatMap(({ target, code }) =>
    code.loops.map((outcome) => ({ target: target.name, ...outcome })),
  );
  const loops = Array.from(
    groupBy(all, ({ source }) => source.node),
    ([node, outcomes]): BuiltLoop => {
      const { file, line, column } = locate(node);
      const lanes = Object.fromEntries(outcomes.flatMap((one) => ("lanes" in one ? [[one.target, one.lanes]] : [])));
      const reason = outcomes.find((one) => "reason" in one)?.reason;
      return { kernel, file, line, column, lanes, ...(reason === undefined ? {} : { reason }) };
    },
  );
  return loops.sort(compareLocations);
}
