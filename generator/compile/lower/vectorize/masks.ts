import type { ElementType } from "../../../model/element-types.js";
import type { Expression } from "../../ir/nodes.js";
import { operandsOf } from "../../ir/walk.js";
import { compared, elementOfComparison } from "./comparisons.js";
import { chosen, expectNumbers, packOf } from "./expressions.js";
import type { Active, Lanes } from "./lanes.js";
import { elementOf, type Pack } from "./packs.js";
import { maskAs } from "./widths.js";

/** The type of the masks that a condition gives with the least work. */
export function elementOfCondition(condition: Expression, lanes: Lanes): ElementType {
  const { divergence, onlyElement, layout } = lanes;
  const pending = new Set([condition]);
  for (const node of onlyElement ? [] : pending) {
    if (!divergence.varies(node)) continue;
    if (node.kind === "compare") return elementOfComparison(node, lanes);
    const pack = node.kind === "variable" ? lanes.packs.get(node) : undefined;
    if (pack) return elementOf(pack);
    for (const operand of operandsOf(node)) pending.add(operand);
  }
  return onlyElement ?? layout.precision ?? "i32";
}

/** A condition in every lane. */
export function maskOf(condition: Expression, element: ElementType, active: Active, lanes: Lanes): Pack {
  expectNumbers(condition);
  if (!lanes.divergence.varies(condition)) return lanes.splatMask(condition, element);
  return lanes.once(condition, element, active, () => {
    const own = elementOfCondition(condition, lanes);
    if (own !== element) return maskAs(maskOf(condition, own, active, lanes), element, lanes);
    const inner = (operand: Expression, running = active): Pack => maskOf(operand, element, running, lanes);
    if (condition.kind === "compare") return compared(condition, element, active, lanes);
    if (condition.kind === "unary") return lanes.primitives.each("notMask", inner(condition.operand));
    if (condition.kind === "conditional") return chosen(condition, element, inner, active, lanes);
    return packOf(condition, active, lanes);
  });
}

/** A condition in every lane, in masks of whatever type suits it. */
export function anyMaskOf(condition: Expression, active: Active, lanes: Lanes): Pack {
  return maskOf(condition, elementOfCondition(condition, lanes), active, lanes);
}

/** The running lanes that the mask selects too. Later assignments do not change it. */
export function within(active: Active, mask: Pack, lanes: Lanes): Pack {
  if (!active) return lanes.snapshot(mask);
  return lanes.primitives.each("andMasks", mask, maskAs(active, elementOf(mask), lanes));
}
