import { literal } from "../compile/ir/build.js";
import type { ArrayRef, KernelFunction, Variable } from "../compile/ir/nodes.js";
import { rangeOfElement } from "../compile/ir/ranges.js";
import { typeOfSlot } from "../compile/ir/types.js";
import { type Environment, lowerFunction } from "../compile/lower/core/lowering.js";
import { isExpression, type Value } from "../compile/lower/core/values.js";
import { arrayRef } from "../compile/lower/data/arrays.js";
import { callPrimitive } from "../compile/lower/library/primitives.js";
import { parseSnippet } from "../compile/source/syntax.js";
import { cached } from "../model/collections.js";
import type { Primitive } from "../model/definitions.js";
import { labelOf, resolveType } from "../model/library.js";
import type { Snippet } from "../model/snippet.js";
import { argumentsOf, type CallShape, passedParameters } from "./call-shapes.js";

const callSites = new WeakMap<Primitive, Snippet>();

/** A function that makes one call. Throws `Unavailable` where the target lacks the primitive. */
export function lowerProbe(name: string, shape: CallShape, environment: Environment): KernelFunction {
  const { instance } = shape;
  const { primitive } = instance;
  // Nobody wrote this call, so a fault in it is placed at the primitive.
  const node = parseSnippet(cached(callSites, primitive, () => ({ text: "", locate: () => primitive.location })));
  const { value, statements } = lowerFunction(environment, name, (lowering) => {
    const { builder } = lowering;
    const params = passedParameters(shape).map((param): Variable | ArrayRef => {
      const element = resolveType(instance, param.of);
      if (param.role === "array") return arrayRef(builder.uniqueName(param.name), element, param.name);
      const range = param.role === "element" ? rangeOfElement(element) : undefined;
      return builder.variable(param.name, typeOfSlot(instance, param), false, range);
    });
    const args = argumentsOf<Value>(shape, params, (fixed) =>
      fixed === "type" ? { kind: "namespace", element: resolveType(instance, "second") } : literal(fixed),
    ).map((arg) => ({ value: arg, node }));
    const returned = callPrimitive(labelOf(instance), [instance], { args, node, lowering });
    if (isExpression(returned)) builder.emit({ kind: "return", value: returned });
    return { params, result: primitive.returns && typeOfSlot(instance, primitive.returns) };
  });
  return { name, ...value, statements, warnings: [], loops: [] };
}
