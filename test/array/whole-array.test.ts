import { describe, expect, test } from "vitest";
import {
  array,
  CLASSES,
  difference,
  element,
  isBig,
  isFloat,
  randomArray,
  randomMask,
  resident,
  strided,
  TARGETS,
  TYPES,
} from "./support.js";

/** A little more than the 32 KB that are staged at once, so three blocks. */
const longFor = (type) => 32_768 / CLASSES[type].BYTES_PER_ELEMENT + 77;
/** Short, around a vector, around a chunk, and long. */
const lengthsFor = (type) => [0, 1, 15, 33, 64, 1027, longFor(type)];

const exact = (type, x) => (isFloat(type) ? x : BigInt(x));
const addUp = (type, terms) => terms.reduce((sum, term) => sum + term, exact(type, 0));
const pairs = (type, a, b, term) =>
  addUp(
    type,
    Array.from(a, (x, i) => term(exact(type, x), exact(type, b[i]))),
  );
const bitCount = (bits, x) => BigInt(BigInt.asUintN(bits, x).toString(2).replaceAll("0", "").length);

function cosineOf(a, b) {
  const [ab, aa, bb] = [
    [a, b],
    [a, a],
    [b, b],
  ].map(([p, q]) => Array.from(p).reduce((sum, x, i) => sum + Number(x) * Number(q[i]), 0));
  return aa === 0 || bb === 0 ? Number(aa !== bb) : 1 - ab / Math.sqrt(aa * bb);
}

/** Each function's result by a plain loop, and how far from it the function may be. */
function expectations(type, a, b) {
  const rounding = { f32: 1e-6, f64: 1e-14 }[type] ?? 0;
  const scale = 16 * a.length * rounding;
  const products = type.endsWith("32") && !isFloat(type) ? 2 ** 14 * a.length : scale;
  const sum = pairs(type, a, a, (x) => x);
  const [least, greatest] = [0, -1].map((end) => a.toSorted().at(end));
  const value = a.at(-1) ?? element(type, 1);
  return [
    ["sum", [a], sum, scale],
    ["dot", [a, b], pairs(type, a, b, (x, y) => x * y), products],
    ["squaredDistance", [a, b], pairs(type, a, b, (x, y) => (x - y) * (x - y)), 4 * products],
    ["cosineDistance", [a, b], cosineOf(a, b), rounding + 1e-12],
    ["argMin", [a], a.indexOf(least), 0],
    ["argMax", [a], a.indexOf(greatest), 0],
    ["countEqual", [a, value], a.filter((x) => x === value).length, 0],
    ["indexOf", [a, value], a.indexOf(value), 0],
    ...(isFloat(type)
      ? []
      : [["hamming", [a, b], pairs(type, a, b, (x, y) => bitCount(a.BYTES_PER_ELEMENT * 8, x ^ y)), 0]]),
    ...(a.length === 0
      ? []
      : [
          ["mean", [a], Number(sum) / a.length, 16 * rounding],
          ["minOf", [a], least, 0],
          ["maxOf", [a], greatest, 0],
        ]),
  ];
}

function expectNear(actual, expected, tolerance, label) {
  if (tolerance > 0) expect(Math.abs(actual - Number(expected)), label).toBeLessThanOrEqual(tolerance);
  else expect(String(actual), label).toBe(String(expected));
}

const placed = (args, place) => args.map((arg) => (ArrayBuffer.isView(arg) ? place(arg) : arg));

describe.each(TYPES)("%s", (type) => {
  test("reductions agree with plain loops, and give the same bits wherever the elements are", () => {
    for (const length of lengthsFor(type)) {
      const [a, b] = [randomArray(type, length, 1), randomArray(type, length, 2)];
      for (const [name, args, expected, tolerance] of expectations(type, a, b)) {
        const [inArena, apart] = [placed(args, resident), placed(args, strided)];
        for (const target of TARGETS) {
          const [f, label] = [array[name].on(target), `${name} of ${length} on ${target}`];
          const result = f(...args);
          expectNear(result, expected, tolerance, label);
          expectNear(f(...apart), expected, tolerance, `${label}, strided`);
          expect(f(...inArena), `${label}, from alloc`).toBe(result);
        }
      }
    }
  });

  test("`where` leaves elements out of a reduction", () => {
    for (const length of [0, 37, longFor(type)]) {
      const [a, b, where] = [randomArray(type, length, 3), randomArray(type, length, 4), randomMask(length, 5)];
      const positions = Array.from(where.keys()).filter((i) => where[i]);
      const kept = (all) => all.filter((_, i) => where[i]);
      for (const [name, args, result, tolerance] of expectations(type, kept(a), kept(b))) {
        const expected = /^(arg|index)/.test(name) ? (positions[result] ?? -1) : result;
        const whole = args.map((arg, position) => (ArrayBuffer.isView(arg) ? [a, b][position] : arg));
        for (const target of TARGETS)
          expectNear(
            array[name].on(target)(...whole, { where }),
            expected,
            tolerance,
            `${name} of ${length} on ${target}`,
          );
      }
    }
  });

  test.each(TARGETS)("filters and running sums on %s", (target) => {
    const [filter, filterBetween, prefixSum] = ["filter", "filterBetween", "prefixSum"].map((name) =>
      array[name].on(target),
    );
    for (const length of lengthsFor(type)) {
      const [a, mask] = [randomArray(type, length, 6), randomMask(length, 7)];
      const [low, , , high] = randomArray(type, 4, 8).sort();
      // Small whole floats add exactly in any order.
      const terms = isFloat(type) ? a.map(Math.round).map((x) => x + 0) : a;
      const sums = terms.slice();
      for (let i = 1; i < length; i++) sums[i] += sums[i - 1];
      for (const [f, args, expected] of [
        [filter, [a, mask], a.filter((_, i) => mask[i])],
        [filterBetween, [a, low, high], a.filter((x) => low <= x && x <= high)],
        [prefixSum, [terms], sums],
      ]) {
        const inPlace = args[0].slice();
        for (const [how, result] of Object.entries({
          ordinary: f(...args),
          resident: f(...placed(args, resident), { out: resident(new CLASSES[type](length)) }),
          strided: f(...placed(args, strided)),
          "into an exact out": f(...args, { out: new CLASSES[type](expected.length) }),
          "in place": f(inPlace, ...args.slice(1), { out: inPlace }),
        })) {
          expect(result).toBeInstanceOf(CLASSES[type]);
          expect(difference(result, expected), `${f.name} of ${length}, ${how}`).toBeUndefined();
        }
        expect(difference(inPlace.subarray(expected.length), args[0].subarray(expected.length))).toBeUndefined();
      }
    }
  });

  test.each(TARGETS)("each row scores as the pair would, on %s", (target) => {
    for (const name of ["dot", "squaredDistance", "cosineDistance", ...(isFloat(type) ? [] : ["hamming"])]) {
      const [pair, all] = [array[name].on(target), array[`${name}Rows`].on(target)];
      for (const [height, width] of [
        [0, 5],
        [130, 67],
        [2, longFor(type)],
      ]) {
        const [query, rows] = [randomArray(type, width, 9), randomArray(type, height * width, 10)];
        const expected = Float64Array.from({ length: height }, (_, i) =>
          Number(pair(query, rows.subarray(i * width, (i + 1) * width))),
        );
        const transposed = rows.map((_, i) => rows[(i % height) * width + Math.floor(i / height)]);
        for (const given of [rows, resident(rows), { data: transposed, shape: [height, width], stride: [1, height] }])
          expect(difference(all(query, given), expected), `${name}Rows, ${height} by ${width}`).toBeUndefined();
      }
    }
  });
});

describe.each(TYPES.filter((type) => !isFloat(type)))("%s", (type) => {
  test.each(TARGETS)("sums of extreme integers do not wrap on %s", (target) => {
    const bits = CLASSES[type].BYTES_PER_ELEMENT * 8;
    const limits = type.startsWith("u")
      ? [0n, 2n ** BigInt(bits) - 1n]
      : [-(2n ** BigInt(bits - 1)), 2n ** BigInt(bits - 1) - 1n];
    const as = (x) => (isBig(type) ? x : Number(x));
    const length = 70_000;
    const [low, high] = limits.map((limit) => new CLASSES[type](length).fill(as(limit)));
    for (const [position, a] of [low, high].entries()) {
      expect(array.sum.on(target)(a)).toBe(as(limits[position] * BigInt(length)));
      expect(array.countEqual.on(target)(a, a[0])).toBe(length);
      if (bits !== 32) expect(array.dot.on(target)(a, a)).toBe(as(limits[position] ** 2n * BigInt(length)));
    }
    expect(array.hamming.on(target)(low, high)).toBe(bits * length);
    if (bits !== 32)
      expect(array.squaredDistance.on(target)(low, high)).toBe(as((limits[1] - limits[0]) ** 2n * BigInt(length)));
  });
});

test.each(TARGETS)("bits are packed from the lowest, and unpacked again, on %s", (target) => {
  const [packBits, unpackBits] = [array.packBits.on(target), array.unpackBits.on(target)];
  expect(packBits(Uint8Array.of(1, 0, 9, 0, 0, 0, 0, 0, 1))).toEqual(Uint8Array.of(5, 1));
  expect(unpackBits(Uint8Array.of(5))).toEqual(Uint8Array.of(1, 0, 1, 0, 0, 0, 0, 0));
  for (const length of [...lengthsFor("u8"), 300_003]) {
    const mask = randomMask(length, 11);
    const bits = new Uint8Array(Math.ceil(length / 8));
    for (let i = 0; i < length; i++) if (mask[i]) bits[i >> 3] |= 1 << (i & 7);
    for (const place of [(same) => same, resident]) {
      expect(difference(packBits(place(mask), { out: place(bits.map(() => 255)) }), bits)).toBeUndefined();
      expect(difference(unpackBits(place(bits), length), mask.map(Boolean))).toBeUndefined();
    }
  }
});
