import {
  bitsOf,
  ELEMENT_TYPES,
  type ElementOf,
  type ElementType,
  holdsBigInt,
  integerLimits,
  isFloat,
  isSigned,
} from "./element-types.js";

/** The element types that are related to each one. `never` where there is none. */
export interface Relatives {
  i8: { Signed: "i8"; Unsigned: "u8"; Float: never; Wide: "i16"; Narrow: never };
  u8: { Signed: "i8"; Unsigned: "u8"; Float: never; Wide: "u16"; Narrow: never };
  i16: { Signed: "i16"; Unsigned: "u16"; Float: never; Wide: "i32"; Narrow: "i8" };
  u16: { Signed: "i16"; Unsigned: "u16"; Float: never; Wide: "u32"; Narrow: "u8" };
  i32: { Signed: "i32"; Unsigned: "u32"; Float: "f32"; Wide: "i64"; Narrow: "i16" };
  u32: { Signed: "i32"; Unsigned: "u32"; Float: "f32"; Wide: "u64"; Narrow: "u16" };
  i64: { Signed: "i64"; Unsigned: "u64"; Float: "f64"; Wide: never; Narrow: "i32" };
  u64: { Signed: "i64"; Unsigned: "u64"; Float: "f64"; Wide: never; Narrow: "u32" };
  f32: { Signed: "i32"; Unsigned: "u32"; Float: "f32"; Wide: "f64"; Narrow: never };
  f64: { Signed: "i64"; Unsigned: "u64"; Float: "f64"; Wide: never; Narrow: "f32" };
}

export const RELATIONS = ["Signed", "Unsigned", "Float", "Wide", "Narrow"] as const;
export type Relation = (typeof RELATIONS)[number];

const nameOf = (letter: string, bits: number): ElementType | undefined =>
  ELEMENT_TYPES.find((type) => type[0] === letter && bitsOf(type) === bits);

export function relativeOf(type: ElementType, relation: Relation): ElementType | undefined {
  const bits = bitsOf(type);
  if (relation === "Wide" || relation === "Narrow")
    return nameOf(type.charAt(0), relation === "Wide" ? bits * 2 : bits / 2);
  return nameOf(relation === "Signed" ? "i" : relation === "Unsigned" ? "u" : "f", bits);
}

type Bits8 = "i8" | "u8";
type Bits16 = "i16" | "u16";
type Bits32 = "i32" | "u32" | "f32";
type Bits64 = "i64" | "u64" | "f64";

/** The element types whose width is the same as that of each one, double it, and half of it. */
interface Widths
  extends Record<Bits8, { same: Bits8; double: Bits16; half: never }>,
    Record<Bits16, { same: Bits16; double: Bits32; half: Bits8 }>,
    Record<Bits32, { same: Bits32; double: Bits64; half: Bits16 }>,
    Record<Bits64, { same: Bits64; double: never; half: Bits32 }> {}

declare const widths: unique symbol;

/**
 * For the type checker alone. A conversion infers the second types that fit from this, instead of looking up
 * `Widths[T]`, which nothing could satisfy for a generic `T`. So generic code is refused only where no types would fit.
 */
export interface Sized<W> {
  readonly [widths]?: W;
}

/** A second type whose width is among those that `Fit`. */
export type Fitting<Given, Fit> = Sized<{ same: Given }> &
  ([Given & Fit] extends [never] ? { readonly wrongWidthExpected: Fit } : unknown);

/** What a namespace and its vectors tell the type checker of their width. */
export type SizedAs<T extends ElementType> = Sized<Widths[T]>;

/** The constants of an element type's namespace. A kernel folds them at compile time. */
export interface TypeFacts<T extends ElementType> extends SizedAs<T> {
  readonly type: T;
  /** The number of lanes in a vector. It depends on the target. */
  readonly lanes: number;
  /** 0 to `lanes - 1`. A `for…of` over them is unrolled, so each is a compile-time constant. */
  readonly laneIndexes: readonly number[];
  /** The width of one lane. */
  readonly bits: number;
  readonly isFloat: boolean;
  readonly isSigned: boolean;
  /** The least element: −Infinity for floats. */
  readonly minValue: ElementOf<T>;
  /** The greatest element: Infinity for floats. */
  readonly maxValue: ElementOf<T>;
}

export function typeFacts(type: ElementType, lanes: number): TypeFacts<ElementType> {
  const { min, max } = isFloat(type) ? { min: -Infinity, max: Infinity } : integerLimits(type);
  return {
    type,
    lanes,
    laneIndexes: Array.from({ length: lanes }, (_, lane) => lane),
    bits: bitsOf(type),
    isFloat: isFloat(type),
    isSigned: isSigned(type),
    minValue: holdsBigInt(type) ? min : Number(min),
    maxValue: holdsBigInt(type) ? max : Number(max),
  };
}
