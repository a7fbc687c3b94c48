import { ARRAY_CONSTRUCTORS, type ArrayOf, type ElementType, type TypedArray } from "./element-types.js";

const readTag = /* @__PURE__ */ (() =>
  Object.getOwnPropertyDescriptor(Object.getPrototypeOf(Uint8Array.prototype), Symbol.toStringTag)?.get)();

/** The built-in class of a typed array, such as "Float32Array". No property or prototype can disguise it. */
export function classOf(value: unknown): string | undefined {
  return readTag?.call(value);
}

/** Unlike `instanceof`, this knows arrays from another realm. A clamped array counts as one of `u8`. */
export function isArrayOf<T extends ElementType>(value: unknown, type: T): value is ArrayOf<T> {
  return classOf(value) === ARRAY_CONSTRUCTORS[type].name || (type === "u8" && isClamped(value));
}

export function isClamped(value: unknown): boolean {
  return classOf(value) === "Uint8ClampedArray";
}

/** An array whose buffer was transferred, or has shrunk from under it, looks empty but refuses to be read. */
export function isDetached(array: TypedArray): boolean {
  if (array.length > 0) return false;
  try {
    array.at(0);
    return false;
  } catch {
    return true;
  }
}

/** For messages: what a wrong argument is. */
export function describe(value: unknown): string {
  if (typeof value === "number" || value === undefined || value === null) return String(value);
  if (typeof value === "function" && /^[A-Z]/.test(value.name)) return value.name;
  const name = typeof value === "object" ? (value.constructor?.name ?? "object") : typeof value;
  return `${/^[aeio]/i.test(name) ? "an" : "a"} ${name}`;
}

/** Called by reference, it needs no look-up on the array, whose class varies. */
const SET: { set(source: ArrayLike<number | bigint>, start?: number): void }["set"] = /* @__PURE__ */ (() =>
  Uint8Array.prototype.set)();

/** `set` between arrays of one element type. */
export function copy(to: TypedArray | undefined, from: TypedArray, start = 0): void {
  SET.call(to, from, start);
}

export function isShared(buffer: ArrayBufferLike): boolean {
  return !(buffer instanceof ArrayBuffer) && buffer[Symbol.toStringTag] === "SharedArrayBuffer";
}
