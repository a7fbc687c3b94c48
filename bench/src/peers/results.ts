import { type Ratio, ratioOf, type Timings } from "../harness.js";
import type { Workload } from "./workloads.js";

export interface Result {
  readonly workload: Workload;
  readonly size: number;
  readonly timings: Timings;
}

/** Nothing if either did not run. */
export function speedOf({ timings }: Result, contender: string, peer: string): Ratio | undefined {
  return timings[contender] && timings[peer] && ratioOf(timings[contender], timings[peer]);
}

export const formatSize = (size: number): string => size.toLocaleString("en");

export function markdownTable(head: readonly string[], rows: readonly (readonly string[])[]): string {
  return [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}
