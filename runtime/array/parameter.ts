import {
  ARRAY_CONSTRUCTORS,
  type ArrayConstructorOf,
  type ElementType,
  holdsBigInt,
  integerLimits,
  isFloat,
  type TypedArray,
} from "../element-types.js";
import { SLOT_BYTES } from "./stage.js";

/** What a call needs to know about one array parameter of a kernel. */
export class Parameter {
  readonly Array: ArrayConstructorOf<TypedArray>;
  /** The `classOf` its arrays. */
  readonly tag: string;
  readonly slotLength: number;
  readonly zero: number | bigint;
  readonly one: number | bigint;
  /** Holds an operand that was given as a scalar. */
  readonly cell: TypedArray;
  readonly min: number | bigint;
  readonly max: number | bigint;
  readonly rounds: boolean;

  constructor(readonly type: ElementType) {
    const { min, max } = isFloat(type) ? { min: -Infinity, max: Infinity } : integerLimits(type);
    const element = holdsBigInt(type) ? BigInt : Number;
    this.Array = ARRAY_CONSTRUCTORS[type];
    this.tag = this.Array.name;
    this.slotLength = SLOT_BYTES / this.Array.BYTES_PER_ELEMENT;
    this.cell = new this.Array(1);
    [this.zero, this.one, this.min, this.max] = [element(0), element(1), element(min), element(max)];
    this.rounds = isFloat(type);
  }
}

// These are not methods, so that a bundle which does not use them can leave them out.

/** A new array with the same elements. The constructor is quicker than `slice`. */
export function copyFor(param: Parameter, array: TypedArray): TypedArray {
  return Reflect.construct(param.Array, [array]);
}

/** Whether a value is an element of the type, or is rounded to one. */
export function accepts(param: Parameter, value: unknown): value is number | bigint {
  if (typeof value === "bigint") return typeof param.zero === "bigint" && param.min <= value && value <= param.max;
  if (typeof value !== "number") return false;
  return (
    param.rounds ||
    (typeof param.zero === "number" && Number.isInteger(value) && param.min <= value && value <= param.max)
  );
}
