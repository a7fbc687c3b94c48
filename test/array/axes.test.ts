import { describe, expect, test } from "vitest";
import { at, disagreement, elementsOf, positionsOf, randomView } from "./layouts.js";
import { array, CLASSES, isBig, isFloat, randomSource, TARGETS, TYPES } from "./support.js";

const total = (xs) => xs.reduce((p, q) => p + q, 0);
const dot = (xs, ys) => total(xs.map((x, i) => x * ys[i]));
const indexOfBest = (xs, best) => xs.findIndex((x) => x === best || Number.isNaN(x));
const [ownType, sumType] = [(type) => type, (type) => (isFloat(type) || isBig(type) ? type : "f64")];
const bitsIn = (xs, type) =>
  total(
    xs.map(
      (x) =>
        BigInt.asUintN(Number(type.slice(1)), BigInt(x))
          .toString(2)
          .replaceAll("0", "").length,
    ),
  );
const meanType = (type) => (isFloat(type) ? type : "f64");

/** The second argument, the type of the results, and a plain loop. */
const REDUCTIONS = {
  sum: ["", sumType, total],
  mean: ["", meanType, (xs) => total(xs) / xs.length],
  norm: ["", meanType, (xs) => Math.sqrt(dot(xs, xs))],
  variance: [
    "",
    meanType,
    (xs, _, __, mean = total(xs) / xs.length) => total(xs.map((x) => (x - mean) ** 2)) / xs.length,
  ],
  minOf: ["", ownType, (xs) => (xs.length > 0 ? Math.min(...xs) : undefined)],
  maxOf: ["", ownType, (xs) => (xs.length > 0 ? Math.max(...xs) : undefined)],
  argMin: ["", () => "i32", (xs) => indexOfBest(xs, Math.min(...xs))],
  argMax: ["", () => "i32", (xs) => indexOfBest(xs, Math.max(...xs))],
  any: ["", () => "u8", (xs) => Number(xs.some((x) => x !== 0))],
  all: ["", () => "u8", (xs) => Number(xs.every((x) => x !== 0))],
  indexOf: ["value", () => "i32", (xs) => xs.indexOf(2)],
  countEqual: ["value", () => "f64", (xs) => xs.filter((x) => x === 2).length],
  dot: ["array", sumType, dot],
  squaredDistance: ["array", sumType, (xs, ys) => total(xs.map((x, i) => (x - ys[i]) ** 2))],
  cosineDistance: [
    "array",
    meanType,
    (xs, ys, _, [xy, xx, yy] = [dot(xs, ys), dot(xs, xs), dot(ys, ys)]) =>
      xx === 0 || yy === 0 ? xy + Number(xx !== yy) : 1 - xy / Math.sqrt(xx * yy),
  ],
  hamming: [
    "array",
    () => "f64",
    (xs, ys, type) =>
      bitsIn(
        xs.map((x, i) => x ^ ys[i]),
        type,
      ),
  ],
  jaccard: [
    "array",
    () => "f64",
    (xs, ys, type) =>
      bitsIn(
        xs.map((x, i) => x ^ ys[i]),
        type,
      ) /
      (bitsIn(
        xs.map((x, i) => x | ys[i]),
        type,
      ) || 1),
  ],
};

const SHAPES = [[5], [0, 3], [3, 0, 2], [4, 1, 3], [9, 37], [70, 19], [2, 3, 4, 5], [19, 1100], [4200, 2], [11, 6, 17]];

/** For each position of the other axes, the positions along the chosen ones. */
function linesOf(shape, axes) {
  const along = positionsOf(shape.map((length, axis) => (axes.includes(axis) ? length : 1)));
  const starts = positionsOf(shape.map((length, axis) => (axes.includes(axis) ? 1 : length)));
  return starts.map((start) => along.map((step) => start.map((index, axis) => index + step[axis])));
}

describe("along any axes of any layout, on every target", () => {
  test.each(Object.keys(REDUCTIONS).map((name, seed) => [name, seed + 1]))("%s", (name, seed) => {
    const [second, typeOfResult, plain] = REDUCTIONS[name];
    const next = randomSource(seed);
    for (let round = 0; round < 40; round++) {
      const takesFloats = name !== "hamming" && name !== "jaccard";
      const type = TYPES[takesFloats && next() % 2 ? 8 + (next() % 2) : next() % 3 ? next() % 8 : 6 + (next() % 2)];
      const shape = SHAPES[round % SHAPES.length];
      const axes = round % 4 ? [next() % shape.length] : [...shape.keys()].filter(() => next() % 2);
      const a = randomView(type, shape, next, next() % 2 === 0);
      const b = randomView(type, shape.slice(next() % 2), next);
      const where = next() % 3 === 0 ? randomView("u8", shape, next) : undefined;
      const expected = linesOf(shape, axes).map((line) => {
        const kept = line.filter((position) => !where || at(where, position));
        const [xs, ys] = [a, b].map((view) => kept.map((position) => Number(at(view, position))));
        const value = plain(xs, ys, type) ?? Number(array[name](new CLASSES[type](0)));
        // An index counts the elements that are left out too.
        return /^arg|^index/.test(name) ? line.indexOf(kept[value]) : value;
      });
      const keepDims = next() % 2 === 0;
      const options = { axis: axes.map((axis) => (next() % 2 ? axis : axis - shape.length)), keepDims, where };
      for (const target of TARGETS) {
        const result = array[name].on(target)(a, ...{ "": [], value: [2], array: [b] }[second], options);
        expect(
          [result.data.constructor, result.shape, disagreement(elementsOf(result).map(Number), expected, 1e-6)],
          `${target} ${type} [${shape}] along ${axes}`,
        ).toEqual([
          CLASSES[typeOfResult(type)],
          shape.flatMap((length, axis) => (axes.includes(axis) ? (keepDims ? 1 : []) : length)),
          undefined,
        ]);
      }
    }
  });

  test("prefixSum, into a new view, another layout, or its input", () => {
    const next = randomSource(99);
    for (let round = 0; round < 40; round++) {
      const [shape, type] = [SHAPES[round % SHAPES.length], TYPES[next() % 10]];
      const axis = next() % shape.length;
      for (const target of TARGETS) {
        const a = randomView(type, shape, next);
        const lines = linesOf(shape, [axis]);
        const expected = lines.flatMap((line) => {
          const running = new CLASSES[type](1);
          return line.map((position) => {
            running[0] += at(a, position);
            return running[0];
          });
        });
        const out = [undefined, a, randomView(type, shape, next)][next() % 3];
        const result = array.prefixSum.on(target)(a, { axis, out });
        const actual = lines.flat().map((position) => at(result, position));
        expect(disagreement(actual, expected), `${target} ${type} [${shape}] along ${axis}`).toBeUndefined();
      }
    }
  });
});

describe.each(TARGETS)("on %s", (target) => {
  const [sum, product, norm, variance] = ["sum", "product", "norm", "variance"].map((name) => array[name].on(target));
  const columns = (data) => ({ data, shape: [data.length / 2, 2] });

  test("`out` may lie in the input, and alone it reduces every axis", () => {
    const data = Float32Array.of(1, 2, 3, 4);
    sum(columns(data), { axis: 0, out: data.subarray(2) });
    expect(data).toEqual(Float32Array.of(1, 2, 4, 6));
    expect(sum(data, { out: new Float64Array(1) })).toEqual(Float64Array.of(13));
  });

  test("the mean of columns is right though their sums overflow an f32", () => {
    const data = new Float32Array(16 * 32).fill(2 ** 127);
    expect(array.mean.on(target)({ data, shape: [16, 32] }, { axis: 0 }).data).toEqual(data.subarray(0, 32));
  });

  test("a long line over several axes may be flat in one operand and scattered in the other", () => {
    const flat = columns(new Float32Array(8400).fill(2));
    expect(array.dot.on(target)(flat, Float32Array.of(1, 3), { axis: [0, 1] }).data).toEqual(Float32Array.of(33_600));
  });

  test("64-bit columns keep every bit, and only their means do not wrap", () => {
    const data = BigInt64Array.of(2n ** 62n + 1n, -3n, 2n ** 62n, 5n, 2n ** 62n + 2n, 5n, -(2n ** 62n), 1n);
    const along = (name, ...second) => [...array[name].on(target)(columns(data), ...second, { axis: 0 }).data];
    expect([along("sum"), along("product")[1], along("mean"), along("argMax"), along("indexOf", 2n ** 62n)]).toEqual([
      [-(2n ** 63n) + 3n, 8n],
      -75n,
      [2 ** 61, 2],
      [2, 1],
      [1, -1],
    ]);
  });

  test("the cosines of columns survive squares that leave the range of a number", () => {
    const [a, b] = [
      [2 ** 900, 1, 0, 0],
      [2 ** -900, 0, 2 ** -900, 1],
    ].map((values) => columns(Float64Array.from(values)));
    expect([...array.cosineDistance.on(target)(a, b, { axis: 0 }).data]).toEqual([
      expect.closeTo(1 - Math.SQRT1_2, 12),
      1,
    ]);
  });

  test("a position among selected elements that are all infinite is that of the first", () => {
    const where = columns(Uint8Array.of(0, 0, 1, 0, 1, 0));
    expect(array.argMin.on(target)(columns(new Float32Array(6).fill(Infinity)), { axis: 0, where }).data).toEqual(
      Int32Array.of(1, -1),
    );
  });

  test("a product does not wrap, but for 64 bits, and a 0 outweighs an overflow in another lane", () => {
    expect(product(new Uint8Array(50).fill(2))).toBe(2 ** 50);
    expect([product(new BigInt64Array(63).fill(2n)), product(new BigUint64Array(0))]).toEqual([-(2n ** 63n), 1n]);
    expect(product(new Float64Array(999).fill(1e30).fill(0, 0, 1))).toBe(0);
    expect(product(columns(Int8Array.of(100, 2, 100, -3)), { axis: 0 }).data).toEqual(Float64Array.of(1e4, -6));
  });

  test("a norm survives squares that leave the range of the type", () => {
    for (const [Class, size] of [
      [Float32Array, 2 ** 100],
      [Float32Array, 2 ** -100],
      [Float64Array, 2 ** 900],
      [Float64Array, 2 ** -900],
    ]) {
      expect(norm(new Class(40_000).fill(size)) / size).toBeCloseTo(200, 9);
      expect(norm(columns(new Class(200).fill(size)), { axis: 0 }).data).toEqual(new Class(2).fill(10 * size));
    }
  });

  test("a variance does not suffer from a large mean, and `ddof` is taken from the count", () => {
    const data = Float64Array.from({ length: 20_000 }, (_, i) => 1e9 + (i & 2));
    expect(variance(data)).toBeCloseTo(1, 9);
    expect(variance(columns(data), { axis: 0, ddof: 5000 }).data[1]).toBeCloseTo(2, 5);
    expect([variance(Int8Array.of(1, 3), { ddof: 1 }), variance(Int8Array.of(1), { ddof: 1 })]).toEqual([
      2,
      Number.NaN,
    ]);
  });
});
