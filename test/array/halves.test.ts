import { describe, expect, test } from "vitest";
import { array, difference, randomArray, randomMask, strided, TARGETS, TYPES } from "./support.js";

/** By the definition of the format. */
function valueOfBits(bits, places) {
  const top = 2 ** (15 - places) - 1;
  const [exponent, fraction] = [(bits >> places) & top, (bits & (2 ** places - 1)) / 2 ** places];
  const finite = (Math.min(exponent, 1) + fraction) * 2 ** (Math.max(exponent, 1) - (top >> 1));
  return (bits >> 15 ? -1 : 1) * (exponent < top ? finite : fraction ? Number.NaN : Infinity);
}

describe.each(TARGETS)("on %s", (target) => {
  const cast = array.cast.on(target);

  describe.each([
    ["f16", 10, 0x7c00],
    ["bf16", 7, 0x7f80],
  ])("%s", (as, places, infinity) => {
    test("`cast` reads every value, and rounds to the nearest only once", () => {
      const bits = Uint16Array.from({ length: 65_536 }, (_, i) => i);
      const values = Float64Array.from(bits, (one) => valueOfBits(one, places));
      expect(difference(cast(bits, Float32Array, { as }), values)).toBeUndefined();
      const lower = bits.subarray(0, infinity - 1);
      const halfway = Float64Array.from(lower, (i) => (values[i] + values[i + 1]) / 2);
      expect([
        difference(
          cast(Float32Array.from(halfway), as),
          lower.map((i) => i + (i & 1)),
        ),
        difference(
          cast(
            halfway.map((x) => x * (1 + 2 ** -50)),
            as,
          ),
          lower.map((i) => i + 1),
        ),
        difference(
          cast(strided(halfway.map((x) => x * (2 ** -50 - 1))), as).data,
          lower.map((i) => i + 0x8000),
        ),
      ]).toEqual([undefined, undefined, undefined]);
    });

    test.each(["dot", "squaredDistance", "cosineDistance"])(
      "%s gives what it does for the same values as f32",
      (name) => {
        const [pair, rows] = [array[name].on(target), array[`${name}Rows`].on(target)];
        for (const length of [0, 5, 64, 701, 9000]) {
          const [p, q] = [1, 3].map((count) => cast(randomArray("f32", count * length, count), as));
          const [x, y] = [p, q].map((bits) => cast(bits, Float32Array, { as }));
          const [where, shape] = [randomMask(length, 9), [3, length]];
          const near = (value) => expect.closeTo(value, 1);
          expect(pair(p, strided(q.subarray(0, length)), { as, where })).toEqual(
            near(pair(x, y.subarray(0, length), { where })),
          );
          const expected = [...rows(x, { data: y, shape })].map(near);
          for (const query of [p, x, Float64Array.from(x)])
            expect([...rows(query, { data: q, shape }, { as })]).toEqual(expected);
          expect([...pair(p, { data: q, shape }, { as, axis: 1 }).data]).toEqual(expected);
        }
      },
    );
  });

  test.each(TYPES.slice(0, 8))("jaccard of %s counts bits", (type) => {
    for (const length of [0, 3, 70, 5000]) {
      const [a, b] = [randomArray(type, length, 1), randomArray(type, length, 2)];
      const [p, q] = [a, b].map(({ buffer }) => new Uint8Array(buffer));
      const count = (join) => p.reduce((sum, x, i) => sum + join(x, q[i]).toString(2).replaceAll("0", "").length, 0);
      const expected =
        count((x, y) => x ^ y) /
        Math.max(
          count((x, y) => x | y),
          1,
        );
      const jaccard = array.jaccard.on(target);
      expect([
        jaccard(a, b),
        jaccard(strided(a), b),
        array.jaccardRows.on(target)(a, { data: b, shape: [1, length] })[0],
      ]).toEqual([expected, expected, expected]);
    }
  });
});
