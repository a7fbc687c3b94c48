import { beforeAll, describe, expect, test } from "vitest";
import { escapeTime } from "../../examples/mandelbrot/escape.js";
import { build } from "../../generator/index.js";
import { PACKAGE_ROOT } from "../../generator/model/paths.js";
import { EMULATED_TARGETS, withEmulated } from "../support/emulated.js";
import { TARGETS } from "../support/kernels.js";
import { THOROUGH_TARGETS } from "../support/native.js";
import { workspace } from "../support/workspace.js";

const NAMES = ["particles", "matmul", "filter", "grey", "mandelbrot/mandelbrot"];
const ALL_TARGETS = [...TARGETS, "reference", ...THOROUGH_TARGETS];
const LENGTHS = [0, 1, 3, 4, 17, 64, 131];
const kernels = {};

/** From 0 to 1, and the same on every run. */
const noise = (i) => Math.abs((Math.sin(i * 12.9898) * 43758.5453) % 1);
const filled = (Type, length, valueAt) => Type.from({ length }, (_, i) => valueAt(i));

beforeAll(async () => {
  const project = workspace();
  const files = NAMES.map((name) => `${PACKAGE_ROOT}/examples/${name}.simd.ts`);
  const result = await build({ files, out: project.path("out"), targets: ALL_TARGETS });
  // What goes lane by lane in C depends on the processor. On the Wasm targets, nothing in an example may.
  const isOnlyAboutC = ({ code, message }) => code === "kernel/lane-by-lane" && !/simd128|relaxed/.test(message);
  expect(result.diagnostics.filter((diagnostic) => !isOnlyAboutC(diagnostic))).toEqual([]);
  for (const { name, skipped } of result.kernels) expect(skipped, name).toEqual([]);
  for (const { output } of result.modules)
    Object.assign(kernels, await project.import(output.slice(project.dir.length)));
  Object.assign(kernels, await withEmulated(kernels, files));
});

describe.each([...ALL_TARGETS, ...EMULATED_TARGETS])("on %s", (target) => {
  test("the potential is the sum over the near pairs", () => {
    const cutoff = 2.5;
    for (const n of LENGTHS) {
      // A shaken lattice, so that no pair is so close that it hides all the others.
      const axes = [1, 5, 25].map((period) =>
        filled(
          Float32Array,
          n,
          (i) => 1.2 * (period < 25 ? Math.floor(i / period) % 5 : Math.floor(i / period)) + 0.1 * noise(i + period),
        ),
      );
      let expected = 0;
      for (let i = 0; i < n; i++) {
        for (let j = 0; j < i; j++) {
          const r = Math.hypot(...axes.map((axis) => axis[i] - axis[j]));
          if (r < cutoff) expected += 4 * (r ** -12 - r ** -6);
        }
      }
      const error = Math.abs(kernels.potential.on(target)(...axes, cutoff) - expected);
      expect(error, `${n} particles`).toBeLessThanOrEqual(1e-5 * Math.abs(expected));
    }
  });

  test.each([
    [0, 3, 2],
    [2, 0, 3],
    [1, 1, 1],
    [4, 8, 32],
    [7, 5, 9],
    [5, 133, 53],
  ])("the product of %i × %i by × %i is exact for small integers", (m, k, n) => {
    const [a, b] = [m * k, k * n].map((size) =>
      filled(Float32Array, size, (i) => Math.floor(19 * noise(i + size)) - 9),
    );
    const cell = (row, column) =>
      a.subarray(row * k, row * k + k).reduce((sum, x, p) => sum + x * b[p * n + column], 0);
    const c = new Float32Array(m * n).fill(NaN);
    kernels.matmul.on(target)(c, a, b, m, k, n);
    expect(c).toEqual(filled(Float32Array, m * n, (i) => cell(Math.floor(i / n), i % n)));
  });

  test("the filter writes the matching ids and nothing else", () => {
    for (const n of LENGTHS) {
      const ids = filled(Int32Array, n, (i) => 1000 - 7 * i);
      const prices = filled(Float32Array, n, (i) => (i % 11 === 5 ? NaN : Math.floor(10 * noise(i))));
      const expected = ids.filter((_, i) => prices[i] >= 0 && prices[i] <= 4);
      const out = new Int32Array(expected.length + 1).fill(-1);
      expect(kernels.idsInPriceRange.on(target)(out, ids, prices, 0, 4)).toBe(expected.length);
      expect([...out]).toEqual([...expected, -1]);
    }
  });

  test("grey is the rounded, weighted mean, and white stays white", () => {
    for (const n of LENGTHS) {
      const rgba = filled(Uint8Array, 4 * n, (i) => (i < 4 ? 255 : 256 * noise(i)));
      const mean = (i) => Math.round((77 * rgba[4 * i] + 150 * rgba[4 * i + 1] + 29 * rgba[4 * i + 2]) / 256);
      const grey = new Uint8Array(n);
      kernels.toGrey.on(target)(grey, rgba);
      expect(grey).toEqual(filled(Uint8Array, n, mean));
    }
  });

  test("the escape times are those of the plain function", () => {
    // Few steps, because the orbit magnifies the difference between 32 and 64 bits.
    const [n, limit] = [203, 12];
    const [re, im] = [filled(Float32Array, n, (i) => 3 * noise(i) - 2), filled(Float32Array, n, (i) => noise(n + i))];
    const times = new Float32Array(n);
    kernels.escapeTimes.on(target)(times, re, im, limit);
    expect([...times]).toEqual(Array.from(re, (x, i) => expect.closeTo(escapeTime(x, im[i], limit), 3)));
  });
});

test("arrays whose lengths do not fit are refused", () => {
  const [short, long] = [new Float32Array(2), new Float32Array(3)];
  expect(() => kernels.potential(short, short, long, 1)).toThrow("equal lengths");
  expect(() => kernels.matmul(long, short, short, 1, 2, 1)).toThrow("do not fit");
  expect(() => kernels.idsInPriceRange(new Int32Array(1), new Int32Array(2), short, 0, 1)).toThrow(RangeError);
  expect(() => kernels.toGrey(new Uint8Array(1), new Uint8Array(3))).toThrow("four times");
});
