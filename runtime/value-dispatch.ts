import { describe } from "./arrays.js";
import { ELEMENT_TYPES, type ElementType } from "./element-types.js";

// For libraries that pick an overload by the values of its arguments.

export { isArrayOf } from "./arrays.js";

/** Whether the value is the namespace of an element type. */
export function hasType<T extends ElementType>(value: unknown, type: T): value is { readonly type: T } {
  return typeof value === "object" && value !== null && "lanes" in value && "type" in value && value.type === type;
}

export function checkImmediate(name: string, value: number, limit: number): void {
  if (Number.isInteger(value) && value >= 0 && value < limit) return;
  throw new RangeError(`\`${name}\` must be an integer from 0 to ${limit - 1}, not ${value}.`);
}

export function noOverload(
  name: string,
  args: readonly unknown[],
  describeOther: typeof describe = describe,
  /** The functors of the overloads that lost the name in a collision. */
  losers: readonly string[] = [],
): TypeError {
  const words = args.map((value) => ELEMENT_TYPES.find((type) => hasType(value, type)) ?? describeOther(value));
  const hints = losers.map((functor) => ` One overload is reachable only as \`${functor}\`.`);
  return new TypeError(`No overload of ${name} takes (${words.join(", ")}).${hints.join("")}`);
}
