import type { Variable } from "../compile/ir/nodes.js";
import { toElement } from "../compile/ir/numbers.js";
import { INT32 } from "../compile/ir/ranges.js";
import { laneCount, type Parameter, type Target } from "../model/definitions.js";
import { holdsBigInt } from "../model/element-types.js";
import { type Instance, limitOfImmediate, resolveType } from "../model/library.js";
import { printExpression } from "../print/typescript/expressions.js";
import { printLibraryCall } from "../print/typescript/functions.js";

// How a library that is called directly brings its arguments into range, as a typed array would.

/** The statement for one argument, if it needs any. `merged` are the overloads whose calls this function also takes. */
export function printConversion(
  instance: Instance,
  position: number,
  merged: readonly Instance[],
  target: Target,
): string | undefined {
  const own = instance.primitive.params[position];
  const owner = [instance, ...merged].find(({ primitive }) => !takesAnyConversion(primitive.params[position], target));
  return own && conversionOf(owner ?? instance, position, own.name, target);
}

/** Whether one function can convert the arguments of two overloads. */
export function convertAlike(a: Instance, b: Instance, target: Target): boolean {
  return a.primitive.params.every((param, position) => {
    const pair = [param, b.primitive.params[position]];
    if (pair.some((one) => takesAnyConversion(one, target))) return pair.every((one) => one?.below === undefined);
    return conversionOf(a, position, "x", target) === conversionOf(b, position, "x", target);
  });
}

/** With one lane an imask is 0 or 1, which no conversion changes. */
function takesAnyConversion(param: Parameter | undefined, target: Target): boolean {
  return param?.role === "imask" && target.bits === "lane";
}

function conversionOf(instance: Instance, position: number, name: string, target: Target): string | undefined {
  const param = instance.primitive.params[position];
  if (!param) return undefined;
  const limit = limitOfImmediate(param, instance, laneCount(target, instance.type));
  if (limit !== undefined) return `checkImmediate("${name}", ${name}, ${limit});`;
  const coerced = coercion(instance, param, param.variadic ? "item" : name, target);
  return coerced && `${name} = ${param.variadic ? `${name}.map((item) => ${coerced})` : coerced};`;
}

function coercion(instance: Instance, { role, of }: Parameter, name: string, target: Target): string | undefined {
  if (role === "int" || role === "immediate") return `${name} | 0`;
  if (role === "index") return `(${name} | 0) === ${name} ? ${name} : ${INT32.min}`;
  if (role !== "element" && !(role === "register" && target.bits === "lane")) return undefined;
  const element = resolveType(instance, of);
  // Any bigint may arrive, so it is taken to have the other sign, and the conversion wraps it.
  const type = holdsBigInt(element) ? (element === "i64" ? "u64" : "i64") : "f64";
  const argument: Variable = { kind: "variable", name, type, mutable: false };
  return element === "f64" ? undefined : printExpression(toElement(argument, element), printLibraryCall);
}
