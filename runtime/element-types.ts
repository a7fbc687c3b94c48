export const ELEMENT_TYPES = ["i8", "u8", "i16", "u16", "i32", "u32", "i64", "u64", "f32", "f64"] as const;

export type ElementType = (typeof ELEMENT_TYPES)[number];
export type Float = "f32" | "f64";
export type SignedInteger = "i8" | "i16" | "i32" | "i64";
export type UnsignedInteger = "u8" | "u16" | "u32" | "u64";
export type Integer = SignedInteger | UnsignedInteger;

/** A number that a compiled kernel keeps in 32 bits, where it wraps like `x | 0`. */
export type int = number;

interface Arrays {
  i8: Int8Array;
  u8: Uint8Array;
  i16: Int16Array;
  u16: Uint16Array;
  i32: Int32Array;
  u32: Uint32Array;
  i64: BigInt64Array;
  u64: BigUint64Array;
  f32: Float32Array;
  f64: Float64Array;
}

/** The typed array that holds elements of type `T`. */
export type ArrayOf<T extends ElementType> = Arrays[T];
/** An array that primitives of type `T` load from and store to. */
export type StorageOf<T extends ElementType> = ArrayOf<T> | (T extends "u8" ? Uint8ClampedArray : never);
/** One element of type `T`: a `bigint` for 64-bit integers, else a `number`. */
export type ElementOf<T extends ElementType> = Arrays[T][number];
export type TypedArray = ArrayOf<ElementType>;

export interface ArrayConstructorOf<A extends StorageOf<ElementType>> {
  readonly name: string;
  readonly BYTES_PER_ELEMENT: number;
  new (length: number): A;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): A;
}

export const ARRAY_CONSTRUCTORS: { readonly [T in ElementType]: ArrayConstructorOf<ArrayOf<T>> } = {
  i8: Int8Array,
  u8: Uint8Array,
  i16: Int16Array,
  u16: Uint16Array,
  i32: Int32Array,
  u32: Uint32Array,
  i64: BigInt64Array,
  u64: BigUint64Array,
  f32: Float32Array,
  f64: Float64Array,
};

/** The longest array that a kernel takes. The room below 2³¹ lets an index step past the end without wrapping. */
export const MAX_ARRAY_LENGTH = 0x7fff_0000;

export function bitsOf(type: ElementType): number {
  return ARRAY_CONSTRUCTORS[type].BYTES_PER_ELEMENT * 8;
}

export function isFloat(type: ElementType): type is Float {
  return type === "f32" || type === "f64";
}

/** Whether the type has negative values, as floats do. */
export function isSigned(type: ElementType): boolean {
  return !type.startsWith("u");
}

export function holdsBigInt(type: ElementType): boolean {
  return type === "i64" || type === "u64";
}

/** The least and greatest value of an integer type. */
export function integerLimits(type: Integer): { readonly min: bigint; readonly max: bigint } {
  const size = 1n << BigInt(bitsOf(type));
  return isSigned(type) ? { min: -size / 2n, max: size / 2n - 1n } : { min: 0n, max: size - 1n };
}
