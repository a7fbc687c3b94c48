import type { Routine } from "../compile/ir/nodes.js";
import { type VectorType, vectorParts } from "../compile/ir/types.js";
import { representationOf } from "../expand/variables.js";
import type { Target } from "../model/definitions.js";

/** What tells a routine from all others on its target. Each language joins the parts in its own way. */
export function symbolParts({ instance: { type, primitive, to }, specialization }: Routine): readonly string[] {
  const parts = to ? [type, primitive.functor, to] : [type, primitive.functor];
  if (!specialization) return parts;
  for (const value of specialization.immediates) parts.push(value < 0 ? `minus${-value}` : String(value));
  if (primitive.params.at(-1)?.variadic) parts.push(String(specialization.restCount));
  return parts;
}

export function vectorTypeName(type: VectorType, target: Target): string {
  const { role, element } = vectorParts(type);
  return representationOf(target, role, element);
}
