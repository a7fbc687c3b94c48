import { laneCountProblem, lanesAtWidth } from "../../../../runtime/widths.js";
import { bitsOf, type ElementType } from "../../../model/element-types.js";
import { numberOf } from "../../ir/build.js";
import type { Expression } from "../../ir/nodes.js";
import { isVectorType, vectorParts } from "../../ir/types.js";
import { refusal } from "../../source/syntax.js";
import { type CallSite, expectNumber, isExpression, type Tuple, type Value } from "../core/values.js";

// The namespaces that `withLanes` gives, and their vectors. Those of one width in bits convert to one another.

export interface FixedNamespace {
  readonly element: ElementType;
  readonly bits: number;
}

/** The target's registers that hold a vector, from its lowest lanes. If it fills none, the spare lanes hold anything. */
export interface FixedVector extends FixedNamespace {
  readonly parts: readonly [Expression, ...Expression[]];
}

const namespaces = new WeakMap<Value, FixedNamespace>();
const EMPTY: Tuple = { kind: "tuple", items: [] };

export function withLanes(element: ElementType, { args: [count, extra], node }: CallSite): Value {
  const lanes = count && !extra ? numberOf(expectNumber(count, "A number of lanes")) : undefined;
  if (lanes === undefined) {
    throw refusal(count?.node ?? node, "not-constant", "`withLanes` takes one number, which is known at compile time.");
  }
  const problem = laneCountProblem(element, lanes);
  if (problem) throw refusal(count?.node ?? node, "call", problem);
  return fixedNamespace(element, lanes * bitsOf(element));
}

export function fixedNamespace(element: ElementType, bits: number): Value {
  const name = `${element}.withLanes(${lanesAtWidth(bits, element)})`;
  const value: Value = { kind: "builtin", name, typeName: name };
  namespaces.set(value, { element, bits });
  return value;
}

export function asFixedNamespace(value: Value): FixedNamespace | undefined {
  return namespaces.get(value);
}

/**
 * The vector as a tuple, so that variables, branches and loops carry it as they do any other. They keep only a tuple's
 * shape, so the width is told by shape too: the last item has an empty tuple for each of its doublings.
 */
export function fixedVector(bits: number, parts: readonly Value[]): Tuple {
  return { kind: "tuple", items: [...parts, { kind: "tuple", items: Array<Value>(Math.log2(bits)).fill(EMPTY) }] };
}

export function asFixedVector(value: Value): FixedVector | undefined {
  if (value.kind !== "tuple") return undefined;
  const [first, ...others] = value.items.filter(isExpression);
  const width = value.items.at(-1);
  if (!first || !isVectorType(first.type) || width?.kind !== "tuple" || width.items.length === 0) return undefined;
  if (!width.items.every((item) => item.kind === "tuple" && item.items.length === 0)) return undefined;
  return { element: vectorParts(first.type).element, bits: 2 ** width.items.length, parts: [first, ...others] };
}
