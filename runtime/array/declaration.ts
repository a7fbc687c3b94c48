// How a function of whole arrays is declared, beside its kernels in `primitives/algorithms/`. The generator compiles the
// `kernels`, and passes the rest to the function here that has the name of the `kind`. It copies that rest as text, so a
// function in it may use only its own parameters.

/**
 * `array`: elements of the type that the call is about. `mask`, `bits`: bytes. `element`: one value of that type.
 * `low`, `high`: a bound, which need not be such a value. `length`: a count that may be left out.
 */
export type Role = "array" | "mask" | "bits" | "element" | "low" | "high" | "length";

export interface Signature {
  /** In order, with the arrays first. The options follow them. */
  readonly params: Readonly<Record<string, Role>>;
}

/** Generic functions by the element types that they serve, such as "floats ints8". Each takes a namespace first. */
type Kernels = Readonly<Record<string, (...args: never[]) => unknown>>;

type With<Required extends string, Optional extends string = never> = {
  readonly kernels: Readonly<Record<Required, Kernels> & Partial<Record<Optional, Kernels>>>;
};

/**
 * Gives one value. `main` takes the parameters and the value so far, and gives the next, since long arrays arrive in
 * blocks. `limbs` takes its place for exact sums of 64-bit integers, and fills four 32-bit places of a bigint.
 */
export interface Fold extends Signature {
  /** The value of no elements: a number, or a limit of the element type. */
  readonly start: number | "min" | "max";
  readonly finish?: (value: number, count: number) => number;
  /** It gives a bigint for 64-bit integers. */
  readonly givesBigInt?: boolean;
}

/**
 * Gives one number from several running sums. `main` takes whole arrays. `blocks` takes a block of each and then the
 * `state`, which it updates, and gives the result so far.
 */
export interface Statistic extends Signature {
  /** The result for no elements. */
  readonly start: number;
  readonly state: readonly number[];
  /** The state to begin a second pass with, if the first calls for one. */
  readonly again?: (result: number, state: Float64Array) => readonly number[] | undefined;
}

/** Gives a position, or −1. So does `main`, for one block. */
export interface Search extends Signature {
  /** Whether an element that a later block gave beats the best so far. Without this, the first find is the result. */
  readonly prefers?: (element: number | bigint, best: number | bigint) => boolean;
}

/**
 * Gives some of the elements. `main` takes an array to fill and then the parameters, and gives how many it kept. `count`
 * only counts them, as a fold.
 */
export type Selection = Signature;

/** Gives an array. `main` takes a block to fill, a block of the input, and what it gave for the block before, at first 0. */
export interface Scan extends Signature {
  /** How many elements it makes of so many, if not one of each. */
  readonly size?: (length: number) => number;
}

/** Gives eight elements for each byte, or the first `length` of those. `main` takes an array to fill, and the bytes. */
export type Unpacking = Signature;

/** Gives a number for each row. `main` takes an array to fill, the query and some rows. */
export interface Rows<Pair> extends Signature {
  /** The function of the query and one row. It serves rows that `main` cannot take. */
  readonly pair: Pair;
}

export type ArrayFunction =
  | ({ readonly kind: "fold" } & Fold & With<"main", "limbs">)
  | ({ readonly kind: "statistic" } & Statistic & With<"main" | "blocks">)
  | ({ readonly kind: "search" } & Search & With<"main">)
  | ({ readonly kind: "selection" } & Selection & With<"main" | "count">)
  | ({ readonly kind: "scan" } & Scan & With<"main">)
  | ({ readonly kind: "unpacking" } & Unpacking & With<"main">)
  | ({ readonly kind: "rows" } & Rows<ArrayFunction> & With<"main">);

/** One form of an element-wise function, as the generator derives it from a primitive or from a user's function. */
export interface Overload {
  readonly params: readonly OperandSpec[];
}

export interface OperandSpec {
  readonly name: string;
  /** A `register` or a `mask` takes an array or a scalar, the others a scalar. */
  readonly role: "register" | "mask" | "element" | "int" | "boolean";
  /** Its elements have the type that the kernel is chosen by. */
  readonly isOwnType: boolean;
  readonly default?: number | boolean | undefined;
}

/** The scratch area has a slot for each. */
export const MOST_OPERANDS = 12;
