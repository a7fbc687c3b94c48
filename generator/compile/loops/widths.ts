import { bitsOf, type ElementType } from "../../model/element-types.js";
import type { Expression, Variable } from "../ir/nodes.js";
import type { Environment } from "../lower/core/lowering.js";
import { NoVectorForm } from "../lower/vectorize/packs.js";
import type { Analysis } from "./analysis.js";
import type { Width } from "./vector-loop.js";

const LANE_TYPES = ["i8", "i16", "i32"] as const;

/** A bound on the rounds, from the constants that variables start with. */
export function mostRoundsOf({ limits, round }: Analysis, known: ReadonlyMap<Variable, Expression>): number {
  const atStart = round.graph.substituting((variable) => known.get(variable));
  return Math.min(...limits.map(atStart).map((limit) => (limit.kind === "constant" ? Number(limit.value) : Infinity)));
}

/** The fewest rounds that fill whole vectors of each array's elements, or fewer if the loop is known to be short. */
export function widthOf(analysis: Analysis, mostRounds: number, environment: Environment): Width {
  const { streams, appends, scattered, isFast } = analysis;
  const moving = [
    ...streams.filter(({ stride }) => stride !== 0).map(({ array }) => array),
    ...appends.map(({ store }) => store.array),
    ...scattered.filter(({ array }) => !array.values).map(({ array }) => array),
  ].map(({ element }) => element);
  const narrowest = Math.min(32, ...moving.map(bitsOf));
  const type = LANE_TYPES.find((one) => bitsOf(one) >= narrowest && environment.lanesOf(one) <= mostRounds);
  if (!type) throw new NoVectorForm("has too few rounds to fill a vector");
  return {
    count: environment.lanesOf(type),
    leastBits: bitsOf(type),
    precision: isFast ? precisionFor(moving) : undefined,
  };
}

/** The narrowest floats that hold the arrays' elements. Where there are floats among them, those decide. */
function precisionFor(elements: readonly ElementType[]): "f32" | "f64" {
  if (elements.includes("f64") || elements.length === 0) return "f64";
  return elements.includes("f32") || elements.every((element) => bitsOf(element) <= 16) ? "f32" : "f64";
}
