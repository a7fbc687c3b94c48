import { alloc } from "lanesmith/array";
import { installedTargets } from "../../generated/dist/runtime/native.js";

export const array = await import("lanesmith/array");
/** Best last. With the C targets, if `lanesmith native` has been run here. One with features has only some kernels. */
export const TARGETS = [
  ...["scalar", "simd128", "relaxed"],
  ...installedTargets()
    .flatMap(({ name, addon }) => (addon.obstacle(name) ? [] : name))
    .reverse(),
];

export const CLASSES = {
  i8: Int8Array,
  u8: Uint8Array,
  i16: Int16Array,
  u16: Uint16Array,
  i32: Int32Array,
  u32: Uint32Array,
  i64: BigInt64Array,
  u64: BigUint64Array,
  f32: Float32Array,
  f64: Float64Array,
};

export const TYPES = Object.keys(CLASSES);
export const isFloat = (type) => type.startsWith("f");
export const isBig = (type) => type === "i64" || type === "u64";
export const element = (type, number) => (isBig(type) ? BigInt(number) : number);

/** A seeded source of 32-bit integers. */
export function randomSource(seed) {
  let state = seed * 2654435761 || 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state >>> 0;
  };
}

/** Integers from the whole range of the type, or floats between −4 and 4. */
export function randomArray(type, length, seed) {
  const next = randomSource(seed);
  const values = new CLASSES[type](length);
  for (let i = 0; i < length; i++) {
    values[i] = isBig(type) ? (BigInt(next()) << 32n) | BigInt(next()) : isFloat(type) ? next() / 2 ** 29 - 4 : next();
  }
  return values;
}

/** Bytes of which about half are 0, and the others anything else. */
export function randomMask(length, seed) {
  return randomArray("u8", length, seed).map((byte) => (byte & 4 ? byte : 0));
}

/** The same elements in an array from `alloc`. */
export function resident(values) {
  const copy = alloc(values.constructor, values.length);
  copy.set(values);
  return copy;
}

/** The same elements as every other one of a longer array, backwards. */
export function strided(values) {
  const data = new values.constructor(2 * values.length);
  for (let i = 0; i < values.length; i++) data[data.length - 1 - 2 * i] = values[i];
  return { data, shape: [values.length], stride: [-2], offset: data.length - 1 };
}

/** Where two arrays first differ, as text. Far quicker than `toEqual`, and it tells −0 from 0. */
export function difference(actual, expected) {
  if (actual.length !== expected.length) return `length ${actual.length}, not ${expected.length}`;
  for (let i = 0; i < expected.length; i++) {
    if (!Object.is(actual[i], expected[i])) return `${actual[i]} at ${i} of ${actual.length}, not ${expected[i]}`;
  }
  return undefined;
}
