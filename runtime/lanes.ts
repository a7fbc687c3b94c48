import {
  bitsOf,
  type ElementOf,
  type ElementType,
  holdsBigInt,
  isFloat,
  isSigned,
  type TypedArray,
} from "./element-types.js";

/** An element inside the reference target: a `number` for floats, and a `bigint` for integers of every width. */
export type Lane = number | bigint;

/** An array as a reference body sees it. */
export interface Memory<L extends Lane> {
  readonly length: number;
  get(index: number): L;
  set(index: number, value: Lane): void;
  /** How many elements after another array it starts. NaN if they are in different buffers. */
  distanceFrom(other: Memory<L>): number;
  readonly place: Pick<TypedArray, "buffer" | "byteOffset">;
}

/** Rounds or wraps a value, as a typed array would. */
export function toLane(type: ElementType, value: Lane): Lane {
  if (isFloat(type)) return type === "f32" ? Math.fround(Number(value)) : Number(value);
  const integer = typeof value === "bigint" ? value : BigInt(Number.isFinite(value) ? Math.trunc(value) : 0);
  return (isSigned(type) ? BigInt.asIntN : BigInt.asUintN)(bitsOf(type), integer);
}

export function toElement(type: ElementType, value: Lane): ElementOf<ElementType> {
  const lane = toLane(type, value);
  return holdsBigInt(type) ? lane : Number(lane);
}

export function memoryOf(type: ElementType, array: TypedArray): Memory<Lane> {
  const inside = (index: number): number => {
    if (array[index] === undefined)
      throw new RangeError(`Index ${index} is outside an array of length ${array.length}.`);
    return index;
  };
  return {
    length: array.length,
    place: array,
    distanceFrom: ({ place }) =>
      place.buffer === array.buffer ? (array.byteOffset - place.byteOffset) / array.BYTES_PER_ELEMENT : Number.NaN,
    get: (index) => toLane(type, array[inside(index)] ?? 0),
    set(index, value) {
      array[inside(index)] = toElement(type, value);
    },
  };
}

/** With the sign of a zero, and with no more digits than it takes to tell one `f32` from the next. */
export function formatLane(type: ElementType, value: Lane): string {
  if (Object.is(value, -0)) return "-0";
  if (type !== "f32" || typeof value === "bigint") return String(value);
  for (let digits = 1; digits <= 9; digits++) {
    const shorter = Number(value.toPrecision(digits));
    if (Math.fround(shorter) === value) return String(Number.isSafeInteger(value) ? value : shorter);
  }
  return String(value);
}
