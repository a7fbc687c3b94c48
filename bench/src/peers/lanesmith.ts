import type * as ArrayFunctions from "lanesmith/array";
import { alloc, free } from "lanesmith/array";
import type * as Matmul from "../kernels/matmul.simd.js";
import type * as Particles from "../kernels/particles.simd.js";
import { binder, type Entrant, ORDINARY, type Storage } from "./entrant.js";

type Floats = Float32Array;
type Out = { readonly out: Floats };
export type Arrays = "alloc" | "ordinary";

export const nameOf = (target: string, arrays: Arrays): string => `${target}, ${arrays}`;

export function allocStorage(): Storage {
  const made: ArrayFunctions.TypedArray[] = [];
  const keep = <A extends ArrayFunctions.TypedArray>(array: A): A => {
    made.push(array);
    return array;
  };
  return {
    floats: (length) => keep(alloc(Float32Array, length)),
    ints: (length) => keep(alloc(Int32Array, length)),
    bytes: (length) => keep(alloc(Uint8Array, length)),
    release: () => {
      for (const array of made.splice(0)) free(array);
    },
  };
}

/**
 * The functions of `/array` and two example kernels, called as users call them. Throws if the target cannot run.
 * A program uses one target, so each entrant imports the modules afresh, and the engine specializes them for it.
 */
export async function lanesmith(
  target: string,
  arrays: Arrays,
  arrayModule = import.meta.resolve("lanesmith/array"),
): Promise<Entrant> {
  const fresh = <Module>(path: string): Promise<Module> => import(`${path}?${target}-${arrays}`);
  const { add, cosineDistance, countEqual, dot, exp, filterBetween, sum } =
    await fresh<typeof ArrayFunctions>(arrayModule);
  const { potential } = await fresh<typeof Particles>("../kernels/particles.simd.js");
  const { matmul } = await fresh<typeof Matmul>("../kernels/matmul.simd.js");
  return {
    name: nameOf(target, arrays),
    storage: arrays === "alloc" ? allocStorage() : ORDINARY,
    calls: {
      dot: binder(dot.on(target)),
      cosine: binder(cosineDistance.on(target)),
      sum: binder(sum.on(target)),
      add: (out, a, b) => binder<[Floats, Floats, Out]>(add.on(target))(a, b, { out }),
      exp: (out, a) => binder<[Floats, Out]>(exp.on(target))(a, { out }),
      count: binder(countEqual.on(target)),
      filter: (out, a, low, high) => binder(filterBetween.on(target))(a, low, high, { out }),
      particles: binder(potential.on(target)),
      matmul: binder(matmul.on(target)),
    },
  };
}
