import type { ts } from "ts-morph";
import type { Definition } from "../../model/definitions.js";
import type { Diagnostic } from "../../model/diagnostic.js";
import type { ElementType } from "../../model/element-types.js";
import type { Instance } from "../../model/library.js";
import type { ScalarType, Type } from "./types.js";

/*
 * The one intermediate form, for all targets. Expressions have no effects and cannot fail, so a printer may evaluate
 * them in any order. Everything that JavaScript leaves implicit (conversions, bounds checks) is explicit here.
 */

/** Bounds on a number that is known to be an integer. */
export interface Range {
  readonly min: number;
  readonly max: number;
  readonly mayBeNegativeZero: boolean;
}

export interface Variable {
  readonly kind: "variable";
  /** Unique within its function. */
  readonly name: string;
  readonly type: Type;
  readonly mutable: boolean;
  readonly range?: Range;
}

/** An array parameter, a constant table, a local array, or a view of another. Arrays are never assigned, so each access knows its array. */
export interface ArrayRef {
  readonly kind: "array";
  readonly name: string;
  /** What the source calls it, for run-time errors. */
  readonly sourceName: string;
  readonly element: ElementType;
  /** The type of what is read from it. */
  readonly item: Type;
  /** The contents of a constant table. */
  readonly values?: readonly (number | bigint)[];
  /** It is a `Uint8ClampedArray`. Lowering clamps what it writes, so elsewhere this only names the class. */
  readonly isClamped?: boolean;
  /** Of a view: the array whose memory it shares. A `view` statement says which part. */
  readonly base?: ArrayRef;
  /** Of a view: the source reached it from the start of a parameter's buffer, so the argument must be all of that. */
  readonly needsWholeBuffer?: boolean;
  /** An `allocate` statement makes it. */
  readonly isLocal?: boolean;
  /** Its length, if that is a constant and it is not a table. */
  readonly size?: number;
  /** It stands for the variadic arguments of a function in a TypeScript library. */
  readonly isRest?: boolean;
}

/** On integers: results wrap, division by zero gives 0, and shift counts are modulo the width. On `f64`: as JavaScript. */
export type BinaryOperator =
  "add" | "sub" | "mul" | "div" | "rem" | "and" | "or" | "xor" | "shl" | "shr" | "min" | "max";
/**
 * `not` is on `bool`, `clz` on `i32`, and the rest on `f64`. `round` takes a half up, as JavaScript does. `nearest` takes
 * it to the even neighbour, and is only for numbers from 0 to 2⁵².
 */
export type UnaryOperator = "not" | "clz" | "neg" | "abs" | "sqrt" | Rounding;
export const ROUNDINGS = ["floor", "ceil", "trunc", "round", "nearest"] as const;
export type Rounding = (typeof ROUNDINGS)[number];
export type Comparison = "eq" | "ne" | "lt" | "le" | "gt" | "ge";

/** Functions of JavaScript's `Math` that no instruction computes, with their numbers of arguments. */
export const MATH_FUNCTIONS = {
  ...{ exp: 1, expm1: 1, log: 1, log1p: 1, log2: 1, log10: 1, cbrt: 1, pow: 2, hypot: 2 },
  ...{ sin: 1, cos: 1, tan: 1, asin: 1, acos: 1, atan: 1, atan2: 2 },
  ...{ sinh: 1, cosh: 1, tanh: 1, asinh: 1, acosh: 1, atanh: 1 },
} as const;
export type MathFunction = keyof typeof MATH_FUNCTIONS;

export interface Constant {
  readonly kind: "constant";
  readonly type: ScalarType;
  readonly value: number | bigint | boolean;
}

export interface Call {
  readonly kind: "call";
  readonly routine: Routine;
  /** One for each of the routine's parameters. A rest parameter takes all that remain. */
  readonly args: readonly (Expression | ArrayRef)[];
}

export type Expression =
  | Constant
  | Variable
  | { readonly kind: "length"; readonly type: "i32"; readonly array: ArrayRef }
  /** Where its first element lies, in bytes. On the TypeScript targets, that is counted from the start of its buffer. */
  | { readonly kind: "address"; readonly type: "i64"; readonly array: ArrayRef }
  /** Whether another thread might be using an argument of the kernel. */
  | { readonly kind: "shared"; readonly type: "bool" }
  /** Unchecked: a `check` comes before it. */
  | { readonly kind: "read"; readonly type: Type; readonly array: ArrayRef; readonly index: Expression }
  | {
      readonly kind: "unary";
      readonly type: ScalarType;
      readonly operator: UnaryOperator;
      readonly operand: Expression;
    }
  /** Both operands have the result's type. */
  | {
      readonly kind: "binary";
      readonly type: ScalarType;
      readonly operator: BinaryOperator;
      readonly left: Expression;
      readonly right: Expression;
    }
  /** Both operands have one type. */
  | {
      readonly kind: "compare";
      readonly type: "bool";
      readonly operator: Comparison;
      readonly left: Expression;
      readonly right: Expression;
    }
  /**
   * To a float: the nearest. Between integers: wraps, after extending by the operand's sign. From `f64` to 32 bits: as
   * JavaScript's `| 0`. From `f64` to 64 bits: only of integers, and wraps. From `bool`: to `i32`.
   */
  | { readonly kind: "convert"; readonly type: ScalarType; readonly operand: Expression }
  /** The same bits: an `i32` as an `f32`, an `i64` as an `f64`, or the reverse. */
  | { readonly kind: "reinterpret"; readonly type: ScalarType; readonly operand: Expression }
  | { readonly kind: "math"; readonly type: "f64"; readonly name: MathFunction; readonly args: readonly Expression[] }
  | {
      readonly kind: "conditional";
      readonly type: Type;
      readonly condition: Expression;
      readonly ifTrue: Expression;
      readonly ifFalse: Expression;
    }
  | (Call & { readonly type: Type });

export interface Label {
  readonly name: string;
  /** Of a loop that may be made to run in lanes. */
  readonly source?: LoopSource | undefined;
}

export interface LoopSource {
  /** The loop, or the user's call of the method that has it. */
  readonly node: ts.Node;
  /** It is under `@fastMath`. */
  readonly isFast: boolean;
  /** It is marked `// @simd`. */
  readonly isRequired: boolean;
}

/** What became of a loop on one target: how many rounds run at once, or why they cannot. */
export type LoopOutcome = { readonly source: LoopSource } & ({ readonly lanes: number } | { readonly reason: string });

export const ERROR_CLASSES = ["Error", "RangeError", "TypeError"] as const;

export interface Failure {
  readonly error: (typeof ERROR_CLASSES)[number];
  readonly message: string;
  /** The rest of the message: each of the values that a `fail` gives, with the text after it. */
  readonly shown?: readonly { readonly type: ShownType; readonly text: string }[];
}

export type ShownType = "f64" | "i64" | "u64" | "bool";
/** `templates/c/kernel.h` has room for this many. */
export const MOST_SHOWN = 8;

/** Fails unless `count` is 0, or is positive and that many elements from `start` lie inside the array. */
export interface Check {
  readonly kind: "check";
  readonly array: ArrayRef;
  readonly start: Expression;
  readonly count: Expression;
  readonly failure: Failure;
}

/**
 * Makes `array` the `length` elements from element `start` of its base, inside which they lie. They may be of another
 * type than the base's. It outlives its block.
 */
export interface View {
  readonly kind: "view";
  readonly array: ArrayRef & { readonly base: ArrayRef };
  readonly start: Expression;
  readonly length: Expression;
}

export type Statement =
  /** Without a value, the variable is assigned on every path before it is read. */
  | { readonly kind: "declare"; readonly variable: Variable; readonly value?: Expression }
  | { readonly kind: "assign"; readonly variable: Variable; readonly value: Expression }
  | { readonly kind: "write"; readonly array: ArrayRef; readonly index: Expression; readonly value: Expression }
  | { readonly kind: "perform"; readonly call: Call }
  | Check
  | View
  /** Fills a local array with zeros. It outlives its block. */
  | { readonly kind: "allocate"; readonly array: ArrayRef }
  | {
      readonly kind: "if";
      readonly condition: Expression;
      readonly ifTrue: readonly Statement[];
      readonly ifFalse: readonly Statement[];
    }
  | { readonly kind: "block"; readonly label: Label; readonly body: readonly Statement[] }
  /** Repeats until something breaks out of it. */
  | { readonly kind: "loop"; readonly label: Label; readonly body: readonly Statement[] }
  /** Leaves a block or a loop. */
  | { readonly kind: "break"; readonly label: Label }
  | { readonly kind: "return"; readonly value?: Expression }
  | { readonly kind: "fail"; readonly failure: Failure; readonly values?: readonly Expression[] };

export type Loop = Statement & { kind: "loop" };

export interface FunctionShape {
  readonly params: readonly (Variable | ArrayRef)[];
  readonly result: Type | undefined;
  readonly statements: readonly Statement[];
}

/** The compile-time arguments that a routine was made for. */
export interface Specialization {
  readonly immediates: readonly number[];
  /** How many arguments its variadic parameter has. */
  readonly restCount: number;
}

/**
 * One instance of a primitive on one target, as a function. It runs its statements, and then its native body if it
 * has one.
 */
export interface Routine extends FunctionShape {
  readonly instance: Instance;
  /** Absent where immediates and variadic arguments are passed at run time, as in a TypeScript library. */
  readonly specialization: Specialization | undefined;
  readonly native?: { readonly text: string; readonly definition: Definition };
}

/** In the message of a warning, this stands for the targets that it holds on. */
export const TARGETS_PLACEHOLDER = "{targets}";

export interface KernelFunction extends FunctionShape {
  readonly name: string;
  /** What makes it slower on this target than its source suggests. */
  readonly warnings: readonly Diagnostic[];
  readonly loops: readonly LoopOutcome[];
}
