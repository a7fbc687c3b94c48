import type { ElementType } from "../../../model/element-types.js";
import { literal, numberOf } from "../../ir/build.js";
import type { Call, Expression, Statement, Variable } from "../../ir/nodes.js";
import { expressionsOf, forEachStatement, operandsOf } from "../../ir/walk.js";
import type { Builder } from "../core/builder.js";
import type { Divergence } from "./divergence.js";

/** The code has no vector form. The message completes "…, because". */
export class NoVectorForm extends Error {}

/** The lanes that are running. Nothing stands for all of them. */
export type Active = Expression | undefined;

/** What the translation of one function to vector code works with. */
export interface Lanes {
  readonly element: ElementType;
  readonly builder: Builder;
  readonly divergence: Divergence;
  /** The vector or mask that stands for each variable that varies. */
  readonly vectors: Map<Variable, Expression>;
  /** Calls one of the library's lane operators, which bear the names of the IR's operations. */
  operate(name: string, ...operands: readonly Expression[]): Expression;
}

export function within(active: Active, mask: Expression, lanes: Lanes): Expression {
  return lanes.builder.fixExpression(active ? lanes.operate("both", active, mask) : mask, "active");
}

export function select(mask: Expression, ifTrue: Expression, ifFalse: Expression, lanes: Lanes): Expression {
  return lanes.operate(ifTrue.type === mask.type ? "selectMask" : "select", mask, ifTrue, ifFalse);
}

/** A vector or a mask to stand in where no lane has a value yet. */
export function blankFor({ type }: Expression, lanes: Lanes): Expression {
  return type === "bool" ? lanes.operate("maskOf", literal(false)) : lanes.operate("vectorOf", literal(0));
}

export function declareMutable(hint: string, value: Expression, { builder }: Lanes): Variable {
  const variable = builder.variable(hint, value.type, true);
  builder.emit({ kind: "declare", variable, value });
  return variable;
}

/** Emits code that runs only if the mask has a lane. */
export function ifAny(mask: Expression, work: () => void, lanes: Lanes): void {
  const { builder } = lanes;
  builder.emitIf(
    lanes.operate("any", mask),
    builder.capture(work),
    builder.capture(() => undefined),
  );
}

/** Costs are in simple vector operations. A test that the processor may mispredict is worth about this many. */
const WORTH_SKIPPING = 16;
const DIVISION_COST = 5;

function isSmallPower(node: Expression): boolean {
  const exponent = node.kind === "math" && node.name === "pow" && node.args[1] ? numberOf(node.args[1]) : undefined;
  return exponent !== undefined && Number.isInteger(exponent) && exponent >= -2 && exponent <= 4;
}

/** What is the same in every lane is not counted: it is computed once, often before the loop. */
function costOf(node: Expression | Call, divergence: Divergence): number {
  if (!("type" in node) || !divergence.varies(node)) return 0;
  return operandsOf(node).reduce((cost, operand) => cost + costOf(operand, divergence), ownCostOf(node));
}

function ownCostOf(node: Expression): number {
  const operator = "operator" in node ? node.operator : undefined;
  if (isSmallPower(node) || operator === "div" || operator === "sqrt") return DIVISION_COST;
  if (node.kind === "math" || operator === "rem") return Infinity;
  return operator || node.kind === "conditional" ? 1 : 0;
}

export function isWorthSkipping(expression: Expression, divergence: Divergence): boolean {
  return costOf(expression, divergence) >= WORTH_SKIPPING;
}

/** Whether the statements are expensive, or could fail or never end if they ran for no lane. */
export function needsLanes(statements: readonly Statement[], divergence: Divergence): boolean {
  let cost = 0;
  forEachStatement(statements, (statement) => {
    if (statement.kind === "loop" || statement.kind === "check" || statement.kind === "fail") cost = Infinity;
    for (const expression of expressionsOf(statement)) cost += costOf(expression, divergence);
  });
  return cost >= WORTH_SKIPPING;
}
