import type {
  Along,
  Axes,
  Beside,
  ClassAmong,
  Dispatched,
  Elements,
  FloatArray,
  IfAmong,
  IfOverridden,
  Like,
  Mask,
  Masked,
  NewView,
  Operand,
  Out,
  Overridden,
  Promoted,
  Receiver,
  Result,
  Stored,
  Total,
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

type Mixture<Numbers extends readonly unknown[]> = { -readonly [K in keyof Numbers]: Elements<Stored> | number };

/** The class that a mixture promotes to, and what lets a signature apply only if the function has that. */
type ClassFor<X, A extends TypedArray> = ClassAmong<Promoted<X>, A>;
type IfTaken<X, A extends TypedArray> = IfAmong<ClassFor<X, A>, A>;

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
  <X extends Mixture<Numbers>, O extends Elements<Receiver<ClassFor<X, A>>>>(
    ...args: [...operands: X, options: Masked<Mask> & { readonly out: O }] & IfTaken<X, A>
  ): O;
  <X extends Mixture<Numbers>, W extends Mask = never>(
    ...args: [...operands: X, options: Masked<W> | undefined] & IfTaken<X, A>
  ): Result<X[number] | W, ClassFor<X, A>>;
  <X extends Mixture<Numbers>>(...operands: X & IfTaken<X, A>): Result<X[number], ClassFor<X, A>>;
}

/** An array function that `reduction` made. */
export interface Reduction<A extends TypedArray, Numbers extends readonly unknown[]> extends Dispatched {
  <Args extends unknown[]>(...args: Args & IfOverridden<Args>): Overridden<Args>;
  <X extends Mixture<Numbers>, O extends Elements<FloatArray | Uint8ClampedArray>>(
    ...args: [...operands: X, options: Where & Axes & { readonly out: O }] & IfTaken<X, A>
  ): O;
  <X extends Mixture<Numbers>>(
    ...args: [...operands: X, options: Where & Along] & IfTaken<X, A>
  ): NewView<Like<Total<ClassFor<X, A>>>>;
  <X extends Operands<A, Numbers>>(...args: [...operands: X, options: Where | undefined] & IfAlike<X, A>): number;
  <X extends Operands<A, Numbers>>(...operands: X & IfAlike<X, A>): number;
  <X extends Mixture<Numbers>>(...args: [...operands: X, options: Where | undefined] & IfTaken<X, A>): number;
  <X extends Mixture<Numbers>>(...operands: X & IfTaken<X, A>): number;
}
