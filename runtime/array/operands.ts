import type { PLACEMENT, Placement } from "../alloc.js";
import { classOf, describe, isClamped, isDetached } from "../arrays.js";
import { ARRAY_CONSTRUCTORS, type ElementType, holdsBigInt, isFloat, type TypedArray } from "../element-types.js";
import { classNameOf, type Dispatcher, typeOfTag } from "./function.js";
import type { ArrayKernel } from "./kernel.js";
import type { override } from "./types.js";

/** An argument that has been checked. A typed array has one dimension, and a scalar has none. */
export interface Operand {
  readonly name: string;
  readonly kind: "array" | "view" | "scalar";
  /** What kernels see. Elements of `data` that have another type are converted on their way. */
  readonly type: ElementType;
  readonly data: TypedArray;
  readonly shape: readonly number[];
  readonly stride: readonly number[];
  readonly offset: number;
  /** Converts its elements, if `set` cannot. */
  readonly recode?: Recoder;
}

/** Turns halves into floats, or the reverse, with that kernel. */
export type Recoder = ((to: TypedArray, from: TypedArray) => void) & { readonly kernel: ArrayKernel };

/** A typed array, with the hidden properties that it may have. */
export type Plain = TypedArray & { readonly [PLACEMENT]?: Placement; readonly [override]?: unknown };

/** Who is called, for messages. */
export type Caller = Pick<Dispatcher, "name">;

const UNIT_STRIDE = [1];

export function isScalar(value: unknown): value is number | bigint | boolean {
  return typeof value === "number" || typeof value === "bigint" || typeof value === "boolean";
}

export function isTypedArray(value: unknown): value is TypedArray {
  return classOf(value) !== undefined;
}

/** A typed array or a view. With `expected`, its elements must have that type. */
export function readOperand(caller: Caller, name: string, value: unknown, expected?: ElementType): Operand {
  const isView = typeof value === "object" && value !== null && !ArrayBuffer.isView(value) && "shape" in value;
  const data: unknown = isView ? Reflect.get(value, "data") : value;
  const type = isClamped(data) ? "u8" : typeOfTag(classOf(data));
  if (!type || !isTypedArray(data)) {
    const subject = isView ? `\`${name}.data\` must be a typed array` : `\`${name}\` must be a typed array or a view`;
    throw new TypeError(`${caller.name}: ${subject}, not ${describe(data)}.`);
  }
  if (isDetached(data)) {
    throw new TypeError(`${caller.name}: the buffer of \`${name}\` is detached, or has shrunk from under it.`);
  }
  const operand = isView ? readView(caller, name, value, type, data) : flatOperand(name, type, data);
  return expected ? expectType(caller, operand, expected) : operand;
}

export function flatOperand(name: string, type: ElementType, data: TypedArray): Operand {
  return { name, kind: "array", type, data, shape: [data.length], stride: UNIT_STRIDE, offset: 0 };
}

export function expectType(caller: Caller, operand: Operand, expected: ElementType): Operand {
  if (operand.type === expected) return operand;
  const [wanted, found] = [expected, operand.type].map(classNameOf);
  throw new TypeError(`${caller.name}: \`${operand.name}\` must be ${wanted}, not ${found}. Convert it with \`cast\`.`);
}

function readView(caller: Caller, name: string, view: object, type: ElementType, data: TypedArray): Operand {
  const given: { shape?: unknown; stride?: unknown; offset?: unknown } = view;
  const refuse = (problem: string): Error => new TypeError(`${caller.name}: \`${name}.${problem}.`);
  const shape = integersOf(given.shape);
  if (!shape?.every((length) => length >= 0)) throw refuse("shape` must be an array of lengths");
  const stride = given.stride === undefined ? stridesOf(shape, rowMajor(shape)) : integersOf(given.stride);
  if (stride?.length !== shape.length) throw refuse("stride` must be an array with an integer for each dimension");
  const [offset] = integersOf([given.offset ?? 0]) ?? [];
  if (offset === undefined) throw refuse("offset` must be an integer");
  const operand: Operand = { name, kind: "view", type, data, shape, stride, offset };
  const { first, end } = extentOf(operand);
  if (first < 0 || end > data.length) {
    const reach = `it reaches from index ${first} to ${end - 1}, and there are ${data.length} elements`;
    throw new RangeError(`${caller.name}: the view \`${name}\` is outside its data: ${reach}.`);
  }
  return operand;
}

export function integersOf(list: unknown): number[] | undefined {
  const items: unknown[] | undefined = Array.isArray(list) || isTypedArray(list) ? [...list] : undefined;
  return items?.every((item): item is number => Number.isSafeInteger(item)) ? items : undefined;
}

export function sizeOf(shape: readonly number[]): number {
  return shape.reduce((size, length) => size * length, 1);
}

/** The range of indexes of `data` that an operand's elements lie in. */
export function extentOf({ shape, stride, offset }: Operand): { first: number; end: number } {
  if (sizeOf(shape) === 0) return { first: 0, end: 0 };
  let [first, last] = [offset, offset];
  for (const [axis, length] of shape.entries()) {
    const span = (length - 1) * (stride[axis] ?? 0);
    if (span < 0) first += span;
    else last += span;
  }
  return { first, end: last + 1 };
}

/** An order of the axes, from the innermost. */
export function rowMajor(shape: readonly number[]): number[] {
  return shape.map((_, axis) => shape.length - 1 - axis);
}

/** The strides that leave no gaps, with the axes in the given order. */
export function stridesOf(shape: readonly number[], order: readonly number[]): number[] {
  const stride = shape.map(() => 0);
  let step = 1;
  for (const axis of order) {
    stride[axis] = step;
    step *= shape[axis] ?? 1;
  }
  return stride;
}

/** A scalar as an array of one element, or nothing if an integer type has no such value. Floats are rounded. */
export function cellOf(caller: Caller, name: string, value: unknown, type: ElementType): TypedArray | undefined {
  const isBig = holdsBigInt(type);
  if (typeof value !== "number" && !(isBig && typeof value === "bigint")) {
    throw new TypeError(
      `${caller.name}: \`${name}\` must be a ${isBig ? "bigint" : "number"}, not ${describe(value)}.`,
    );
  }
  if (isBig && typeof value === "number" && !Number.isInteger(value)) return undefined;
  const element = isBig ? BigInt(value) : value;
  const cell = new ARRAY_CONSTRUCTORS[type](1);
  cell[0] = element;
  return isFloat(type) || cell[0] === element ? cell : undefined;
}

export function readScalar(caller: Caller, name: string, value: unknown, type: ElementType): Operand {
  const data = cellOf(caller, name, value, type);
  if (data) return { name, kind: "scalar", type, data, shape: [], stride: [], offset: 0 };
  throw new RangeError(`${caller.name}: \`${name}\` is ${value}, which no element of ${classNameOf(type)} can be.`);
}

export interface Options {
  readonly out?: unknown;
  readonly where?: unknown;
  readonly axis?: unknown;
  readonly keepDims?: unknown;
  readonly as?: unknown;
  readonly ddof?: unknown;
  readonly type?: unknown;
  readonly order?: unknown;
}

/** Whether the quick ways may deal with these options itself. */
export function arePlainOptions(options: Options | null): boolean {
  for (const key in options)
    if (key !== "out" && key !== "where" && Reflect.get(options, key) !== undefined) return false;
  return options?.out !== undefined || options?.where !== undefined;
}

/** A misspelled option, or an array in place of the options, would otherwise be ignored in silence. */
export function readOptions(caller: Caller, options: unknown, allowed: readonly (keyof Options)[]): Options {
  if (options === undefined) return {};
  const expected = (): string => `{ ${allowed.join(", ")} }`;
  if (typeof options !== "object" || options === null || ArrayBuffer.isView(options) || Array.isArray(options)) {
    throw new TypeError(`${caller.name}: \`options\` must be ${expected()}, not ${describe(options)}.`);
  }
  for (const key in options) {
    if (!allowed.some((name) => name === key) && Reflect.get(options, key) !== undefined)
      throw new TypeError(`${caller.name}: there is no option \`${key}\`. It takes ${expected()}.`);
  }
  return options;
}
