// How a function of whole arrays is declared, beside its kernels in `primitives/algorithms/`. The generator compiles the
// `kernels`, and passes the rest to the function here that has the name of the `kind`. It copies that rest as text, so a
// function in it may use only its own parameters.

/**
 * `array`: elements of the type that the call is about. `mask`, `bits`: bytes. `element`: one value of that type.
 * `low`, `high`: a bound, which need not be such a value. `count`: a whole number. `length`: one that may be left out.
 * `indexes`: integers of any type.
 */
export type Role = "array" | "mask" | "bits" | "element" | "low" | "high" | "count" | "length" | "indexes";

export interface Signature {
  /** In order, with the arrays first. The options follow them. */
  readonly params: Readonly<Record<string, Role>>;
  /** Elements of a type that `main` lacks are read as `f64`. */
  readonly widens?: boolean;
  /** It takes a `Float16Array` and the option `as`, and reads such elements as `f32`. */
  readonly takesHalves?: boolean;
}

/**
 * What the kinds that give one value share. Along an axis, `main` is given one line of elements after another. Where the
 * lines lie side by side or are short, a `columns` kernel is given a block of them instead: see `columns.ts` among the
 * algorithms. Integers of up to 32 bits that have no such kernel reach that of `f64`.
 */
export interface Reducing extends Signature {
  /**
   * What a result is, which decides the type of an array of them. Floats keep their type unless it is a `count` or a
   * `truth`. Integers keep theirs for an `element`, and are otherwise `f64`.
   */
  readonly gives?: "element" | "count" | "truth";
  /** It gives a bigint for 64-bit integers. */
  readonly givesBigInt?: boolean;
  /** Turns what the kernels gave for `count` elements into the result. */
  readonly finish?: (value: number, count: number) => number | boolean;
  /** It takes the option `ddof`, which is subtracted from that count. */
  readonly takesDdof?: boolean;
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
export interface Fold extends Reducing {
  /** The value of no elements: a number, or an element of the type. */
  readonly start: number | "one" | "min" | "max";
  /**
   * The value of two parts of an array, from that of each. With this, a long array is reduced in parts, which threads can
   * share. It is given bigints where the function gives those.
   */
  join?(p: number, q: number): number;
}

/**
 * Gives one number from several running sums. `main` takes whole arrays. `blocks` takes a block of each and then the
 * `state`, which it updates, and gives the result so far.
 */
export interface Statistic extends Reducing {
  /** The result for no elements. */
  readonly start: number;
  readonly state: readonly number[];
  /** The state to begin a second pass with, if the first calls for one. A `columns` kernel asks for that by giving NaN. */
  readonly again?: (result: number, state: Float64Array) => readonly number[] | undefined;
  /** The state after two parts of an array, from that after each. It serves as that of a `Fold` does. */
  readonly join?: (p: ArrayLike<number>, q: ArrayLike<number>) => readonly number[];
}

/** Gives a position, or −1. So does `main`, for one block. */
export interface Search extends Reducing {
  /** Whether an element that a later block gave beats the best so far. Without this, the first find is the result. */
  readonly prefers?: (element: number | bigint, best: number | bigint) => boolean;
}

/**
 * Gives some of the elements. `main` takes an array to fill and then the parameters, and gives how many it kept. `count`
 * only counts them, as a fold.
 */
export type Selection = Signature;

/**
 * Gives an array. `main` takes a block to fill, a block of the input, and what it gave for the block before, at first 0.
 * Without a `size` it takes the option `axis`, for which `columns` takes a block to fill, some rows, and a row to carry on.
 */
export interface Scan extends Signature {
  /** How many elements it makes of so many, if not one of each. */
  readonly size?: (length: number) => number;
}

/** Gives eight elements for each byte, or the first `length` of those. `main` takes an array to fill, and the bytes. */
export type Unpacking = Signature;

/**
 * Gives a number for each row. `main` takes an array to fill, the query and some rows. `halves` takes the rows as bits,
 * and then room for one of them and whether they are `bf16`.
 */
export interface Rows<Pair> extends Signature {
  /** The function of the query and one row. It serves rows that `main` cannot take. */
  readonly pair: Pair;
}

/**
 * Moves elements without looking at their type, so its kernels are listed for the unsigned type of each width. `sorting` and
 * `ranking` are described in `orderings.ts`, and `gathering` in `gathering.ts`.
 */
export type Moving = Signature;

export type ArrayFunction =
  | ({ readonly kind: "fold" } & Fold & With<"main", "limbs" | "columns">)
  | ({ readonly kind: "statistic" } & Statistic & With<"main" | "blocks", "columns">)
  | ({ readonly kind: "search" } & Search & With<"main", "columns">)
  | ({ readonly kind: "selection" } & Selection & With<"main" | "count">)
  | ({ readonly kind: "scan" } & Scan & With<"main", "columns">)
  | ({ readonly kind: "unpacking" } & Unpacking & With<"main">)
  | ({ readonly kind: "sorting" } & Moving & With<"main" | "keys">)
  | ({ readonly kind: "ranking" } & Moving & With<"main" | "keys" | "admit">)
  | ({ readonly kind: "gathering" } & Moving & With<"main">)
  | ({ readonly kind: "matrices" } & Signature & With<"main">)
  | ({ readonly kind: "rows" } & Rows<ArrayFunction> & With<"main", "halves">);

/** One form of an element-wise function, as the generator derives it from a primitive or from a user's function. */
export interface Overload {
  readonly params: readonly OperandSpec[];
  /** Its result may not fit an integer type, so one that is to be clamped is computed in a wider type. */
  readonly overflows?: boolean | undefined;
  /** It works on bits, which converting an integer to a float would change. */
  readonly isBitwise?: boolean | undefined;
}

export interface OperandSpec {
  readonly name: string;
  /** A `register` or a `mask` takes an array or a scalar, the others a scalar. */
  readonly role: "register" | "mask" | "element" | "int" | "boolean";
  /** Its elements have the type that the kernel is chosen by. */
  readonly isOwnType: boolean;
  readonly default?: number | boolean | undefined;
}

/** The most columns that a `columns` kernel is given at once. A slot holds four rows of so many numbers. */
export const MOST_COLUMNS = 1024;

/** The scratch area has a slot for each. */
export const MOST_OPERANDS = 12;
