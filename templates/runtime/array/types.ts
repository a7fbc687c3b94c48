import type { TypedArray } from "../element-types.js";
import type { override } from "./override.js";

// What the declarations of `/array` are written in.

export type { TypedArray };
export type FloatArray = Float32Array | Float64Array;
export type BigIntArray = BigInt64Array | BigUint64Array;
export type IntegerArray = Exclude<TypedArray, FloatArray>;

/** Elements in any number of dimensions, as the `ndarray` package describes them. Strides count elements. */
export interface View<A extends TypedArray = TypedArray> {
  readonly data: A;
  readonly shape: readonly number[];
  /** The default is row-major, without gaps. */
  readonly stride?: readonly number[];
  readonly offset?: number;
}

/** A view that a function made. */
export interface NewView<A extends TypedArray> extends View<A> {
  shape: number[];
  stride: number[];
  offset: number;
}

/** A typed array, or a view of one. */
export type Elements<A extends TypedArray = TypedArray> = A | View<A>;

/** The class of an array, whatever its buffer or subclass: `Uint8Array` for a `Buffer`. */
export type ClassOf<A> = A extends { readonly data: infer Data }
  ? ClassOf<Data>
  : A extends TypedArray
    ? Extract<TypedArray, { readonly [Symbol.toStringTag]: A[typeof Symbol.toStringTag] }>
    : never;

/** A new array of the same class. */
export type Like<A> = ReturnType<ClassOf<A>["slice"]>;

/** One value for every element. Arrays of 64-bit integers take a number too, if it is an integer. */
export type Scalar<A extends TypedArray> = A extends BigIntArray ? bigint | number : number;

/** An element, or a sum of elements: a `bigint` for arrays of 64-bit integers. */
export type Value<A> = ClassOf<A>[number];

export type Operand<A extends TypedArray> = Elements<A> | Scalar<A>;
export type FlatOperand<A extends TypedArray> = A | Scalar<A>;

/** A choice of elements: any byte but 0 selects. */
export type Mask = Elements<Uint8Array>;

export interface Where {
  /** Only the elements that this selects take part. */
  readonly where?: Mask | undefined;
}

export interface Out<O> {
  /** Where to put the result, in place of a new array. It may overlap the inputs. */
  readonly out?: O | undefined;
}

/** The options of a call on typed arrays alone. */
export interface FlatOptions<A extends TypedArray> extends Out<ClassOf<A>> {
  /** Elements that this does not select are left as they are in `out`, and are 0 in a new array. */
  readonly where?: Uint8Array | undefined;
}

/** What every array function has. */
export interface Dispatched {
  /** The target that its calls run on. */
  readonly target: string;
  /** The same function on the named target, whatever `LANESMITH_TARGET` says. Throws if that cannot run here. */
  on(target: string): this;
}

/** An object that takes over the array functions that it is passed to. */
export interface Overriding<Result = unknown> {
  /** Returns `undefined` to decline. */
  [override](
    called: ((...args: never[]) => unknown) & { readonly name: string },
    operands: readonly unknown[],
    options: (Out<unknown> & Where) | undefined,
  ): Result | undefined;
}

/** What a call gives if one of its arguments overrides it. */
export type Overridden<Args extends readonly unknown[]> =
  Extract<Args[number], Overriding> extends Overriding<infer Result> ? Result : never;

/** Lets a signature apply only where some argument overrides the function. */
export type IfOverridden<Args extends readonly unknown[]> = [Extract<Args[number], Overriding>] extends [never]
  ? never
  : unknown;
