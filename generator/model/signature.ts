import { memoize } from "./collections.js";
import type { Parameter, Primitive, VectorRole } from "./definitions.js";
import { type ElementType, holdsBigInt } from "./element-types.js";
import { type Instance, resolveType } from "./library.js";

/**
 * What a caller can tell apart about an argument, in the kernel API: `register<f32>`, `number`, `array<u8>`. Kinds
 * are disjoint, so an argument fits a parameter exactly when their kinds are equal. The collision analysis and the
 * compiler both resolve calls by this one rule.
 */
export type Kind = string;

export function kindOf(instance: Instance, { role, of }: Pick<Parameter, "role" | "of">): Kind {
  switch (role) {
    case "element":
      return holdsBigInt(resolveType(instance, of)) ? "bigint" : "number";
    case "int":
    case "index":
    case "immediate":
      return "number";
    case "boolean":
      return "boolean";
    case "type":
      return `type<${instance.to}>`;
    case "array":
      return `array<${resolveType(instance, of)}>`;
    default:
      return vectorKindOf(role)(resolveType(instance, of));
  }
}

/** The same string each time, which compares and hashes much faster than a new one. */
export const vectorKindOf = memoize((role: VectorRole) =>
  memoize((element: ElementType) => `${role}<${element}>` as const),
);

/** The parameter that each of `count` arguments goes to, or nothing if the primitive does not take that many. */
export function parametersFor({ params }: Primitive, count: number): readonly Parameter[] | undefined {
  const last = params.at(-1);
  if (count === params.length) return params;
  const required = params.reduce((sum, param) => sum + Number(!param.variadic && param.default === undefined), 0);
  if (count < required) return undefined;
  if (count <= params.length) return params.slice(0, count);
  return last?.variadic ? [...params, ...Array<Parameter>(count - params.length).fill(last)] : undefined;
}

export function accepts(instance: Instance, kinds: readonly Kind[]): boolean {
  const params = parametersFor(instance.primitive, kinds.length);
  return params?.every((param, position) => kindOf(instance, param) === kinds[position]) ?? false;
}

/** As the YAML has it: `(mask: mask, a: register, rest: element...)`. */
export function describeParameters({ params }: Primitive): string {
  const describe = ({ name, role, variadic, default: value }: Parameter): string =>
    `${name}: ${role}${variadic ? "..." : ""}${value === undefined ? "" : ` = ${value}`}`;
  return `(${params.map(describe).join(", ")})`;
}
