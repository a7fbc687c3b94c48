import fc from "fast-check";
import { add, alloc, argMin, filter, free, greaterThan, mul, mulAdd, neg, sum } from "lanesmith/array";
import ndarray from "ndarray";
import { expect, test } from "vitest";
import { CLASSES, difference, element, randomArray, randomMask, randomSource, resident, TARGETS } from "./support.js";

const SIZE = 12_000;

/** Every index of a shape, in row-major order. */
function indexesOf(shape) {
  return shape.reduce(
    (prefixes, length) => prefixes.flatMap((prefix) => Array.from({ length }, (_, i) => [...prefix, i])),
    [[]],
  );
}

/** Where a view that is broadcast keeps the element at an index. */
function addressOf({ shape, stride, offset }, index) {
  const own = index.slice(index.length - shape.length);
  return own.reduce((address, i, axis) => address + (shape[axis] === 1 ? 0 : i * stride[axis]), offset);
}

/** Any order of axes, with gaps and reversals, somewhere near the start of the data so that views often overlap. */
function layoutOf(shape) {
  const axes = shape.map((_, axis) => axis);
  return fc
    .record({
      order: fc.shuffledSubarray(axes, { minLength: axes.length }),
      steps: fc.tuple(...axes.map(() => fc.constantFrom(1, 1, 1, 1, -1, 2))),
      start: fc.constantFrom(0, 0, 1, 5, 64),
    })
    .map(({ order, steps, start }) => {
      const stride = [];
      let [size, offset] = [1, start];
      for (const axis of order) {
        stride[axis] = size * steps[axis];
        if (steps[axis] < 0) offset += size * Math.max(shape[axis] - 1, 0);
        size *= Math.max(shape[axis], 1) * Math.abs(steps[axis]);
      }
      return { shape, stride, offset };
    });
}

/** A layout that broadcasts to the shape. */
function sourceOf(shape) {
  const repeats = fc.tuple(...shape.map(() => fc.constantFrom(false, false, false, true)));
  return fc
    .tuple(repeats, fc.constantFrom(0, 0, 0, 1, 2))
    .chain(([ones, dropped]) => layoutOf(shape.map((length, axis) => (ones[axis] ? 1 : length)).slice(dropped)));
}

const shapes = fc.oneof(
  {
    weight: 8,
    arbitrary: fc
      .array(fc.integer({ min: 0, max: 5 }), { maxLength: 4 })
      .filter((shape) => shape.length < 4 || shape.includes(2)),
  },
  { weight: 1, arbitrary: fc.constantFrom([5000], [3, 900], [50, 53], [900, 3]) },
);

const cases = shapes.chain((shape) =>
  fc.record({
    type: fc.constantFrom("u8", "i16", "f32", "i64", "f64"),
    target: fc.constantFrom(...TARGETS),
    isResident: fc.boolean(),
    sharesData: fc.boolean(),
    a: layoutOf(shape),
    b: sourceOf(shape),
    where: fc.option(sourceOf(shape)),
    out: fc.option(layoutOf(shape)),
  }),
);

const DATA = Object.fromEntries(
  Object.entries(CLASSES).map(([type, Class]) => [
    type,
    Class.from(randomArray("u8", SIZE, 1), (byte) => element(type, byte)),
  ]),
);
const MASK = randomMask(SIZE, 2);

test("views, broadcasting, `where` and overlap agree with a naive loop over copies", () => {
  const property = fc.property(cases, ({ type, target, isResident, sharesData, ...layouts }) => {
    const before = DATA[type];
    const [data, other] = [0, 1].map(() => (isResident ? alloc(CLASSES[type], SIZE) : new CLASSES[type](SIZE)));
    data.set(before);
    other.set(before);
    const [a, b] = [layouts.a, layouts.b].map((layout) => ({ data, ...layout }));
    const where = layouts.where ? { data: type === "u8" && sharesData ? data : MASK, ...layouts.where } : undefined;
    const out = layouts.out ? { data: sharesData ? data : other, ...layouts.out } : undefined;
    const indexes = indexesOf(a.shape);
    const maskBefore = where?.data.slice();
    const isSelected = (index) => !where || maskBefore[addressOf(where, index)] !== 0;
    const chosen = indexes
      .map((index, position) => ({ position, x: before[addressOf(a, index)] }))
      .filter(({ position }) => isSelected(indexes[position]));

    expect(sum.on(target)(a, { where })).toBe(chosen.reduce((total, { x }) => total + x, element(type, 0)));
    const least = chosen.reduce((best, one) => (one.x < best.x ? one : best), chosen[0]);
    expect(argMin.on(target)(a, { where })).toBe(least?.position ?? -1);

    const result = add.on(target)(a, b, { out, where });
    const expected = out ? before.slice() : new CLASSES[type](indexes.length);
    for (const index of indexes.filter(isSelected))
      expected[addressOf(result, index)] = before[addressOf(a, index)] + before[addressOf(b, index)];
    expect(result.shape).toEqual(a.shape);
    expect(difference(result.data, expected)).toBeUndefined();
    if (result.data !== data) expect(difference(data, before)).toBeUndefined();
    if (isResident) [data, other].forEach(free);
  });
  fc.assert(property, { seed: 5, numRuns: 700 });
});

test("the views of the ndarray package work, and a new result keeps its inputs' order", () => {
  const rows = ndarray(Float32Array.of(1, 2, 3, 4, 5, 6), [2, 3]);
  const columns = rows.transpose(1, 0);
  expect(mul(rows, 2)).toEqual({ data: Float32Array.of(2, 4, 6, 8, 10, 12), shape: [2, 3], stride: [3, 1], offset: 0 });
  expect(mul(columns, 2)).toEqual({
    data: Float32Array.of(2, 4, 6, 8, 10, 12),
    shape: [3, 2],
    stride: [1, 3],
    offset: 0,
  });
  expect(add(Float32Array.of(10, 20), columns)).toMatchObject({
    data: Float32Array.of(11, 12, 13, 24, 25, 26),
    stride: [1, 3],
  });
  expect(neg(rows.step(1, -1).lo(1, 0)).data).toEqual(Float32Array.of(-6, -5, -4));
  expect(greaterThan(rows.pick(null, 1), 2).data).toEqual(Uint8Array.of(0, 1));
  expect(mulAdd(rows, rows.pick(1, 2), 1, { out: rows })).toBe(rows);
  expect(rows.data).toEqual(Float32Array.of(7, 13, 19, 25, 31, 37));
});

test.each(TARGETS)("an input that is read more than once is not overwritten first, on %s", (target) => {
  const window = { data: new Int32Array(399), shape: [200, 200], stride: [1, 1] };
  add.on(target)(window, 1, { out: window });
  expect(new Set(window.data)).toEqual(new Set([1]));

  const [length, keep] = [40_000, filter.on(target)];
  const twice = (data) => ({ data, shape: [2, length] });
  const [bytes, mask] = [randomMask(2 * length, 1), randomMask(2 * length, 2)];
  for (const operandsOf of [(own) => [own, twice(mask)], (own) => [twice(mask), own]]) {
    const out = bytes.slice();
    const expected = keep(...operandsOf(bytes.subarray(0, length)));
    expect(difference(keep(...operandsOf(out.subarray(0, length)), { out }), expected)).toBeUndefined();
  }
});

test.each(TARGETS)("a transposed operand of any width and place is read in panels, on %s", (target) => {
  const next = randomSource(4);
  for (const type of ["u8", "i16", "f32", "u64"]) {
    for (const [height, width] of [
      [16, 64],
      [37, 83],
      [150, 1030],
    ]) {
      const values = randomArray(type, height * width + 3, next());
      const crossed = {
        data: next() % 2 ? resident(values) : values,
        shape: [height, width],
        stride: [1, height],
        offset: 3,
      };
      const zeros = {
        data: new CLASSES[type === "f32" && next() % 2 ? "f64" : type](height * width),
        shape: crossed.shape,
      };
      const expected = values.subarray(3).map((_, i) => values[3 + (i % width) * height + Math.floor(i / width)]);
      expect(difference(add.on(target)(zeros, crossed).data, expected), `${type} ${height}`).toBeUndefined();
    }
  }
});
