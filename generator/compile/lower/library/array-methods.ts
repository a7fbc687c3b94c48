import type { ts } from "ts-morph";
import { isParameter, rootOf } from "../../ir/arrays.js";
import { lengthOf, literal } from "../../ir/build.js";
import type { ArrayRef } from "../../ir/nodes.js";
import { bytesOf } from "../../ir/types.js";
import { mayBeInRegisters } from "../../optimize/registers.js";
import { algorithmNamed } from "../../source/algorithms.js";
import { refusal } from "../../source/syntax.js";
import type { Lowering } from "../core/lowering.js";
import { type CallSite, type Closure, describeValue, type Value, VOID } from "../core/values.js";
import { byteLengthOf, byteOffsetOf, distanceBetween } from "../data/buffers.js";
import { arrayFrom } from "../data/tables.js";
import { subarrayOf } from "../data/views.js";
import { inlineClosure } from "../syntax/calls.js";
import { blamingMethod } from "./blame.js";
import { builtinFunction } from "./globals.js";

/** The algorithm file whose exports are the methods, each with the array as its first parameter. */
const METHODS_FILE = "array-methods.ts";

/** A property or a method of a typed array, if kernels have it. */
export function memberOfArray(array: ArrayRef, node: ts.MemberName, lowering: Lowering): Value | undefined {
  const name = node.text;
  switch (name) {
    case "length":
      return lengthOf(array);
    case "BYTES_PER_ELEMENT":
      return literal(bytesOf(array.element));
    case "byteLength":
      return byteLengthOf(array);
    case "byteOffset":
      return byteOffsetOf(array);
    case "buffer":
      return { kind: "buffer", array };
    case "subarray":
      return builtinFunction(name, (site) => subarrayOf(array, site));
    case "slice":
      return builtinFunction(name, (site) => {
        const part = site.args.length > 0 ? subarrayOf(array, site) : array;
        return arrayFrom(array, { ...site, args: [{ value: part, node }] });
      });
    case "set":
      return builtinFunction(name, (site) => set(array, site));
    default: {
      const method = methodNamed(name, node, lowering);
      const call = (site: CallSite, closure: Closure): Value =>
        blamingMethod(name, array, site, () =>
          inlineClosure(closure, { ...site, args: [{ value: array, node }, ...site.args] }),
        );
      return method && builtinFunction(name, (site) => call(site, method));
    }
  }
}

function methodNamed(name: string, node: ts.Node, { environment }: Lowering): Closure | undefined {
  const methods = algorithmNamed(METHODS_FILE, environment.library.algorithms);
  const method = methods?.exports.has(name) ? environment.scopeOf(methods).lookUp(name, node) : undefined;
  return method?.kind === "closure" ? method : undefined;
}

export function callMethod(name: string, values: readonly Value[], node: ts.Node, lowering: Lowering): Value {
  const method = methodNamed(name, node, lowering);
  if (method) return inlineClosure(method, { node, args: values.map((value) => ({ value, node })), lowering });
  const message = "This library is too old to copy an array in a kernel. Generate it again, or write a loop.";
  throw refusal(node, "unsupported", message);
}

function set(array: ArrayRef, { args: [first, second], node, lowering }: CallSite): Value {
  const [source, offset] = [first?.value ?? VOID, second?.value ?? VOID];
  if (source.kind !== "array" && source.kind !== "tuple")
    throw refusal(
      first?.node ?? node,
      "type",
      `\`set\` takes a typed array or a tuple, not a ${describeValue(source)}.`,
    );
  if (source.kind === "array" && mayOverlap(rootOf(array), rootOf(source)))
    return callMethod("setOverlapping", [array, source, offset, distanceBetween(source, array)], node, lowering);
  const isShort = mayBeInRegisters(array) && source.kind === "array" && lengthOf(source).kind !== "constant";
  return callMethod(isShort ? "setShort" : "setApart", [array, source, offset], node, lowering);
}

function mayOverlap(a: ArrayRef, b: ArrayRef): boolean {
  return a === b || (isParameter(a) && isParameter(b));
}
