import type { Primitive, SecondType } from "../model/definitions.js";
import { bitsOf, type ElementType } from "../model/element-types.js";
import type { Instance } from "../model/library.js";

const WIDTH_RATIOS = { same: 1, double: 2, half: 0.5 } as const;

/** One instance for each functor, element type and second type. */
export function expand(primitives: readonly Primitive[]): readonly Instance[] {
  return primitives.flatMap((primitive) =>
    primitive.types.flatMap((type): Instance[] =>
      primitive.second
        ? secondTypes(primitive.second, type).map((to) => ({ primitive, type, to }))
        : [{ primitive, type }],
    ),
  );
}

function secondTypes({ types, width }: SecondType, first: ElementType): readonly ElementType[] {
  return types.filter((type) => width === "any" || bitsOf(type) === bitsOf(first) * WIDTH_RATIOS[width]);
}
