import { application, functionBody } from "./statements.js";

const ARRAYS = {
  ...{ ints: Int32Array, alias: Int32Array, bytes: Uint8Array, shorts: Int16Array, words: Uint32Array },
  ...{
    singles: Float32Array,
    doubles: Float64Array,
    others: Float64Array,
    signed: BigInt64Array,
    unsigned: BigUint64Array,
  },
};
const PARAMETERS = [
  ...Object.entries(ARRAYS).map(([name, type]) => `${name}: ${type.name}`),
  "x: number",
  "y: number",
  "m: int",
  "n: int",
  "flag: boolean",
];

/**
 * A kernel that computes with scalars and arrays, or, every fourth time, one that calls `apply`. It leaves
 * values in `trace` as it goes, since a NaN in its result would hide them.
 */
export function randomKernel(random, name) {
  let names = 0;
  const scope = {
    ...{ numbers: ["x", "y", "m", "n"], variables: ["x"], booleans: ["flag"], bigints: { signed: [], unsigned: [] } },
    ...{
      counters: [],
      helpers: [],
      labels: [],
      isScalar: true,
      arrays: true,
      writes: true,
      fresh: () => `v${names++}`,
    },
  };
  const body = random.below(4) ? functionBody(random, scope, 3) : application(random, scope);
  return `export function ${name}(${PARAMETERS.join(", ")}, trace: Float64Array) { let traced = 0; ${body} }`;
}

export const forCompiler = (kernel) => kernel.replaceAll("⟦", "[").replaceAll("⟧", "]");

/** The same code, with the one difference that an access outside an array throws. */
export function forOracle(kernel) {
  return kernel.replace(/(\w+)⟦/g, "$1[inside($1, ").replaceAll("⟧", ")]");
}

export const ORACLE_PRELUDE = `function inside(array, index) {
  if (array[index] === undefined) throw new RangeError("Outside.");
  return index + 0;
}`;

const INTEGERS = [0, 1, -1, 2, 3, 5, -8, 31, 100, 65_536, 2 ** 31 - 1, -(2 ** 31), 1_234_567_891];
const NUMBERS = [...INTEGERS, -0, 0.5, -1.5, 2.5, 1 / 3, 2 ** 32 + 1, -(2 ** 53), 1e19, Infinity, NaN];

/** Gives a function that makes equal arguments at each call. Some of the integer arrays share memory. */
export function randomArguments(random) {
  const length = random.pick([4, 5, 7, 9]);
  const contents = Object.entries(ARRAYS).map(([name, type]) => {
    const isBig = type.name.startsWith("Big");
    const item = () =>
      isBig ? BigInt(random.pick(INTEGERS)) << BigInt(random.pick([0, 0, 32])) : random.pick(NUMBERS);
    const isOdd = !type.name.includes("64") && random.below(12) === 0;
    return [name, type.from({ length: isOdd ? random.below(12) : length }, item)];
  });
  const scalars = [
    random.pick(NUMBERS),
    random.pick(NUMBERS),
    random.pick(INTEGERS),
    random.pick(INTEGERS),
    random.below(2) === 0,
  ];
  const [offset, sharing] = [random.below(2), random.below(8)];
  return () => {
    const arrays = Object.fromEntries(contents.map(([name, array]) => [name, array.slice()]));
    if (sharing & 1) arrays.alias = arrays.ints.subarray(offset);
    if (sharing & 2) arrays.bytes = new Uint8Array(arrays.ints.buffer).subarray(offset, offset + length);
    if (sharing === 4) arrays.others = arrays.doubles;
    return [...Object.values(arrays), ...scalars, new Float64Array(64)];
  };
}
