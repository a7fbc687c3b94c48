import { laneCount, type Primitive, type Target } from "../model/definitions.js";
import { type Diagnostic, error } from "../model/diagnostic.js";
import { bitsOf } from "../model/element-types.js";
import { LIMITS } from "../model/limits.js";
import { expand } from "./instances.js";

/** Counts the functions without making them. The primitive that gives the most is blamed for too many. */
export function checkFunctionCount(
  primitives: readonly Primitive[],
  targets: readonly Target[],
): Diagnostic | undefined {
  const counts = primitives.map((primitive) => ({ primitive, count: countOf(primitive, targets) }));
  const total = counts.reduce((sum, { count }) => sum + count, 0);
  if (total <= LIMITS.functions) return undefined;
  const { primitive, count } = counts.reduce((most, one) => (one.count > most.count ? one : most));
  const message =
    `The library expands to ${total} functions, past the limit of ${LIMITS.functions}. \`${primitive.functor}\` ` +
    `gives ${count} of them. Narrow its \`types\` or its immediates, or choose fewer with \`--targets\`.`;
  return error("limit/functions", message, primitive.location);
}

function countOf(primitive: Primitive, targets: readonly Target[]): number {
  let count = 0;
  for (const { type } of expand([primitive])) {
    for (const target of targets) {
      const lanes = laneCount(target, type);
      const limits = { lanes, "lanes+1": lanes + 1, bits: bitsOf(type) };
      // Only TypeScript takes an immediate at run time. The others have a function for each value.
      const params = target.language === "typescript" ? [] : primitive.params;
      count += params.reduce((all, { below = 1 }) => all * (typeof below === "number" ? below : limits[below]), 1);
    }
  }
  return count;
}
