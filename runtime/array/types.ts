import type { TypedArray } from "../element-types.js";

// What the declarations of `/array` are written in.

export type { TypedArray };
export type FloatArray = Float32Array | Float64Array;
export type BigIntArray = BigInt64Array | BigUint64Array;
export type IntegerArray = Exclude<TypedArray, FloatArray>;

/** Some classes of array, and `Uint8ClampedArray` if bytes are among them. */
export type Stored<A extends TypedArray = TypedArray> = A | (A extends Uint8Array ? Uint8ClampedArray : never);

/** Elements in any number of dimensions, as the `ndarray` package describes them. Strides count elements. */
export interface View<A extends Stored = TypedArray> {
  readonly data: A;
  readonly shape: readonly number[];
  /** The default is row-major, without gaps. */
  readonly stride?: readonly number[];
  readonly offset?: number;
}

/** A view that a function made. */
export interface NewView<A extends Stored> extends View<A> {
  shape: number[];
  stride: number[];
  offset: number;
}

/** A typed array, or a view of one. */
export type Elements<A extends Stored = TypedArray> = A | View<A>;

type Tag = typeof Symbol.toStringTag;
type Classes = { [A in TypedArray as A[Tag]]: A } & { Uint8ClampedArray: Uint8Array };

/** The class of an array or a view's data, whatever its buffer or subclass: `Uint8Array` for a `Buffer`. */
export type ClassOf<X> = X extends Stored ? Classes[X[Tag]] : X extends View<Stored> ? Classes[X["data"][Tag]] : never;

/** A new array of the same class. */
export type Like<X> = ReturnType<ClassOf<X>["slice"]>;

/** One value for every element. Arrays of 64-bit integers take a number too, if it is an integer. */
export type Scalar<A extends TypedArray> = A extends BigIntArray ? bigint | number : number;

/** An element, or a sum of elements: a `bigint` for arrays of 64-bit integers. */
export type Value<X> = ClassOf<X>[number];

export type Operand<A extends TypedArray> = Elements<A> | Scalar<A>;

/** The class of the arrays among some operands or, if they are all scalars, any that is allowed. */
export type ClassAmong<Operands, Allowed extends TypedArray> = [ClassOf<Operands>] extends [never]
  ? Allowed
  : ClassOf<Operands>;

/** An operand that goes with the earlier ones. */
export type Beside<Earlier, Allowed extends TypedArray> = Operand<ClassAmong<Earlier, Allowed>>;

type Bytes = Int8Array | Uint8Array;
type Shorts = Bytes | Int16Array | Uint16Array;
type Unsigned = Uint8Array | Uint16Array | Uint32Array | BigUint64Array;

/** Each class with all whose elements it holds, in the order in which they are tried. */
type Holders = [
  [Int8Array, Int8Array],
  [Uint8Array, Uint8Array],
  [Int16Array, Bytes | Int16Array],
  [Uint16Array, Uint8Array | Uint16Array],
  [Int32Array, Shorts | Int32Array],
  [Uint32Array, Exclude<Unsigned, BigUint64Array>],
  [BigInt64Array, Exclude<IntegerArray, BigUint64Array>],
  [BigUint64Array, Unsigned],
  [Float32Array, Shorts | Float32Array],
];

type HolderOf<Seen, Rest = Holders> = Rest extends [[infer Holder, infer Held], ...infer Later]
  ? [Seen] extends [Held]
    ? Holder
    : HolderOf<Seen, Later>
  : Float64Array;

type PromotedWith<Class, Rest, Seen> = Class extends unknown ? PromotedFrom<Rest, Seen | Class> : never;

type PromotedFrom<Operands, Seen> = Operands extends readonly [infer First, ...infer Rest]
  ? [ClassOf<First>] extends [never]
    ? PromotedFrom<Rest, Seen>
    : PromotedWith<ClassOf<First>, Rest, Seen>
  : [Seen] extends [never]
    ? never
    : HolderOf<Seen>;

// `infer` gives this and `Receiver` a plain bound. Without it, checking each signature would try every combination of classes.

/** The class that the arrays in a list of operands promote to, or `never` if they are all scalars. */
export type Promoted<Operands> = PromotedFrom<Operands, never> extends infer Class extends TypedArray ? Class : never;

/** An array of any class, or a scalar that goes with the earlier operands. */
export type Mixed<Earlier> = Elements<Stored> | Scalar<ClassAmong<Promoted<Earlier>, TypedArray>>;

/** Lets a signature apply only to some classes. */
export type IfAmong<A, Allowed> = [A] extends [Allowed] ? unknown : never;

type OfLaterKind<A> =
  | Uint8ClampedArray
  | (A extends Unsigned ? TypedArray : A extends FloatArray ? FloatArray : Exclude<TypedArray, Unsigned>);

/** The classes that results of a class may be stored in. */
export type Receiver<A> = OfLaterKind<A> extends infer Class extends Stored ? Class : never;

/** The class of an array of sums or the like. Floats keep theirs, and so do the classes that are `Kept`. */
export type Total<X, Kept = never> = X extends unknown
  ? ClassOf<X> extends FloatArray | Kept
    ? ClassOf<X>
    : Float64Array
  : never;

/** A new result: a view if any operand is one. */
export type Result<Operands, A> = [Extract<Operands, View<Stored>>] extends [never] ? Like<A> : NewView<Like<A>>;

/** A choice of elements: any byte but 0 selects. */
export type Mask = Elements<Uint8Array>;

export interface Where {
  /** Only the elements that this selects take part. */
  readonly where?: Mask | undefined;
}

export interface Axes {
  /** The axes to reduce. A negative one counts from the end. The default is all of them. */
  readonly axis?: number | readonly number[] | undefined;
  /** Those axes stay in the result, with length 1. */
  readonly keepDims?: boolean | undefined;
}

/** The options with which a reduction gives a view. */
export type Along = Axes & ({ readonly axis: number | readonly number[] } | { readonly keepDims: true });

export type HalfFormat = "f16" | "bf16";

/** A `Float16Array`, which not every version of TypeScript declares. */
export interface HalfArray extends ArrayBufferView {
  readonly [Symbol.toStringTag]: "Float16Array";
}

export type Halves = HalfArray | (Omit<View, "data"> & { readonly data: HalfArray });

export interface As {
  /** The elements of a `Uint16Array` are the bits of such floats. */
  readonly as?: HalfFormat | undefined;
}

/** A new array, in a view if the operand is one. */
export type Shaped<X, A> = X extends ArrayBufferView ? A : Omit<NewView<TypedArray>, "data"> & { readonly data: A };

export interface Ddof {
  /** It is subtracted from the count: 1 gives the variance of a sample. The default is 0. */
  readonly ddof?: number | undefined;
}

export interface Out<O> {
  /** Where to put the result, in place of a new array. It may overlap the inputs. */
  readonly out?: O | undefined;
}

export interface Masked<W> {
  /** Elements that this does not select are left as they are in `out`, and are 0 in a new array. */
  readonly where?: W | undefined;
}

/** What every array function has. */
export interface Dispatched {
  /** The target that its calls run on. */
  readonly target: string;
  /** The same function on the named target, whatever `LANESMITH_TARGET` says. Throws if that cannot run here. */
  on(target: string): this;
}

/**
 * The key of a method by which an operand takes over the array functions that it is passed to. The method is given
 * the function, its operands and its options. It returns the result, or `undefined` to decline.
 */
export const override: unique symbol = /* @__PURE__ */ Symbol.for("lanesmith.override");

/** An object that takes over the array functions that it is passed to. */
export interface Overriding<R = unknown> {
  /** Returns `undefined` to decline. */
  [override](
    called: ((...args: never[]) => unknown) & { readonly name: string },
    operands: readonly unknown[],
    options: (Out<unknown> & Where) | undefined,
  ): R | undefined;
}

/** What a call gives if one of its arguments overrides it. */
export type Overridden<Args extends readonly unknown[]> =
  Extract<Args[number], Overriding> extends Overriding<infer R> ? R : never;

/** Lets a signature apply only where some argument overrides the function. */
export type IfOverridden<Args extends readonly unknown[]> = [Extract<Args[number], Overriding>] extends [never]
  ? never
  : unknown;
