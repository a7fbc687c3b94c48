import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { compile, emittedCode, expectSameAsSource, observe } from "../support/kernels.js";
import { NATIVE_TARGETS } from "../support/native.js";

// The scalar target keeps every check where the source has it, so it shows what the others must do.
const KERNELS = {
  row: "for (let i = from; i < to; i++) a[start + i] += 1;",
  column: "for (let i = from; i < to; i++) a[i * stride + start] += i;",
  cursor: "let at: int = start; for (let i = from; i <= to; i += 3, at += stride) a[at] += 1;",
  reversed: "for (let i = from; i < to; i++) a[start - i] += 1;",
  shifted: "for (let i = from; i < to; i++) a[(i << 1) + start] = a[stride] + 1;",
  leaves: "for (let i = from; i < to; i++) { if (i === stride) break; if (i & 1) continue; a[start + i] += 1; }",
  stepsEarly: "for (let i = from; i < to; ) { const at = start + i; a[at] += 1; i += 2; a[at + 1] += i; }",
  pairs: "for (let i: int = from; i + 2 <= to; i += 2) a[start + i] += a[start + i + 1] + 1;",
  below: "for (let i: int = 0; i + 3 < to; i++) a[i + 2] += 1;",
  above: "for (let i: int = from; i >= 0 && i - 3 > to; i--) a[i] += 1;",
  clipped: "for (let i = 0, end = Math.min(to, a.length, 9); i <= end; i++) a[i] += 1;",
};
const TARGETS = ["simd128", ...NATIVE_TARGETS.slice(0, 1)];

let kernels;
beforeAll(async () => {
  const head = "(a: Int32Array, start: int, stride: int, from: int, to: int): void";
  const source = Object.entries(KERNELS).map(([name, body]) => `export function ${name}${head} { ${body} }`);
  kernels = await compile(source.join("\n"), { emit: true, targets: ["scalar", ...TARGETS].join() });
});

const near = (centre) => fc.integer({ min: -6, max: 12 }).map((offset) => (centre + offset) | 0);
const int = fc.oneof({ arbitrary: near(0), weight: 6 }, near(2 ** 31), near(2 ** 30));

test.each(Object.keys(KERNELS))("%s writes and fails as it does with every check in place", (name) => {
  const checked = kernels.compiled[name].on("scalar");
  const hoisted = TARGETS.map((target) => kernels.compiled[name].on(target));
  const outcomes = new Set();
  const property = fc.property(
    fc.integer({ min: 0, max: 24 }),
    int,
    int,
    int,
    int,
    (length, start, stride, from, to) => {
      // With a stride of 0, these loops would go round for billions of rounds.
      fc.pre(stride !== 0 || Math.abs(to - from) < 100);
      const args = [new Int32Array(length), start, stride, from, to];
      const expected = observe(checked, args);
      outcomes.add(expected.thrown ?? expected.args[0].some(Boolean));
      for (const kernel of hoisted) expect(observe(kernel, args)).toEqual(expected);
    },
  );
  fc.assert(property, { seed: 8, numRuns: 1500 });
  expect([...outcomes]).toEqual(expect.arrayContaining(["RangeError", true]));
});

const codeOf = (name) => emittedCode(kernels, name);

test.each(["row", "column", "cursor", "reversed", "shifted", "leaves", "pairs"])(
  "%s has a loop with no check",
  (name) => {
    const [loop] = /^( *)\(loop \$unchecked.*?\n(?=\1?\S| *\(else)/ms.exec(codeOf(name));
    expect(loop).toContain("i32.store");
    expect(loop).not.toContain("$failure");
  },
);

test("a counter plus a constant is compared in 32 bits", () => {
  expect(codeOf("below") + codeOf("pairs") + codeOf("above")).not.toMatch(/f64\.[lg][te]/);
});

test("those comparisons do not wrap", async () => {
  const tests = ["a + 4 <= b", "a - 4 < b", "a + 1 > b - 2", "a >= b + 7", "!(a + 1 <= b) || a + 3 < b"];
  const source = tests.map((test, i) => `export function test${i}(a: int, b: int) { return ${test} ? a : 1; }`);
  const comparisons = await compile(source.join("\n"), { targets: "min" });
  const values = [0, 2 ** 31].flatMap((centre) => Array.from({ length: 17 }, (_, i) => (centre + i - 8) | 0));
  const calls = values.flatMap((a) => values.map((b) => [a, b]));
  for (const i of tests.keys()) expectSameAsSource(comparisons, `test${i}`, calls, ["scalar", "simd128"]);
});
