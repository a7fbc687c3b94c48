import { literal } from "../compile/ir/build.js";
import type { ArrayRef, KernelFunction, Variable } from "../compile/ir/nodes.js";
import { rangeOfElement } from "../compile/ir/ranges.js";
import { type Type, typeOfSlot } from "../compile/ir/types.js";
import { type Environment, lowerFunction } from "../compile/lower/core/lowering.js";
import { isExpression, type Value } from "../compile/lower/core/values.js";
import { arrayRef } from "../compile/lower/data/arrays.js";
import { callPrimitive } from "../compile/lower/library/primitives.js";
import { parseSnippet } from "../compile/source/syntax.js";
import { cached, present } from "../model/collections.js";
import type { Parameter, Primitive } from "../model/definitions.js";
import type { ElementType } from "../model/element-types.js";
import { type Instance, labelOf, resolveType } from "../model/library.js";
import type { Snippet } from "../model/snippet.js";
import { argumentsOf, type CallShape, passedParameters } from "./call-shapes.js";

type Slot = Pick<Parameter, "role" | "of">;

const callSites = new WeakMap<Primitive, Snippet>();

/** A function that makes one call. Throws `Unavailable` where the target lacks the primitive. */
export function lowerProbe(name: string, shape: CallShape, environment: Environment): KernelFunction {
  const { instance } = shape;
  const { primitive } = instance;
  // Nobody wrote this call, so a fault in it is placed at the primitive.
  const node = parseSnippet(cached(callSites, primitive, () => ({ text: "", locate: () => primitive.location })));
  const { value, statements } = lowerFunction(environment, name, (lowering) => {
    const { builder } = lowering;
    const call = (callee: Instance, values: readonly Value[]): Value =>
      callPrimitive(labelOf(callee), [callee], { args: values.map((one) => ({ value: one, node })), node, lowering });
    const isPredicate = ({ role }: Slot): boolean => role === "mask" && environment.target.hasPredicates;
    const typeOf = (slot: Slot): Type => typeOfSlot(instance, isPredicate(slot) ? { ...slot, role: "imask" } : slot);
    const across = (functor: string, slot: Slot, crossing: Value): Value =>
      isPredicate(slot) ? call(instanceOf(functor, resolveType(instance, slot.of), environment), [crossing]) : crossing;
    const passed = passedParameters(shape).map((slot): { readonly slot: Slot; readonly param: Variable | ArrayRef } => {
      const { name, role, of } = slot;
      const element = resolveType(instance, of);
      if (role === "array") return { slot, param: arrayRef(builder.uniqueName(name), element, name) };
      const range = role === "element" ? rangeOfElement(element) : undefined;
      return { slot, param: builder.variable(name, typeOf(slot), false, range) };
    });
    const given = passed.map(({ slot, param }) => across("toMask", slot, param));
    const args = argumentsOf<Value>(shape, given, (fixed) =>
      fixed === "type" ? { kind: "namespace", element: resolveType(instance, "second") } : literal(fixed),
    );
    const { returns } = primitive;
    const called = call(instance, args);
    const returned = returns ? across("toIMask", returns, called) : called;
    if (isExpression(returned)) builder.emit({ kind: "return", value: returned });
    return { params: passed.map(({ param }) => param), result: returns && typeOf(returns) };
  });
  return { name, ...value, statements, warnings: [], loops: [] };
}

function instanceOf(functor: string, type: ElementType, { library }: Environment): Instance {
  const found = library.instances.find((one) => one.type === type && one.primitive.functor === functor);
  return present(found, `${type}.${functor}`);
}
