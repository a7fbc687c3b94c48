import type { LocatedFunction } from "../compile/exports.js";
import { literal } from "../compile/ir/build.js";
import type { Routine } from "../compile/ir/nodes.js";
import { forEachExpression } from "../compile/ir/walk.js";
import type { Kernel, KernelParameter } from "../compile/kernels.js";
import type { Environment } from "../compile/lower/core/lowering.js";
import type { Value } from "../compile/lower/core/values.js";
import { builtinFunction } from "../compile/lower/library/globals.js";
import { callPrimitive } from "../compile/lower/library/primitives.js";
import { ELEMENT_LOOPS } from "../load/older-algorithms.js";
import { memoize, present } from "../model/collections.js";
import type { Parameter, Primitive, Result } from "../model/definitions.js";
import { attempt } from "../model/diagnostic.js";
import type { ElementType } from "../model/element-types.js";
import { type Instance, type Library, labelOf, resolveType } from "../model/library.js";
import { capitalized } from "../model/wording.js";
import type { Family, Lengths } from "./function.js";
import { algorithm, namespace, specialized, tuple } from "./kernels.js";
import { holdsElements, takesArrays } from "./lane-wise.js";

// The kernels of element-wise functions: the loops of one algorithm, around a primitive or a conversion.

const loopNamed = (library: Library, name: string): LocatedFunction =>
  present(algorithm(library, ELEMENT_LOOPS, name), name);

/** The array that is filled, and then the operands. */
export function arrayParameters(types: readonly ElementType[]): KernelParameter[] {
  return types.map((type, position) => ({ name: position === 0 ? "out" : `x${position}`, type }));
}

/** The type of the array that stands for a parameter or a result. */
function storedType(instance: Instance, { role, of }: Parameter | Result): ElementType {
  if (role === "int") return "i32";
  return holdsElements({ role }) ? resolveType(instance, of) : "u8";
}

/** One of masks alone is the same at every type. */
export function laneWiseFamily(
  library: Library,
  primitive: Primitive,
  types: readonly ElementType[],
  loop: Lengths,
): Family {
  const name = `each${capitalized(primitive.functor)}`;
  const wanted = primitive.params.some(holdsElements) ? types : ["u8"];
  const instances = library.instances.filter((one) => one.primitive === primitive && wanted.includes(one.type));
  const kernels = instances.map(
    (one) => [one.type, laneWiseKernel(library, `${name}_${one.type}`, one, loop)] as const,
  );
  return { name, loop, primitive, kernels: new Map(kernels) };
}

function laneWiseKernel(library: Library, name: string, instance: Instance, lengths: Lengths): Kernel {
  const { params } = instance.primitive;
  const returns = present(instance.primitive.returns, "a result");
  const [varying, uniform] = [params.filter(takesArrays), params.filter((param) => !takesArrays(param))];
  const label = labelOf(instance);
  const primitive = builtinFunction(label, (site) => {
    const args = params.flatMap((param) => site.args[[...varying, ...uniform].indexOf(param)] ?? []);
    return callPrimitive(label, [instance], { ...site, args });
  });
  return specialized(loopNamed(library, returns.role === "mask" ? "fillMask" : "fillElements"), {
    name,
    params: arrayParameters([returns, ...params].map((value) => storedType(instance, value))),
    specialize(arrays, environment) {
      const operand = (param: Parameter): Value => {
        const array = present(arrays[1 + params.indexOf(param)], param.name);
        return tuple({ kind: "string", text: param.role }, namespace(resolveType(instance, param.of)), array);
      };
      const operands = [varying, uniform].map((some) => tuple(...some.map(operand)));
      const choices = [isLong(instance, environment), lengths === "padded"].map((truth) => literal(truth));
      const application = tuple(namespace(instance.type), primitive, ...operands, ...choices);
      return [namespace(resolveType(instance, returns.of)), ...arrays.slice(0, 1), application];
    },
  });
}

export function castFamily(library: Library, types: readonly ElementType[], loop: Lengths): Family {
  const generic = loopNamed(library, "fillConverted");
  const kernels = types.flatMap((from) =>
    types.map((to) => {
      const specialize: Kernel["specialize"] = ([out, a]) =>
        [namespace(to), out, namespace(from), a, literal(loop === "padded")].flatMap((value) => value ?? []);
      const key = `${from}_${to}`;
      return [
        key,
        specialized(generic, { name: `cast_${key}`, params: arrayParameters([to, from]), specialize }),
      ] as const;
    }),
  );
  return { name: "cast", loop, kernels: new Map(kernels) };
}

/** In nodes of the IR, or lines of a definition. Beyond it, the loop around a primitive is a small part of the time. */
const LONG_BODY = 60;

const lengthOf = memoize((routine: Routine): number => {
  let length = routine.native?.text.trim().split("\n").length ?? 0;
  forEachExpression(routine.statements, (node) => {
    if (node.kind !== "variable") length += node.kind === "call" ? lengthOf(node.routine) : 1;
  });
  return length;
}, new WeakMap());

/** Whether a primitive takes so many steps, as math and lane-by-lane bodies do, that one copy is better than an unrolled loop. */
function isLong(instance: Instance, environment: Environment): boolean {
  if (typeof instance.primitive.tolerance === "object") return true;
  const routine = attempt([], () => environment.routine(instance, { immediates: [], restCount: 0 }));
  return routine !== undefined && lengthOf(routine) > LONG_BODY;
}
