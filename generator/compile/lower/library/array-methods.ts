import type { ts } from "ts-morph";
import { lengthOf, literal } from "../../ir/build.js";
import type { ArrayRef } from "../../ir/nodes.js";
import { bytesOf } from "../../ir/types.js";
import { algorithmNamed } from "../../source/algorithms.js";
import type { Lowering } from "../core/lowering.js";
import type { Value } from "../core/values.js";
import { subarrayOf } from "../data/views.js";
import { inlineClosure } from "../syntax/calls.js";
import { applyOperator } from "../syntax/operators.js";
import { builtinFunction } from "./globals.js";

/** The algorithm file whose exports are the methods, each with the array as its first parameter. */
const METHODS_FILE = "array-methods.ts";

/** A property or a method of a typed array, if kernels have it. */
export function memberOfArray(array: ArrayRef, node: ts.MemberName, lowering: Lowering): Value | undefined {
  const [length, size] = [lengthOf(array), literal(bytesOf(array.element))];
  switch (node.text) {
    case "length":
      return length;
    case "BYTES_PER_ELEMENT":
      return size;
    case "byteLength":
      return applyOperator("*", { value: length, node }, { value: size, node }, node, lowering);
    case "subarray":
      return builtinFunction(node.text, (site) => subarrayOf(array, site));
    default:
      return methodOfArray(array, node, lowering);
  }
}

function methodOfArray(array: ArrayRef, node: ts.MemberName, { environment }: Lowering): Value | undefined {
  const methods = algorithmNamed(METHODS_FILE, environment.library.algorithms);
  const method = methods?.exports.has(node.text) ? environment.scopeOf(methods).lookUp(node.text, node) : undefined;
  if (method?.kind !== "closure") return undefined;
  return builtinFunction(node.text, (site) =>
    inlineClosure(method, { ...site, args: [{ value: array, node }, ...site.args] }),
  );
}
