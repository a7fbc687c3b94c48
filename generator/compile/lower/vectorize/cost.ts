import { numberOf } from "../../ir/build.js";
import type { Call, Expression, Statement } from "../../ir/nodes.js";
import { expressionsOf, forEachStatement, operandsOf } from "../../ir/walk.js";
import type { Divergence } from "./divergence.js";

/** Costs are in simple operations. A test that the processor may mispredict is worth about this many. */
const WORTH_SKIPPING = 16;
export const DIVISION_COST = 5;
const FUNCTION_COST = 40;

function isSmallPower(node: Expression): boolean {
  const exponent = node.kind === "math" && node.name === "pow" && node.args[1] ? numberOf(node.args[1]) : undefined;
  return exponent !== undefined && Number.isInteger(exponent) && exponent >= -2 && exponent <= 4;
}

export function ownCostOf(node: Expression): number {
  const operator = "operator" in node ? node.operator : undefined;
  if (isSmallPower(node) || operator === "div" || operator === "sqrt" || operator === "round") return DIVISION_COST;
  if (node.kind === "math" || operator === "rem") return FUNCTION_COST;
  return operator || node.kind === "conditional" || node.kind === "read" ? 1 : 0;
}

/** Of all the nodes that count, each once. */
function costOf(roots: readonly (Expression | Call)[], counts: (node: Expression) => boolean): number {
  const nodes = new Set(roots.filter((root) => "type" in root));
  let cost = 0;
  for (const node of nodes) {
    if (!counts(node)) continue;
    cost += ownCostOf(node);
    for (const operand of operandsOf(node)) nodes.add(operand);
  }
  return cost;
}

/** What is the same in every lane is not counted: it is computed once, often before the loop. */
export function isWorthSkipping(
  value: Expression,
  divergence: Divergence,
  isComputed: (node: Expression) => boolean,
): boolean {
  return costOf([value], (node) => divergence.varies(node) && !isComputed(node)) >= WORTH_SKIPPING;
}

/** Whether the statements are expensive, or could fail or never end if they ran for no lane. */
export function needsLanes(statements: readonly Statement[], divergence: Divergence): boolean {
  let cost = 0;
  forEachStatement(statements, (statement) => {
    if (statement.kind === "loop" || statement.kind === "check" || statement.kind === "fail") cost = Infinity;
    cost += costOf(expressionsOf(statement), (node) => divergence.varies(node));
  });
  return cost >= WORTH_SKIPPING;
}
