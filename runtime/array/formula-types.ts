import type {
  Beside,
  ClassAmong,
  Dispatched,
  Elements,
  IfOverridden,
  Mask,
  Masked,
  Operand,
  Out,
  Overridden,
  Result,
  TypedArray,
  Where,
} from "./types.js";

// The types of users' array functions. `A` is the classes of array that one takes, and `Numbers` has an item for each operand.

type Operands<A extends TypedArray, Numbers extends readonly unknown[]> = {
  -readonly [K in keyof Numbers]: Operand<A>;
};

/** The first array among some operands. */
type Lead<X> = X extends readonly [infer First, ...infer Rest] ? (First extends Elements ? First : Lead<Rest>) : never;

/** Lets a signature apply only where all the arrays have one class. */
type IfAlike<X extends readonly unknown[], A extends TypedArray> = [X[number]] extends [Beside<Lead<X>, A>]
  ? unknown
  : never;

type ClassIn<X extends readonly unknown[], A extends TypedArray> = ClassAmong<X[number], A>;

/** An array function that `elementwise` made. */
export interface Elementwise<A extends TypedArray, Numbers extends readonly unknown[]> extends Dispatched {
  <Args extends unknown[]>(...args: Args & IfOverridden<Args>): Overridden<Args>;
  <X extends Operands<A, Numbers>, O extends Elements<ClassIn<X, A>>>(
    ...args: [...operands: X, options: Masked<Mask> & { readonly out: O }] & IfAlike<X, A>
  ): O;
  <X extends Operands<A, Numbers>, W extends Mask = never>(
    ...args: [...operands: X, options: (Masked<W> & Out<ClassIn<X, A>>) | undefined] & IfAlike<X, A>
  ): Result<X[number] | W, ClassIn<X, A>>;
  <X extends Operands<A, Numbers>>(...operands: X & IfAlike<X, A>): Result<X[number], ClassIn<X, A>>;
}

/** An array function that `reduction` made. */
export interface Reduction<A extends TypedArray, Numbers extends readonly unknown[]> extends Dispatched {
  <Args extends unknown[]>(...args: Args & IfOverridden<Args>): Overridden<Args>;
  <X extends Operands<A, Numbers>>(...args: [...operands: X, options: Where | undefined] & IfAlike<X, A>): number;
  <X extends Operands<A, Numbers>>(...operands: X & IfAlike<X, A>): number;
}
