import { beforeAll, expect, test } from "vitest";
import { readLibrary } from "../../generator/api/library.js";
import { BUILTIN_PACKAGE } from "../../generator/model/paths.js";
import { compile, TARGETS } from "../support/kernels.js";
import { kernelsOf, readPage } from "../support/manual.js";

const PAGE = readPage("docs/primitives.md");
const FORMS = ["loadInterleaved2", "loadInterleaved3", "loadInterleaved4", "forEachSelected", "frexp"];

const RECORDS = [2, 4].map(
  (size) => `export function reverse${size}(a: Int16Array): void {
    for (let i = 0; i < a.length; i += ${size} * i16.lanes) {
      const fields = i16.loadInterleaved${size}(a, i);
      i16.storeInterleaved${size}(a, i, ${Array.from({ length: size }, (_, field) => `fields[${size - 1 - field}]`)});
    }
  }`,
);

let kernels;
beforeAll(async () => {
  kernels = await compile([kernelsOf("docs/primitives.md"), ...RECORDS].join("\n"));
});

const kernelOn = (target, name) =>
  target === "reference" ? kernels.uncompiled[name] : kernels.compiled[name].on(target);

test("the table of families lists the library's primitives, and nothing else", () => {
  const rows = /## Families.*?(\| Family.*?)\n\n/s.exec(PAGE)[1];
  const offered = readLibrary(BUILTIN_PACKAGE).primitives.filter(
    ({ internal, family }) => !internal && !family.file.startsWith("math/"),
  );
  const listed = Array.from(rows.matchAll(/`(\w+)`/g), ([, name]) => name);
  expect(new Set(listed)).toEqual(new Set([...offered.map(({ name }) => name), ...FORMS]));
});

test("the examples compile for every target, with no warning", () => {
  expect(kernels.diagnostics).toEqual([]);
  expect(kernels.report.flatMap(({ skipped }) => skipped)).toEqual([]);
});

test.each(["reference", ...TARGETS])("the examples work on %s", (target) => {
  const values = Array.from({ length: 54 }, (_, i) => 4 * i);
  const pixels = Uint8Array.from(values);
  kernelOn(target, "brighten")(pixels, 1.625);
  expect(pixels).toEqual(Uint8Array.from(values, (x) => Math.min(x * 1.625, 255)));

  const rgb = Uint8Array.from(values);
  kernelOn(target, "swapRedAndBlue")(rgb);
  expect(rgb).toEqual(Uint8Array.from(values, (_, i) => values[i + 2 - 2 * (i % 3)]));

  const matrix = Float32Array.from(values.slice(0, 16));
  kernelOn(target, "transpose")(matrix);
  expect(matrix).toEqual(matrix.map((_, i) => values[4 * (i % 4) + (i >> 2)]));

  const out = new Float32Array(4).fill(9);
  expect(kernelOn(target, "keepPositive")(out, Float32Array.of(-1, 2, 0, NaN, 3, -4, 5))).toBe(3);
  expect(Array.from(out)).toEqual([2, 3, 5, 9]);
});

test.each(["reference", ...TARGETS])("interleaved loads give the fields in order on %s", (target) => {
  for (const size of [2, 4]) {
    const records = Int16Array.from({ length: 64 }, (_, i) => i);
    kernelOn(target, `reverse${size}`)(records);
    expect(records).toEqual(records.map((_, i) => i ^ (size - 1)));
  }
});
