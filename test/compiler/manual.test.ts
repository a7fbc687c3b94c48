import { beforeAll, expect, test } from "vitest";
import { compile } from "../support/kernels.js";
import { kernelsOf } from "../support/manual.js";

let kernels;
beforeAll(async () => {
  kernels = await compile(kernelsOf("docs/kernels.md"), { targets: "simd128" });
});

test("the examples in the manual compile without a warning", () => {
  expect(kernels.diagnostics).toEqual([]);
});

test.each(["compiled", "uncompiled"])("the examples in the manual work %s", (form) => {
  const { softplus, mandelbrot, squaredDistance, norm32, norm64, weightOf, sum } = kernels[form];
  const out = new Float32Array(3);
  softplus(out, Float32Array.of(0, 50, -200));
  expect(Array.from(out)).toEqual([expect.closeTo(Math.LN2, 6), 50, 0]);
  mandelbrot(out, Float32Array.of(0, 1, 3), new Float32Array(3));
  expect(Array.from(out)).toEqual([100, 3, 1]);
  expect(squaredDistance(Float32Array.of(1, 5), Float32Array.of(4, 1))).toBe(25);
  expect([norm32(Float32Array.of(3, 4)), norm64(Float64Array.of(5, 12))]).toEqual([5, 13]);
  expect([0, 16, 256, -1].map((age) => weightOf(age))).toEqual([1, Math.fround(1 / Math.E), 0, 0]);
  expect(sum(Float32Array.from({ length: 37 }, (_, i) => i))).toBe(666);
  const picture = { pixels: Uint8ClampedArray.of(1, 2, 3, 200), width: 2, edits: 0 };
  kernels[form].brightenRow(picture, 1);
  expect(picture).toEqual({ pixels: Uint8ClampedArray.of(1, 2, 4, 255), width: 2, edits: 1 });
  expect(kernels[form].commonestDigit(Uint8Array.of(0, 3, 97, 49, 97, 0))).toBe(10);
});
