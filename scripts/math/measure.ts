import { present } from "../../generator/model/collections.js";
import { errorOf, truthOf } from "./errors.js";
import type { MathFunction } from "./functions.js";
import type { Input } from "./inputs.js";
import type { FloatType } from "./precise.js";

type Floats = Float32Array | Float64Array;

/** Applies one function to whole vectors. */
export type Kernel = (out: Floats, x: Floats, y: Floats) => void;

export interface Worst {
  error: number;
  input: Input;
}

const ARRAYS = { f32: Float32Array, f64: Float64Array };
/** A multiple of every target's number of lanes. */
const WHOLE_VECTORS = 32;

export const kernelName = ({ name }: MathFunction, type: FloatType): string => `${name}_${type}`;

/** It is not unrolled and has no tail, so it compiles quickly. */
export function kernelSource(math: MathFunction, type: FloatType): string {
  const array = ARRAYS[type].name;
  const args = ["x", "y"].slice(0, math.arity).map((input) => `${type}.load(${input}, i)`);
  return `export function ${kernelName(math, type)}(out: ${array}, x: ${array}, y: ${array}): void {
  for (let i = 0; i < out.length; i += ${type}.lanes) ${type}.store(out, i, ${type}.${math.name}(${args.join(", ")}));
}
`;
}

export function evaluate(kernel: Kernel, type: FloatType, inputs: readonly Input[]): number[] {
  const create = (): Floats => new ARRAYS[type](Math.ceil(inputs.length / WHOLE_VECTORS) * WHOLE_VECTORS);
  const [out, x, y] = [create(), create(), create()];
  x.set(inputs.map((input) => input[0]));
  y.set(inputs.map((input) => input[1]));
  kernel(out, x, y);
  return Array.from(out.subarray(0, inputs.length));
}

/** The worst error of each kernel. They are measured together because the oracle takes most of the time. */
export function worstErrors(
  math: MathFunction,
  type: FloatType,
  kernels: readonly Kernel[],
  inputs: readonly Input[],
): Worst[] {
  const cases = inputs.map((input) => ({ input, truth: truthOf(math, type, ...input) }));
  return kernels.map((kernel) => {
    const results = evaluate(kernel, type, inputs);
    return cases
      .map(({ input, truth }, index) => ({
        input,
        error: errorOf(math, type, present(results[index], "a result"), truth),
      }))
      .reduce((worst, next) => (next.error > worst.error ? next : worst));
  });
}
