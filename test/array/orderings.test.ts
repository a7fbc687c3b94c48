import { describe, expect, test } from "vitest";
import {
  array,
  CLASSES,
  difference,
  element,
  isFloat,
  randomArray,
  resident,
  strided,
  TARGETS,
  TYPES,
} from "./support.js";

const isBefore = (x, y) => x < y || (Number.isNaN(y) && !Number.isNaN(x)) || (Object.is(x, -0) && Object.is(y, 0));
const compare = (x, y) => Number(isBefore(y, x)) - Number(isBefore(x, y));

function inputsOf(type, length) {
  const random = randomArray(type, length, length + 1);
  if (isFloat(type))
    for (const [i, x] of [Number.NaN, 0, -0, Infinity, -Infinity, 0, Number.NaN].entries()) random[3 * i] = x;
  // A NaN with its sign bit set.
  if (isFloat(type) && length > 1)
    new Uint8Array(random.buffer).fill(255, random.BYTES_PER_ELEMENT, 2 * random.BYTES_PER_ELEMENT);
  const of = (f) => CLASSES[type].from({ length }, (_, i) => element(type, f(i)));
  return [random, of((i) => ((i * 7919) % 3) - 1), of((i) => Math.min(i, length - i))];
}

describe.each(TYPES)("%s", (type) => {
  test.each([0, 1, 20, 100, 129, 700, 13_000])("%i elements are ordered as plain loops order them", (length) => {
    for (const [round, a] of inputsOf(type, length).entries()) {
      const sorted = a.toSorted();
      const ascending = Array.from(a.keys()).sort((i, j) => compare(a[i], a[j]));
      const descending = Array.from(a.keys()).sort((i, j) => compare(a[j], a[i]));
      for (const target of TARGETS) {
        const [sort, argSort, topK, take] = ["sort", "argSort", "topK", "take"].map((name) => array[name].on(target));
        const given = [a, strided(a), resident(a)][(round + length) % 3];
        const [own, indexes, k] = [a.slice(), argSort(given), [7, 0, length + 1][round] + (length >> 3)];
        const top = topK(given, k);
        expect(
          [
            difference(sort(given), sorted),
            difference(sort(own, { out: own }), sorted),
            difference(indexes, ascending),
            difference(take(given, indexes), sorted),
            difference(top.indexes, descending.slice(0, k)),
            difference(
              top.values,
              descending.slice(0, k).map((i) => a[i]),
            ),
          ],
          target,
        ).toEqual(new Array(6).fill(undefined));
      }
    }
  });
});

test.each(TARGETS)(
  "on %s, arrays larger than the scratch area are sorted, and `take` may write over its operands",
  (target) => {
    const a = randomArray("f32", 150_000, 5);
    const sorted = a.toSorted();
    expect(difference(array.sort.on(target)(a), sorted)).toBeUndefined();
    expect(array.topK.on(target)(sorted, 2).values).toEqual(sorted.slice(-2).reverse());
    const indexes = Int32Array.of(2, 0, 1);
    expect(array.take.on(target)(indexes, indexes, { out: indexes })).toEqual(Int32Array.of(1, 2, 0));
  },
);
