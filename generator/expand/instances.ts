import { type Primitive, secondTypes } from "../model/definitions.js";
import type { Instance } from "../model/library.js";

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
