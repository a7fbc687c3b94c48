import type { Routine } from "../compile/ir/nodes.js";
import { routinesUsedBy } from "../compile/ir/usage.js";
import type { LibraryCode } from "../compile/library-code.js";
import { flatMap, groupBy, sortBy, unique } from "../model/collections.js";
import type { Primitive } from "../model/definitions.js";

/** All the functions of a library that is one file, those that are only called too, by primitive and in order. */
export function sectionsOf({ routines }: LibraryCode): readonly (readonly [Primitive, readonly Routine[]])[] {
  const listed = flatMap(routines.values(), (own) => own);
  const byPrimitive = groupBy(unique([...listed, ...routinesUsedBy(listed)]), ({ instance }) => instance.primitive);
  return sortBy(byPrimitive, ([{ family, functor }]) => `${family.name} ${functor}`);
}
