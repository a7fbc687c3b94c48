import type { Definitions, Primitive } from "../model/definitions.js";
import type { ElementType } from "../model/element-types.js";

/** The functors that a package keeps, each with its element types and second types. */
export type Slice = readonly {
  readonly functor: string;
  readonly types: readonly ElementType[];
  readonly to?: readonly ElementType[] | undefined;
}[];

export function applySlice(definitions: Definitions, slice: Slice | undefined): Definitions {
  if (!slice) return definitions;
  const byFunctor = new Map(slice.map((kept) => [kept.functor, kept]));
  const primitives = definitions.primitives.flatMap((primitive): Primitive[] => {
    const { second, functor } = primitive;
    const kept = byFunctor.get(functor);
    return kept ? [{ ...primitive, types: kept.types, second: second && { ...second, types: kept.to ?? [] } }] : [];
  });
  return { ...definitions, primitives };
}
