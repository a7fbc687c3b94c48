import { formatRatio } from "../harness.js";
import type { Calls } from "./entrant.js";
import { HAND_NATIVE } from "./hand-native.js";
import { HAND_WASM } from "./hand-wasm.js";
import { nameOf } from "./lanesmith.js";
import { PLAIN } from "./plain.js";
import { formatSize, markdownTable, type Result, speedOf } from "./results.js";

export const SIMSIMD = "simsimd";

interface Goal {
  readonly contender: string;
  readonly peer: string;
  readonly size: number;
  readonly least: number;
  /** Every workload, if absent. */
  readonly work?: readonly (keyof Calls)[];
}

const IN_PLACE = nameOf("simd128", "alloc");
const COPIED = nameOf("simd128", "ordinary");

function goalsFor(native: string): readonly Goal[] {
  return [
    { contender: IN_PLACE, peer: HAND_WASM, size: 4096, least: 0.95 },
    { contender: native, peer: HAND_NATIVE, size: 4096, least: 0.9 },
    { contender: IN_PLACE, peer: PLAIN.name, size: 4096, least: 8, work: ["dot", "sum"] },
    { contender: IN_PLACE, peer: PLAIN.name, size: 4096, least: 5, work: ["exp"] },
    { contender: IN_PLACE, peer: PLAIN.name, size: 4096, least: 12, work: ["count"] },
    { contender: COPIED, peer: PLAIN.name, size: 4096, least: 3, work: ["dot"] },
    { contender: native, peer: SIMSIMD, size: 1536, least: 1.3, work: ["dot", "cosine"] },
    { contender: native, peer: SIMSIMD, size: 4096, least: 1.3, work: ["dot", "cosine"] },
    { contender: native, peer: SIMSIMD, size: 4_000_000, least: 1, work: ["dot", "cosine"] },
    ...[IN_PLACE, COPIED, native].map((contender): Goal => ({ contender, peer: PLAIN.name, size: 16, least: 1 / 3 })),
  ];
}

/** One row for each goal and workload. `native` names the entrant of the best C target. */
export function goalsTable(results: readonly Result[], native: string): string {
  const rows = goalsFor(native).flatMap(({ contender, peer, size, least, work }) =>
    results
      .filter((result) => result.size === size && (work?.includes(result.workload.key) ?? true))
      .map((result) => {
        const speed = speedOf(result, contender, peer);
        const verdict = !speed ? "skipped" : speed.median >= least ? "met" : "MISSED";
        const goal = `${Number(least.toFixed(2))}×`;
        return [
          result.workload.title,
          formatSize(size),
          contender,
          peer,
          goal,
          speed ? formatRatio(speed) : "",
          verdict,
        ];
      }),
  );
  return markdownTable(["Work", "Size", "Lanesmith", "Against", "Goal", "Speed", "Verdict"], rows);
}
