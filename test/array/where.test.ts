import { describe, expect, test } from "vitest";
import { array, element, isFloat, randomArray, TARGETS, TYPES } from "./support.js";

// Short typed arrays with `where` have a way of their own. Each side of its limit must agree with plain JavaScript.
const LENGTHS = [1, 17, 100, 4096, 4097];

describe.each(TARGETS)("on %s", (target) => {
  const f = new Proxy({}, { get: (_, name) => array[name].on(target) });
  const maskOf = (length) => randomArray("u8", length, 3).map((byte) => (byte % 3 === 0 ? 0 : byte));

  test.each(TYPES)("an element-wise function of %s leaves unselected elements alone", (type) => {
    for (const length of LENGTHS) {
      const [a, b, where] = [randomArray(type, length, 1), randomArray(type, length, 2), maskOf(length)];
      const [sums, less] = [f.add(a, b), f.lessThan(a, element(type, 1))];
      const blended = (values, old) => values.map((value, i) => (where[i] ? value : old(i)));
      expect(f.add(a, b, { where })).toEqual(blended(sums, () => element(type, 0)));
      const [own, mask] = [a.slice(), where.slice()];
      expect(f.add(own, b, { out: own, where })).toBe(own);
      expect(own).toEqual(blended(sums, (i) => a[i]));
      expect(f.lessThan(a, element(type, 1), { out: mask, where: mask })).toEqual(blended(less, () => 0));
    }
  });

  test.each(TYPES)("a reduction of %s gives what it would for the selected elements", (type) => {
    for (const length of LENGTHS) {
      const small = (seed) =>
        randomArray(type, length, seed).map((x) => (isFloat(type) ? Math.round(x) : x % element(type, 9)));
      const [a, b] = [small(1), small(2)];
      for (const where of [maskOf(length), new Uint8Array(length)]) {
        const [x, y] = [a, b].map((values) => values.filter((_, i) => where[i]));
        for (const name of ["sum", "mean", "minOf", "maxOf"]) expect(f[name](a, { where }), name).toBe(f[name](x));
        for (const name of ["dot", "cosineDistance"]) expect(f[name](a, b, { where }), name).toBe(f[name](x, y));
        expect(f.countEqual(a, a[0], { where })).toBe(x.filter((value) => value === a[0]).length);
        expect(f.indexOf(a, a.at(-1), { where })).toBe(a.findIndex((value, i) => where[i] && value === a.at(-1)));
      }
    }
  });
});

test("a reduction still checks its `out`, and a filter refuses `where`", () => {
  const [a, where] = [new Float32Array(4), new Uint8Array(4)];
  expect(() => array.sum(a, { where, out: a })).toThrow("the result has shape [], and `out` has length 4");
  expect(() => array.filterBetween(a, 0, 1, { where })).toThrow(TypeError);
});
