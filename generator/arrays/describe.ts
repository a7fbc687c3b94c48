import { locate } from "../compile/source/syntax.js";
import type { Location } from "../model/diagnostic.js";
import { ELEMENT_TYPES, type ElementType, typesOf } from "../model/element-types.js";
import type { Library } from "../model/library.js";
import { CAST, elementwiseDoc } from "./declarations.js";
import type { LaneWiseFunction } from "./lane-wise.js";
import { chooseArrayFunctions } from "./plan.js";
import type { TaggedFamily } from "./tagged.js";
import type { WholeArrayFunction } from "./whole-array.js";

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

const ELEMENTWISE_OPTIONS = "{ out, where }?";

const CAST_DESCRIPTION: ArrayFunctionDescription = {
  name: CAST.name,
  signature: `${CAST.name}(a, type, ${ELEMENTWISE_OPTIONS})`,
  summary: CAST.doc,
  types: ELEMENT_TYPES,
  functors: [],
  kernels: [],
};

export function describeArrayFunctions(library: Library): readonly ArrayFunctionDescription[] {
  const { elementwise, hasCast, whole, tagged } = chooseArrayFunctions(library);
  return [
    ...whole.map((one) => describeWhole(one, tagged)),
    ...(hasCast ? [CAST_DESCRIPTION] : []),
    ...elementwise.map(describeElementwise),
  ];
}

function describeElementwise({ name, overloads }: LaneWiseFunction): ArrayFunctionDescription {
  const primitive = overloads.at(-1) ?? overloads[0];
  const params = primitive.params.map((param) =>
    param.default === undefined ? param.name : `${param.name} = ${param.default}`,
  );
  return {
    name,
    signature: `${name}(${[...params, ELEMENTWISE_OPTIONS].join(", ")})`,
    summary: elementwiseDoc(primitive),
    types: primitive.types,
    functors: overloads.map(({ functor }) => functor),
    kernels: [],
  };
}

function describeWhole(
  { name, doc, params, out, families }: WholeArrayFunction,
  tagged: readonly TaggedFamily[],
): ArrayFunctionDescription {
  // The other families serve its options.
  const own = [families.main, families.parts].flatMap((family) => tagged.filter((one) => one.name === family));
  const kernels = own
    .flatMap(({ generics }) => generics)
    .map(({ node, types }) => ({ name: node.name?.text ?? name, types, location: locate(node), code: node.getText() }));
  return {
    name,
    signature: `${name}(${[...Object.keys(params), out ? "{ out }?" : "{ where }?"].join(", ")})`,
    summary: doc,
    types: typesOf(kernels.flatMap(({ types }) => types)),
    functors: [],
    kernels,
  };
}
