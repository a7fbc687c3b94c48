import { present } from "../../../model/collections.js";
import { type ElementType, isFloat } from "../../../model/element-types.js";
import { literal, numberOf } from "../../ir/build.js";
import type { Expression } from "../../ir/nodes.js";
import { isBigIntType, isVectorType } from "../../ir/types.js";
import { nodesOf } from "../../ir/walk.js";
import { isWorthSkipping } from "./cost.js";
import { floatsOf, precisionOf } from "./floats.js";
import { integersOf } from "./integers.js";
import type { Active, Lanes } from "./lanes.js";
import { elementOfCondition, maskOf, within } from "./masks.js";
import { elementOf, isMask, NoVectorForm, type Pack } from "./packs.js";
import { maskAs } from "./widths.js";

export function expectNumbers({ kind, type }: Expression): void {
  if (kind === "reinterpret") throw new NoVectorForm("reads or writes a float through a `DataView`; use a typed array");
  if (isBigIntType(type)) throw new NoVectorForm("computes with a bigint");
  if (isVectorType(type)) throw new NoVectorForm("computes with vectors of its own");
}

/** The narrowest lanes that hold a value. */
export function elementOfValue(value: Expression, lanes: Lanes): ElementType {
  return value.type === "bool"
    ? elementOfCondition(value, lanes)
    : (lanes.integersOf(value) ?? precisionOf(value, lanes));
}

/** A value in every lane: vectors for a number, and masks for a boolean. */
export function valuesOf(value: Expression, element: ElementType, active: Active, lanes: Lanes): Pack {
  if (value.type === "bool") return maskOf(value, element, active, lanes);
  return isFloat(element) ? floatsOf(value, element, active, lanes) : integersOf(value, element, active, lanes);
}

/** A value that is not computed from others, in the lanes that it comes in. */
export function packOf(leaf: Expression, active: Active, lanes: Lanes): Pack {
  const { loop } = lanes.layout;
  return lanes.once(leaf, "as it comes", active, () => {
    if (leaf.kind === "variable") return present(lanes.packs.get(leaf) ?? loop?.counter(leaf, "i32", lanes), leaf.name);
    if (leaf.kind === "read" && loop) return loop.read(leaf, active, lanes);
    throw new NoVectorForm(leaf.kind === "call" ? CALLS_PRIMITIVE : READS_BY_ELEMENT);
  });
}

export const READS_BY_ELEMENT = "reads an array at an index that depends on the element";
export const CALLS_PRIMITIVE = "calls a primitive";

/** Stands in where no lane has a value yet. */
export function blankFor({ type }: Expression, element: ElementType, lanes: Lanes): Pack {
  return type === "bool" ? lanes.splatMask(literal(false), element) : lanes.constant(0, element);
}

export function select(choice: Pack, ifTrue: Pack, ifFalse: Pack, lanes: Lanes): Pack {
  const { primitives } = lanes;
  const mask = maskAs(choice, elementOf(ifTrue), lanes);
  if (!isMask(ifTrue)) return primitives.each("select", mask, ifTrue, ifFalse);
  return primitives.each(
    "orMasks",
    primitives.each("andMasks", mask, ifTrue),
    primitives.each("andNotMasks", ifFalse, mask),
  );
}

/** `?:`, `&&` and `||`. Both arms are computed and blended, but for an expensive one that no lane takes. */
export function chosen(
  expression: Expression & { kind: "conditional" },
  element: ElementType,
  evaluate: (arm: Expression, active: Active) => Pack,
  active: Active,
  lanes: Lanes,
): Pack {
  const { builder, primitives, divergence } = lanes;
  const { condition, ifTrue, ifFalse } = expression;
  const declareResult = (): Pack => lanes.declareMutable("arm", blankFor(expression, element, lanes));
  // What the other arm needs too is not saved by skipping this one.
  const isCostly = (arm: Expression): boolean => {
    const needed = new Set(nodesOf([condition, arm === ifTrue ? ifFalse : ifTrue]));
    return isWorthSkipping(arm, divergence, (node) => needed.has(node) || lanes.isComputed(node));
  };
  if (!divergence.varies(condition) && (!lanes.layout.loop || isCostly(ifTrue) || isCostly(ifFalse))) {
    const result = declareResult();
    const take = (arm: Expression) => lanes.branch(() => lanes.assign(result, evaluate(arm, active)));
    builder.emitIf(lanes.scalar(condition), take(ifTrue), take(ifFalse));
    return result;
  }
  const mask = maskOf(condition, element, active, lanes);
  const arm = (value: Expression, takers: () => Pack): Pack => {
    if (!isCostly(value)) return evaluate(value, active);
    const [running, result] = [within(active, takers(), lanes), declareResult()];
    lanes.ifAny(running, () => lanes.assign(result, evaluate(value, running)));
    return result;
  };
  const [yes, no] = [() => arm(ifTrue, () => mask), () => arm(ifFalse, () => primitives.each("notMask", mask))];
  if (ifFalse.kind === "constant" && ifFalse.value === false) return primitives.each("andMasks", mask, yes());
  if (ifTrue.kind === "constant" && ifTrue.value === true) return primitives.each("orMasks", mask, no());
  if (Object.is(numberOf(ifFalse), 0)) return primitives.each("zeroUnless", mask, yes());
  // An arm that is skipped can use what the other computed, if that came first.
  const early = isCostly(ifTrue) ? no() : undefined;
  return select(mask, yes(), early ?? no(), lanes);
}
