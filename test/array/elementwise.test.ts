import { describe, expect, test } from "vitest";
import { readLibrary } from "../../generator/api/library.js";
import { laneWiseFunctions } from "../../generator/arrays/lane-wise.js";
import { relativeOf } from "../../generator/model/element-types.js";
import { BUILTIN_PACKAGE } from "../../generator/model/paths.js";
import {
  array,
  CLASSES,
  difference,
  isBig,
  isFloat,
  randomArray,
  randomMask,
  resident,
  TARGETS,
  TYPES,
} from "./support.js";

const scalar = await import("lanesmith/scalar");
const FUNCTIONS = laneWiseFunctions(readLibrary(BUILTIN_PACKAGE));
/** Enough for the unrolled loop, the single rounds and the padding. */
const LENGTH = 101;

test("the catalogue's lane-wise primitives have functions, and the others have none", () => {
  const expected =
    "add div mod abs min clamp mulAdd addSat sqrt floor isNaN and not shiftLeft popcount equal between select exp pow atan2";
  expect(Object.keys(array)).toEqual(expect.arrayContaining(expected.split(" ")));
  for (const name of ["reverse", "permute", "compress", "load", "reduceAdd", "splat", "maskAdd", "addElement"])
    expect(array).not.toHaveProperty(name);
});

function operandFor({ role, of }, own, seed) {
  const type = of === "Signed" ? relativeOf(own, of) : own;
  if (role === "int") return 3 + seed;
  if (role === "mask") return randomMask(LENGTH, seed);
  const values = randomArray(type, LENGTH, seed);
  if (isFloat(type)) values.set([Number.NaN, Infinity, -0, 0, -Infinity, 1e-40], 7 * seed);
  return values;
}

function byLanes({ functor, params, returns }, type, args) {
  const lane = (arg, i, position) => {
    const value = ArrayBuffer.isView(arg) ? arg[i] : arg;
    return params[position].role === "mask" ? Boolean(value) : value;
  };
  const results = Array.from({ length: LENGTH }, (_, i) =>
    scalar[type][functor](...args.map((arg, position) => lane(arg, i, position))),
  );
  return (returns.role === "mask" ? Uint8Array : CLASSES[type]).from(results);
}

const isClose = (x, y) => Object.is(x, y) || Math.abs(x - y) <= 1e-3 * Math.max(1e-2, Math.abs(y));

describe.each(FUNCTIONS)("$name", ({ name, overloads }) => {
  test("gives each element what the primitive gives one lane, with arrays and with scalars", () => {
    for (const primitive of overloads) {
      const isTyped = primitive.params.some(({ role }) => role === "register");
      for (const type of isTyped ? primitive.types : ["u8"]) {
        const arrays = primitive.params.map((param, position) => operandFor(param, type, position + 1));
        const lead = primitive.params.findIndex(({ role }) => role === (isTyped ? "register" : "mask"));
        const mixed = arrays.map((arg, position) =>
          position === lead || overloads.length > 1 ? arg : (arg[50] ?? arg),
        );
        for (const args of [arrays, mixed]) {
          const expected = byLanes(primitive, type, args);
          for (const target of TARGETS) {
            const f = array[name].on(target);
            const result = f(...args);
            const label = `${primitive.functor} of ${type} on ${target}`;
            expect(result.constructor, label).toBe(expected.constructor);
            // `lanesmith test` holds each primitive to its own bound.
            const settled =
              primitive.tolerance && isFloat(type)
                ? expected.map((y, i) => (isClose(result[i], y) ? result[i] : y))
                : expected;
            expect(difference(result, settled), label).toBeUndefined();
            const start = f(...args.map((arg) => (ArrayBuffer.isView(arg) ? arg.subarray(5, 14) : arg)));
            expect(difference(start, result.subarray(5, 14)), `${label}, on a short array`).toBeUndefined();
          }
        }
      }
    }
  });
});

function castOne(x, from, to) {
  if (isFloat(to)) return Number(x);
  const bits = CLASSES[to].BYTES_PER_ELEMENT * 8;
  let whole = isFloat(from) ? 0n : BigInt(x);
  if (isFloat(from) && !Number.isNaN(x)) {
    const [min, max] = to.startsWith("u")
      ? [0n, 2n ** BigInt(bits) - 1n]
      : [-(2n ** BigInt(bits - 1)), 2n ** BigInt(bits - 1) - 1n];
    whole = x <= min ? min : x >= max ? max : BigInt(Math.trunc(x));
  }
  return isBig(to) ? whole : Number(BigInt.asIntN(bits, whole));
}

test.each(TYPES)("cast from %s wraps integers, and truncates and saturates floats", (from) => {
  const a = randomArray(from, LENGTH, 1).map((x, i) => (isFloat(from) ? x * 2 ** (0.7 * i) : x));
  if (isFloat(from))
    a.set([Number.NaN, Infinity, -Infinity, -0, -1.9, 2 ** 31, -3e9, 1022.99998194495, 255.9, 2 ** 63], 1);
  for (const to of TYPES) {
    const expected = CLASSES[to].from(Array.from(a, (x) => castOne(x, from, to)));
    for (const target of TARGETS) {
      const cast = array.cast.on(target);
      const neighbours = [resident(expected), resident(expected)];
      expect(difference(cast(a, CLASSES[to]), expected), `to ${to} on ${target}`).toBeUndefined();
      cast(resident(a), CLASSES[to], { out: neighbours[0] });
      for (const result of neighbours)
        expect(difference(result, expected), `to ${to} on ${target}, from alloc`).toBeUndefined();
    }
  }
});
