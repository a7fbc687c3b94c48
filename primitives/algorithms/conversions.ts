import {
  type ElementType,
  f32,
  f64,
  type Integer,
  i8,
  i32,
  type int,
  type Mask,
  type Simd,
  u8,
  type Vec,
} from "lanesmith/simd";

// Elements of different widths fill different numbers of vectors. A run is some consecutive elements, as many vectors
// of them as that takes, and gives the vector at a position that is known at compile time.

export type Run<T extends ElementType> = (part: int) => Vec<T>;
export type MaskRun<T extends ElementType> = (part: int) => Mask<T>;

type Of<T extends ElementType, Known extends ElementType> = Simd<T> & { readonly type: Known };

export function isInteger<T extends ElementType>(V: Simd<T>): V is Of<T, Integer> {
  return !V.isFloat;
}

function canWiden<T extends ElementType>(V: Simd<T>): V is Of<T, Exclude<ElementType, "i64" | "u64" | "f64">> {
  return V.bits < 64;
}

function canNarrow<T extends ElementType>(V: Simd<T>): V is Of<T, Exclude<ElementType, "i8" | "u8">> {
  return V.bits > 8;
}

function canWrap<T extends ElementType>(V: Simd<T>): V is Of<T, Exclude<Integer, "i8" | "u8">> {
  return V.bits > 8 && !V.isFloat;
}

/** 0 to `count - 1`, for a `for…of` that is unrolled. */
export function upTo(count: int): readonly int[] {
  return count === 1 ? [0] : count === 2 ? [0, 1] : count === 4 ? [0, 1, 2, 3] : [0, 1, 2, 3, 4, 5, 6, 7];
}

/** The run as a type that is at least as wide. */
function widened<T extends ElementType, U extends ElementType>(V: Simd<T>, run: Run<T>, To: Simd<U>): Run<U> {
  if (V.bits === To.bits || !canWiden(V)) return (part) => V.convert(run(part), To);
  if (2 * V.bits < To.bits) return widened(V.Wide, widened(V, run, V.Wide), To);
  return (part) => (part % 2 === 0 ? V.widenLow(run(part >> 1), To) : V.widenHigh(run(part >> 1), To));
}

/** The run as an integer type that is no wider, with what does not fit saturated. */
function saturated<T extends ElementType, U extends Integer>(V: Simd<T>, run: Run<T>, To: Simd<U>): Run<U> {
  if (V.bits === To.bits || !canNarrow(V)) return (part) => V.convert(run(part), To);
  if (V.bits > 2 * To.bits) return saturated(V.Signed.Narrow, saturated(V, run, V.Signed.Narrow), To);
  return (part) => V.narrow(run(2 * part), run(2 * part + 1), To);
}

/** The low bits of a run of integers. */
function wrapped<T extends ElementType, U extends ElementType>(V: Simd<T>, run: Run<T>, To: Simd<U>): Run<U> {
  if (V.bits === To.bits || !canWrap(V)) return (part) => V.convert(run(part), To);
  return wrapped(V.Narrow, (part) => V.narrowWrapping(run(2 * part), run(2 * part + 1)), To);
}

/** The run as any other type: integers wrap, and floats round or, to an integer type, truncate and saturate. */
export function converted<T extends ElementType, U extends ElementType>(V: Simd<T>, run: Run<T>, To: Simd<U>): Run<U> {
  if (V.bits <= To.bits) return widened(V, run, To);
  const doubles = widened(V, run, f64);
  if (V.lanes === 1) return (part) => To.convert(narrowedLane(V, run(part), To), To);
  if (To.isFloat) return (part) => f32.convert(f64.narrow(doubles(2 * part), doubles(2 * part + 1)), To);
  if (!V.isFloat) return wrapped(V, run, To);
  if (To.isSigned) return widened(To.Signed, saturated(V, run, To.Signed), To);
  return widened(To.Unsigned, saturated(V, run, To.Unsigned), To);
}

/** With one lane there are no two vectors to pack, and `splat` wraps or rounds. */
function narrowedLane<T extends ElementType, U extends ElementType>(V: Simd<T>, v: Vec<T>, To: Simd<U>): Vec<U> {
  const element = V.extract(v, 0);
  if (To.isFloat) return f32.convert(f32.splat(Number(element)), To);
  if (V.isFloat) return To.fromInt(Math.min(Math.max(Number(element), Number(To.minValue)), Number(To.maxValue)) | 0);
  return To.fromInt(Number(V.bits === 64 ? BigInt.asIntN(32, BigInt(element)) : element) | 0);
}

/** The masks that a vector of bytes stands for: any but 0 selects its lane. */
export function masksOf<T extends ElementType>(V: Simd<T>, bytes: Vec<"u8">): MaskRun<T> {
  if (V.lanes === 1) return () => V.firstN(u8.extract(bytes, 0));
  const lanes = widened(u8, () => bytes, V.Unsigned);
  return (part) => V.Unsigned.castMask(V.Unsigned.notEqual(lanes(part), V.Unsigned.zero()), V);
}

/** A vector of bytes that are 1 where a lane is selected, and else 0. */
export function bytesOf<T extends ElementType>(V: Simd<T>, masks: MaskRun<T>): Vec<"u8"> {
  if (V.lanes === 1) return u8.fromInt(V.count(masks(0)));
  const lanes: Run<ElementType> = (part) => V.Signed.toVector(V.castMask(masks(part), V.Signed));
  const ones = V.bits === 64 ? saturated(i32, wrapped(V.Signed, lanes, i32), i8) : saturated(V.Signed, lanes, i8);
  return i8.reinterpret(i8.neg(ones(0)), u8);
}
