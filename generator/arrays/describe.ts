import { locate } from "../compile/source/syntax.js";
import { groupBy } from "../model/collections.js";
import type { Location } from "../model/diagnostic.js";
import { type ElementType, typesOf } from "../model/element-types.js";
import type { Library } from "../model/library.js";
import { planArrays } from "./plan.js";

/** A generic kernel that an array function runs, in kernel TypeScript. */
export interface ArrayKernelSource {
  readonly name: string;
  readonly types: readonly ElementType[];
  readonly location: Location;
  readonly code: string;
}

/** A function of `/array`, for people to read. */
export interface ArrayFunctionDescription {
  readonly name: string;
  readonly signature: string;
  readonly summary: string;
  readonly types: readonly ElementType[];
  /** The primitives that an element-wise function applies. */
  readonly functors: readonly string[];
  /** The kernels of a function of whole arrays. */
  readonly kernels: readonly ArrayKernelSource[];
}

export function describeArrayFunctions(library: Library): readonly ArrayFunctionDescription[] {
  return planArrays(library, "exact").map(({ name, params, options, doc, types, families }) => {
    // The other families serve its options.
    const own = [families.main, families.limbs].flatMap((family) =>
      family && !family.loop ? [...family.kernels] : [],
    );
    const kernels = Array.from(
      groupBy(own, ([, { node }]) => node),
      ([node, some]) => ({
        name: node.name?.getText() ?? name,
        types: typesOf(some.map(([type]) => type)),
        location: locate(node),
        code: node.getText(),
      }),
    );
    const functors = [families.uniform, families.main].flatMap((family) => family?.primitive?.functor ?? []);
    return {
      name,
      signature: `${name}(${[...params, ...(options ? [`{ ${options} }?`] : [])].join(", ")})`,
      summary: doc,
      types,
      functors,
      kernels,
    };
  });
}
