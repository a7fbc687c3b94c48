import { describe, isArrayOf, isClamped, isDetached } from "./arrays.js";
import { ARRAY_CONSTRUCTORS, MAX_ARRAY_LENGTH } from "./element-types.js";
import { isScalarType, type KernelSpec, type ParameterSpec } from "./kernel-format.js";

/** Throws for the first argument that its parameter does not take. */
export function checkArguments({ name, params }: KernelSpec, args: readonly unknown[]): void {
  for (const [position, param] of params.entries()) checkArgument(name, param, args[position]);
}

export function isScalarArgument(type: ParameterSpec["type"], value: unknown): boolean {
  return typeof value === "number"
    ? type === "number" || (type === "int" && (value | 0) === value)
    : typeof value === type;
}

function checkArgument(kernel: string, { name, type, clamped }: ParameterSpec, value: unknown): void {
  let expected: string | undefined;
  if (isScalarType(type)) {
    if (!isScalarArgument(type, value)) expected = type === "int" ? "a 32-bit integer" : `a ${type}`;
  } else if (!isArrayOf(value, type) || isClamped(value) !== Boolean(clamped)) {
    expected = describe(new (clamped ? Uint8ClampedArray : ARRAY_CONSTRUCTORS[type])(0));
  } else if (isDetached(value)) {
    throw new TypeError(`${kernel}: the buffer of \`${name}\` is detached, or has shrunk from under it.`);
  } else if (value.length > MAX_ARRAY_LENGTH) {
    throw new RangeError(`${kernel}: \`${name}\` is longer than ${MAX_ARRAY_LENGTH} elements.`);
  }
  if (expected) throw new TypeError(`${kernel}: \`${name}\` must be ${expected}, not ${describe(value)}.`);
}
