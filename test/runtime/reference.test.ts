import { inspect } from "node:util";
import { atWidth, countOperations, f32, i64, u8 } from "lanesmith/simd";
import { describe, expect, test } from "vitest";

const WIDTHS = [64, 128, 256, 512, 1024];
const ramp = (length) => Float32Array.from({ length }, (_, index) => index);

function sum(a) {
  let total = f32.zero();
  let i = 0;
  for (; i + f32.lanes <= a.length; i += f32.lanes) total = f32.add(total, f32.load(a, i));
  return f32.reduceAdd(f32.add(total, f32.load(f32.firstN(a.length - i), a, i)));
}

describe("atWidth", () => {
  test.each(WIDTHS)("runs an uncompiled kernel at %i bits", (bits) => {
    const seen = atWidth(bits, () => [u8.lanes, f32.Wide.lanes, sum(ramp(101)), u8.count(u8.firstN(200))]);
    expect(seen).toEqual([bits / 8, bits / 64, 5050, bits / 8]);
  });

  test("nests, and restores the width after an error", () => {
    expect(atWidth(512, () => [atWidth(128, () => f32.lanes), f32.lanes])).toEqual([4, 16]);
    expect(() => atWidth(256, () => f32.load(ramp(4), 0))).toThrow(RangeError);
    expect(String(f32.load(ramp(4), 0))).toBe("f32[0, 1, 2, 3]");
  });

  test.each([32, 96, 2048, NaN])("refuses %d bits", (bits) => {
    expect(() => atWidth(bits, () => 0)).toThrow(`A width is a power of two from 64 to 1024 bits, not ${bits}.`);
  });

  test("refuses a vector of another width", () => {
    const narrow = f32.iota();
    expect(() => atWidth(256, () => f32.neg(narrow))).toThrow(/f32.neg .* another width: f32\[0, 1, 2, 3\]/);
  });
});

test("vectors and masks print their lanes", () => {
  const v = f32.set(0.1, -0, NaN, 2 ** 31);
  expect(`${v}`).toBe("f32[0.1, -0, NaN, 2147483648]");
  expect(inspect({ v: i64.set(-1n, 2n ** 62n) })).toBe("{ v: i64[-1, 4611686018427387904] }");
  expect(JSON.stringify([f32.firstN(1), f32.toIMask(f32.firstN(3))])).toBe(
    '["mask<f32>[1, 0, 0, 0]","imask<f32>[1, 1, 1, 0]"]',
  );
});

describe("countOperations", () => {
  test("counts each call under its functor, but not the calls that primitives make", () => {
    expect(countOperations(() => sum(ramp(10)))).toEqual({
      result: 45,
      counts: { "f32.add": 3, "f32.load": 2, "f32.zero": 1, "f32.firstN": 1, "f32.maskLoad": 1, "f32.reduceAdd": 1 },
      total: 9,
    });
  });

  test("sees through loop forms, and follows the width", () => {
    const negate = () => f32.map(new Float32Array(256), ramp(256), (x) => f32.neg(x));
    const counts = [128, 512].map((bits) => atWidth(bits, () => countOperations(negate).counts["f32.neg"]));
    expect(counts).toEqual([64, 16]);
  });

  test("an outer count includes an inner one", () => {
    const outer = countOperations(() => [u8.zero(), countOperations(() => u8.zero()).total]);
    expect([outer.total, outer.result[1]]).toEqual([2, 1]);
  });
});

test("a wrong call shows its vectors and types", () => {
  expect(() => f32.convert(f32.iota(), u8)).toThrow("No overload of f32.convert takes (f32[0, 1, 2, 3], u8).");
  expect(() => f32.extract(f32.zero(), 9)).toThrow("`lane` must be an integer from 0 to 3, not 9.");
  expect(() => f32.loadField2(ramp(8), 0, 2)).toThrow("`field` must be an integer from 0 to 1, not 2.");
});
