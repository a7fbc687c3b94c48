import { cached } from "../../../model/collections.js";
import { isVectorRole, laneCount, type Target } from "../../../model/definitions.js";
import type { Instance } from "../../../model/library.js";
import type { Call, Expression, Routine, Statement } from "../../ir/nodes.js";
import { expressionsOf, forEachNode } from "../../ir/walk.js";
import type { Captured } from "../core/builder.js";
import { isExpression, type Value } from "../core/values.js";

/** Whether the code for one call of a primitive handles the lanes one at a time. */
export function isSlowCall(instance: Instance, code: Captured<Value>, isInlined: boolean, target: Target): boolean {
  const { value, statements } = code;
  // With two lanes, taking both out is the best way to reduce them.
  const isReduction = instance.primitive.returns !== undefined && !isVectorRole(instance.primitive.returns.role);
  if (laneCount(target, instance.type) <= (isReduction ? 2 : 1)) return false;
  // The arguments of a call that is not inlined are still inside it, and have been judged on their own.
  if (!isInlined && value.kind === "call") return isLaneByLane(value.routine, target);
  return goesLaneByLane([...statements, { kind: "return", value: isExpression(value) ? value : undefined }], target);
}

const verdicts = new WeakMap<Routine, boolean>();

/** Whether a routine handles the lanes one at a time: its definition says so, or its portable body shows it. */
function isLaneByLane(routine: Routine, target: Target): boolean {
  return cached(verdicts, routine, () =>
    routine.native ? routine.native.definition.laneByLane : goesLaneByLane(routine.statements, target),
  );
}

/**
 * Whether the code takes every lane out of a vector, or calls a routine that does. What is under an `if` does not
 * count: that is a slow path for rare inputs, or the lanes of a masked access at the end of an array.
 */
function goesLaneByLane(statements: readonly Statement[], target: Target): boolean {
  const lanesRead = new Set<number>();
  let found = false;
  const visit = (node: Expression | Call): void => {
    if (node.kind !== "call") return;
    const { instance, specialization } = node.routine;
    const { params, returns } = instance.primitive;
    const lane = specialization?.immediates[0];
    if (lane !== undefined && returns?.role === "element" && params.some(({ below }) => below === "lanes")) {
      found ||= lanesRead.add(lane).size === laneCount(target, instance.type);
    } else {
      found ||= isLaneByLane(node.routine, target);
    }
  };
  const walk = (list: readonly Statement[]): void => {
    for (const statement of list) {
      for (const expression of expressionsOf(statement)) forEachNode(expression, visit);
      if (statement.kind === "block" || statement.kind === "loop") walk(statement.body);
    }
  };
  walk(statements);
  return found;
}
