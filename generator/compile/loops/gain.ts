import { cached } from "../../model/collections.js";
import { laneCount, type Target } from "../../model/definitions.js";
import type { Call, Expression, Routine, Statement } from "../ir/nodes.js";
import { numberBehindIndex } from "../ir/numbers.js";
import { rangeOf } from "../ir/ranges.js";
import { expressionsOf, forEachNode, forEachStatement, operandsOf } from "../ir/walk.js";
import { DIVISION_COST, ownCostOf } from "../lower/vectorize/cost.js";
import type { Analysis } from "./analysis.js";

// Rough costs, in simple operations. They only have to tell a clear gain from a loss.

/** These only change how the compiler sees a register. */
const FREE = ["reinterpret", "castMask", "toVector"];
const SLOW = ["div", "sqrt"];
const PER_LANE = ["gather"];
/** Taking a lane out, working on it and putting it back. */
const LANE_COST = 3;
/** A branch on data is often mispredicted. */
const BRANCH_COST = 3;
const LOOP_COST = 2;

const costs = new WeakMap<Routine, number>();

function costOfRoutine(routine: Routine, target: Target): number {
  return cached(costs, routine, () => {
    const { primitive, type } = routine.instance;
    if (FREE.includes(primitive.name)) return 0;
    if (PER_LANE.includes(primitive.name)) return 2 * laneCount(target, type);
    if (routine.native?.definition.laneByLane) return LANE_COST * laneCount(target, type);
    // What is under an `if` in a primitive is a slow path for rare inputs.
    if (!routine.native)
      return vectorCost(
        routine.statements.filter(({ kind }) => kind !== "if"),
        target,
      );
    return SLOW.includes(primitive.name) ? DIVISION_COST : 1;
  });
}

export function vectorCost(statements: readonly Statement[], target: Target): number {
  let cost = 0;
  const add = (node: Expression | Call): void => {
    // A vector of constants is made once.
    if (node.kind === "call" && node.args.some(({ kind }) => kind !== "constant"))
      cost += costOfRoutine(node.routine, target);
  };
  forEachStatement(statements, (statement) => {
    for (const expression of expressionsOf(statement)) forEachNode(expression, add);
  });
  return cost;
}

/** Of one round. */
export function scalarCost({ values, round, isInvariant }: Analysis): number {
  const nodes = new Set(values);
  let cost = LOOP_COST + round.stores.length;
  for (const node of nodes) {
    if (isInvariant(node)) continue;
    // The test that a number is an index is always passed.
    const number = numberBehindIndex(node);
    const isBranch = node.kind === "conditional" && !number && !isInvariant(node.condition);
    const isConversion = node.kind === "convert" && !rangeOf(node.operand);
    cost += ownCostOf(node) + (isBranch ? BRANCH_COST : Number(isConversion));
    for (const operand of number ? [number] : operandsOf(node)) nodes.add(operand);
  }
  return cost;
}
