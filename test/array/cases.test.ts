import { runInNewContext } from "node:vm";
import { describe, expect, test } from "vitest";
import { array, difference, randomArray, resident, TARGETS } from "./support.js";

const { alloc, free } = array;

describe.each(TARGETS)("on %s", (target) => {
  const f = new Proxy({}, { get: (_, name) => array[name].on(target) });
  /** The array, and many copies of it one after another: short arrays take another path. */
  const bothLengths = (values) => [
    values,
    values.constructor.from({ length: 60 * values.length }, (_, i) => values[i % values.length]),
  ];

  test.each([1e-25, 3e-23, 1e-21])("products of %d do not underflow", (value) => {
    for (const a of [4, 1000, 20_001].map((length) => new Float32Array(length).fill(value))) {
      const zeros = new Float32Array(a.length);
      const sums = [f.dot(a, a), f.squaredDistance(a, zeros), f.dotRows(a, a)[0], f.squaredDistanceRows(a, zeros)[0]];
      for (const sum of sums) expect(sum / (a.length * a[0] ** 2)).toBeCloseTo(1, 6);
    }
  });

  test("minima and maxima propagate NaN from any position, and put −0 below +0", () => {
    expect(f.min(Float32Array.of(Number.NaN, 1), Float32Array.of(1, Number.NaN))).toEqual(
      Float32Array.of(Number.NaN, Number.NaN),
    );
    for (const zeros of [Float32Array.of(0, -0), Float64Array.of(-0, 0)].flatMap(bothLengths)) {
      expect(f.max(zeros, f.neg(zeros)).every((x) => Object.is(x, 0))).toBe(true);
      expect([f.minOf(zeros), f.maxOf(zeros), f.argMin(zeros), f.argMax(zeros)]).toEqual([-0, 0, 0, 0]);
    }
    for (const [type, length] of [
      ["f32", 7],
      ["f32", 71],
      ["f64", 71],
    ]) {
      for (let position = 0; position < length; position++) {
        const a = randomArray(type, length, 1).with(position, Number.NaN);
        expect([f.minOf(a), f.maxOf(a), f.argMin(a), f.argMax(a)]).toEqual([
          Number.NaN,
          Number.NaN,
          position,
          position,
        ]);
      }
    }
  });

  test.each([
    ["shiftLeft", Int8Array.of(1), [9], Int8Array.of(2)],
    ["shiftLeft", BigInt64Array.of(5n), [64], BigInt64Array.of(5n)],
    [
      "cast",
      Float32Array.of(Number.NaN, 2 ** 31, -3e9, -1.9),
      [Int32Array],
      Int32Array.of(0, 2147483647, -2147483648, -1),
    ],
    ["cast", Float64Array.of(1022.99998194495), [Int32Array], Int32Array.of(1022)],
    ["exp", Float32Array.of(Number.NaN, -100, 89), [], Float32Array.of(Number.NaN, 3.78e-44, Infinity)],
    ["pow", Float32Array.of(3, 2, 1, 0), [2], Float32Array.of(9, 4, 1, 0)],
  ])("%s of %s", (name, input, rest, output) => {
    const expected = bothLengths(output);
    expect(bothLengths(input).map((a) => f[name](a, ...rest))).toEqual(expected);
  });

  test("the sine of a value has the same bits alone and at each place in a longer array", () => {
    expect(f.sin(Float32Array.of(1e9))[0]).toBeCloseTo(0.5458434, 6);
    for (const value of [0.7, 1234.5, 1e9]) {
      const [alone] = f.sin(Float32Array.of(value));
      const others = randomArray("f32", 37, 2).map((x, i) => (i % 5 === 0 ? x * 1e20 : x));
      for (const position of others.keys()) expect(f.sin(others.with(position, value))[position]).toBe(alone);
    }
  });

  test("a remainder of floats is exact beside every multiple, however large", () => {
    for (const type of ["f32", "f64"]) {
      const b = randomArray(type, 4000, 3).map(
        (x, i) => (x / 3) * 2 ** ([0, -140, 90, -1060, 990][Math.floor(i / 800)] ?? 0),
      );
      const step = type === "f32" ? 2 ** -23 : 2 ** -52;
      const a = b.map(
        (x, i) => x * Math.floor(1.7 ** ((i % 800) / 14)) * (1 + ((i % 3) - 1) * step) * (i % 7 ? 1 : -1),
      );
      expect(
        difference(
          f.mod(a, b),
          a.map((x, i) => x % b[i]),
        ),
      ).toBeUndefined();
    }
  });

  test("sums see only their subarray, and neither wrap nor drift", () => {
    expect(f.sum(Float32Array.of(9, 1, 2, 3, 9).subarray(1, 4))).toBe(6);
    expect(f.sum(Int32Array.of(16777216, 1, 1))).toBe(16777218);
    expect(bothLengths(Int8Array.of(1)).map((a) => f.dot(a, f.neg(a)))).toEqual([-1, -60]);
    expect(Math.abs(f.sum(new Float32Array(1e7).fill(0.1)) / 1e6 - 1)).toBeLessThan(2e-6);
    expect(Math.abs(f.prefixSum(new Float32Array(1e6).fill(0.1)).at(-1) / 1e5 - 1)).toBeLessThan(2e-6);
    expect(f.sum(new Float32Array(1000).fill(2 ** 127))).toBe(1000 * 2 ** 127);
  });

  test("where `out` overlaps an input, the input is read first", () => {
    for (const length of [9, 200, 40_000]) {
      for (const place of [(same) => same, resident]) {
        const x = place(Float32Array.from({ length }, (_, i) => i + 1));
        f.mul(x.subarray(0, length - 1), 2, { out: x.subarray(1) });
        expect(
          difference(
            x,
            x.map((_, i) => (i === 0 ? 1 : 2 * i)),
          ),
        ).toBeUndefined();
      }
    }
  });

  test("the cosine distance stays between 0 and 2, at any scale", () => {
    for (let seed = 1; seed < 200; seed++) {
      const a = randomArray("f32", 20 + seed, seed);
      expect(f.cosineDistance(a, a)).toBe(0);
      expect(f.cosineDistance(a, f.mul(a, 1.0000001))).toBeGreaterThanOrEqual(0);
      expect(f.cosineDistance(a, f.mul(a, -3))).toBeLessThanOrEqual(2);
    }
    const [a, b] = [1, 2].map((seed) => randomArray("f32", 100, seed));
    for (const scale of [2 ** -90, 2 ** 90])
      expect(f.cosineDistance(f.mul(a, scale), f.mul(b, scale))).toBeCloseTo(f.cosineDistance(a, b), 6);
    expect([f.cosineDistance(a, new Float32Array(100)), f.cosineDistance(a, a.with(3, Number.NaN))]).toEqual([
      1,
      Number.NaN,
    ]);
  });

  test.each([4, 40, 6000])("the cosine distance of %i f64 elements does not depend on their size", (length) => {
    // The second halves are (3, 4, …) and (4, 3, …), so the cosine is 24/25. The zeros fill the first blocks.
    const vector = (scale, pair) => new Float64Array(length).map((_, i) => (i < length / 2 ? 0 : scale * pair[i % 2]));
    const asView = (data) => ({ data, shape: [length], stride: [-1], offset: length - 1 });
    const where = new Uint8Array(length).fill(1);
    const scales = [Number.MIN_VALUE, 1e-200, 1e-160, 1e-130, 1, 1e149, 1e160, 2 ** 1021];
    for (const [p, q] of scales.flatMap((p) => scales.map((q) => [p, q]))) {
      const [a, b] = [vector(p, [3, 4]), vector(q, [4, 3])];
      const distances = [
        f.cosineDistance(a, b),
        f.cosineDistance(asView(a), asView(b)),
        f.cosineDistance(a, b, { where }),
        ...f.cosineDistanceRows(a, b),
      ];
      for (const distance of distances) expect(distance, `${p} and ${q}`).toBeCloseTo(1 / 25, 12);
    }
    const [zeros, tiny, ...broken] = [0, 1e-200, Infinity, Number.NaN].map((scale) => vector(scale, [3, 4]));
    for (const wrap of [(data) => data, asView]) {
      const fromTiny = [tiny, zeros, ...broken].map((other) => f.cosineDistance(wrap(tiny), wrap(other)));
      expect([f.cosineDistance(wrap(zeros), wrap(zeros)), ...fromTiny]).toEqual([0, 0, 1, Number.NaN, Number.NaN]);
    }
  });

  test("empty arrays", () => {
    const [none, noBytes] = [new Float32Array(0), new Int8Array(0)];
    expect([f.mean(none), f.minOf(none), f.maxOf(none), f.minOf(noBytes), f.maxOf(noBytes)]).toEqual([
      Number.NaN,
      Infinity,
      -Infinity,
      127,
      -128,
    ]);
    expect([f.add(none, 1), f.equal(none, none)]).toEqual([none, new Uint8Array(0)]);
  });

  test("a value that an integer type lacks is not found, and bounds need not be elements", () => {
    for (const bytes of bothLengths(Uint8Array.of(44, 255, 1, 0))) {
      for (const value of [300, -1, 1.5, Number.NaN])
        expect([f.countEqual(bytes, value), f.indexOf(bytes, value)]).toEqual([0, -1]);
      expect(f.filterBetween(bytes, 0.5, Infinity)).toEqual(bytes.filter(Boolean));
      expect([f.filterBetween(bytes, 256, 300).length, f.filterBetween(bytes, Number.NaN, 9).length]).toEqual([0, 0]);
    }
    expect(bothLengths(Float32Array.of(0.1)).map((a) => f.countEqual(a, 0.1))).toEqual([1, 60]);
  });

  test.each([
    ["a subarray", (length) => new Uint8Array(length + 9).subarray(3, length + 3)],
    ["a Buffer", (length) => Buffer.alloc(length)],
    ["shared memory", (length) => new Uint8Array(new SharedArrayBuffer(length))],
    ["another realm's array", (length) => runInNewContext(`new Uint8Array(${length})`)],
    ["a view of an array from alloc", (length) => alloc(Uint8Array, length + 99).subarray(3, length + 3)],
  ])("%s can be read and written", (_, create) => {
    for (const length of [5, 1000, 70_001]) {
      const [a, out] = [create(length).fill(3), create(length).fill(1)];
      expect(f.mul(a, a, { out, where: a.map((_, i) => i % 2) })).toBe(out);
      expect(f.sum(out)).toBe(length + 8 * Math.floor(length / 2));
      f.add(a, a, { out });
      expect(f.dot(a, out)).toBe(18 * length);
      expect(new Uint8Array(out.buffer)[out.byteOffset + length] ?? 0).toBe(0);
    }
  });
});

test("an array from alloc is unchanged after 500 MB more were allocated", () => {
  const first = alloc(Float32Array, 100).fill(2);
  const more = Array.from({ length: 5 }, () => alloc(Uint8Array, 100e6));
  expect([array.sum(first), array.sum(new Float32Array(3e6).fill(1)), first.length]).toEqual([200, 3e6, 100]);
  more.forEach(free);
});

test("extra memory does not grow with the input", () => {
  const [a, out, where] = [new Float32Array(4e6), new Float32Array(4e6), new Uint8Array(4e6)];
  const run = (length) => {
    const [x, y, mask] = [a, out, where].map((whole) => whole.subarray(0, length));
    array.add(x, x, { out: y, where: mask });
    array.dot(x, y, { where: mask });
    array.filterBetween(x, 1, 2);
  };
  run(100_000);
  const before = process.memoryUsage().external;
  run(4e6);
  expect(process.memoryUsage().external - before).toBeLessThan(1e6);
});
