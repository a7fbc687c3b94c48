import { describe, expect, test } from "vitest";
import { at, disagreement, elementsOf, positionsOf, randomView } from "./layouts.js";
import { array, CLASSES, difference, element, randomSource, TARGETS, TYPES } from "./support.js";

/** `numpy.promote_types`, with rows and columns in the order of `TYPES`. */
const TABLE = `
  i8  i16 i16 i32 i32 i64 i64 f64 f32 f64
  i16 u8  i16 u16 i32 u32 i64 u64 f32 f64
  i16 i16 i16 i32 i32 i64 i64 f64 f32 f64
  i32 u16 i32 u16 i32 u32 i64 u64 f32 f64
  i32 i32 i32 i32 i32 i64 i64 f64 f64 f64
  i64 u32 i64 u32 i64 u32 i64 u64 f64 f64
  i64 i64 i64 i64 i64 i64 i64 f64 f64 f64
  f64 u64 f64 u64 f64 u64 f64 u64 f64 f64
  f32 f32 f32 f32 f64 f64 f64 f64 f32 f64
  f64 f64 f64 f64 f64 f64 f64 f64 f64 f64`
  .trim()
  .split(/\s+/);
const PAIRS = TYPES.flatMap((p) => TYPES.map((q) => [p, q]));

describe.each(TARGETS)("on %s", (target) => {
  const [add, mul, dot, dotRows, cast] = ["add", "mul", "dot", "dotRows", "cast"].map((name) => array[name].on(target));

  test("every pair of types promotes by NumPy's table, in any layout", () => {
    const next = randomSource(1);
    for (const [position, [p, q]] of PAIRS.entries()) {
      const shape = [
        [0, 2],
        [3, 5],
        [4, 33],
        [70, 64],
      ][next() % 9 ? next() % 3 : 3];
      const [a, b] = [randomView(p, shape, next, true), randomView(q, shape.slice(next() % 2), next)];
      const pairs = positionsOf(shape).map((place) => [Number(at(a, place)), Number(at(b, place))]);
      const result = add(a, b);
      expect(result.data, `${p} ${q}`).toBeInstanceOf(CLASSES[TABLE[position]]);
      expect(
        disagreement(
          elementsOf(result).map(Number),
          pairs.map(([x, y]) => x + y),
        ),
      ).toBeUndefined();
      expect(Number(dot(a, b))).toBe(pairs.reduce((sum, [x, y]) => sum + x * y, 0));
    }
  });

  test("`out` may have any type of the same kind or a later one, and `where` leaves the rest of it alone", () => {
    const next = randomSource(2);
    for (const [p, q] of PAIRS) {
      const [a, out, where] = [p, q, "u8"].map((type) => randomView(type, [5, 9], next));
      const call = () => add(a, 1, { out, where });
      const expected = positionsOf([5, 9]).map((i) => (at(where, i) ? Number(at(a, i)) + 1 : Number(at(out, i))));
      if ("uif".indexOf(q[0]) < "uif".indexOf(p[0])) expect(call).toThrow(TypeError);
      else expect(elementsOf(call()), `${p} ${q}`).toEqual(expected.map((x) => element(q, x)));
    }
    expect(add(BigInt64Array.of(2n ** 62n + 5n), 1, { out: new Int8Array(1) })).toEqual(Int8Array.of(6));
  });

  test("an `out` of a wider type may overlap its input", () => {
    const out = new Float64Array(9000);
    const a = new Int16Array(out.buffer, 0, 9000);
    for (let i = 0; i < a.length; i++) a[i] = i;
    expect(
      difference(
        add(a, 1, { out }),
        Float64Array.from(a, (_, i) => i + 1),
      ),
    ).toBeUndefined();
  });

  test("functions that give an array promote too", () => {
    expect(dotRows(Float32Array.of(0.5, 1), Int8Array.of(2, 3, -4, 5), { out: new Float32Array(2) })).toEqual(
      Float32Array.of(4, 3),
    );
    expect(array.prefixSum.on(target)(Int8Array.of(1, 2), { out: new BigInt64Array(2) })).toEqual(
      BigInt64Array.of(1n, 3n),
    );
    expect(array.filterBetween.on(target)(Int8Array.of(1, 9), 5, 9, { out: new Float32Array(2) })).toEqual(
      Float32Array.of(9),
    );
  });

  test("a Uint8ClampedArray reads as bytes, and clamps what is stored in it", () => {
    const pixels = () => Uint8ClampedArray.of(0, 101, 200);
    expect([add(pixels(), 100), array.sum(pixels())]).toEqual([Uint8Array.of(100, 201, 44), 301]);
    expect(add(pixels(), 100, { out: pixels() })).toEqual(Uint8ClampedArray.of(100, 201, 255));
    expect(mul(Float32Array.of(-1, 2.5, 999), 1, { out: pixels(), where: pixels() })).toEqual(
      Uint8ClampedArray.of(0, 2, 255),
    );
    expect(array.not(pixels(), { out: pixels() })).toEqual(Uint8ClampedArray.of(255, 154, 55));
    expect(cast(Int16Array.of(-5, 7, 300), Uint8ClampedArray)).toEqual(Uint8ClampedArray.of(0, 7, 255));
  });

  test("a transposed operand is read in panels, with rows and columns left over", () => {
    const data = Int16Array.from({ length: 2 * 75 * 21 }, (_, i) => i);
    const crossed = { data, shape: [2, 21, 75], stride: [75 * 21, -1, 21], offset: 20 };
    const result = add({ data: new Int16Array(data.length), shape: crossed.shape }, crossed);
    expect(difference(result.data, elementsOf(crossed))).toBeUndefined();
  });
});

describe("forEachBlock", () => {
  const { forEachBlock, sqrt } = array;

  test("hands over broadcast and converted runs, and stores the outputs", () => {
    const next = randomSource(3);
    for (const shape of [
      [0, 4],
      [3, 5],
      [70, 99],
    ]) {
      const [a, b] = [randomView("i16", shape, next), randomView("f32", shape.slice(1), next)];
      const [sums, roots] = [randomView("f64", shape, next), randomView("f32", shape, next)];
      forEachBlock([a, b, 9], [sums, roots], ([xs, ys, nines], [zs, ws]) => {
        expect([xs, ys, nines, zs, ws].map((block) => [block.constructor, block.length])).toEqual(
          new Array(5).fill([Float32Array, xs.length]),
        );
        sqrt(nines, { out: ws });
        for (let i = 0; i < xs.length; i++) zs[i] = xs[i] + ys[i];
      });
      expect(elementsOf(sums)).toEqual(positionsOf(shape).map((place) => at(a, place) + at(b, place)));
      expect(elementsOf(roots)).toEqual(positionsOf(shape).map(() => 3));
    }
  });

  test("counts in row-major order if asked, and inputs keep their elements though outputs overlap them", () => {
    const [p, q] = [Int32Array.of(1, 2, 3), Int32Array.of(4, 5, 6)];
    forEachBlock([q, p], [p, q], (inputs, outputs) => {
      for (const k of [0, 1]) outputs[k].set(inputs[k]);
    });
    expect([...p, ...q]).toEqual([4, 5, 6, 1, 2, 3]);
    const view = randomView("u8", [90, 50], randomSource(4));
    const seen = new Float64Array(4500);
    forEachBlock([view], [], ([xs], _, start) => seen.set(xs, start), { type: Float64Array, order: "row-major" });
    expect(difference(seen, elementsOf(view))).toBeUndefined();
  });
});
