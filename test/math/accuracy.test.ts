import { beforeAll, describe, expect, test } from "vitest";
import { errorOf, truthOf, ulpOf } from "../../scripts/math/errors.js";
import { MATH_FUNCTIONS } from "../../scripts/math/functions.js";
import { edgeInputs, randomInputs } from "../../scripts/math/inputs.js";
import { evaluate, kernelName, kernelSource, worstErrors } from "../../scripts/math/measure.js";
import { FLOAT_TYPES } from "../../scripts/math/precise.js";
import { sweepSingles } from "../../scripts/math/singles.js";
import { TARGETS as BASIC_TARGETS, compile } from "../support/kernels.js";
import { THOROUGH_TARGETS } from "../support/native.js";

const TARGETS = [...BASIC_TARGETS, ...THOROUGH_TARGETS];
const MOST_LANES = 16;

/** The oracle for f64 is a thousand times slower. */
const SAMPLES = { f32: 20_000, f64: 240 };
const CASES = FLOAT_TYPES.flatMap((type) => MATH_FUNCTIONS.map((math) => [type, math.name, math]));
const named = (name) => MATH_FUNCTIONS.find((math) => math.name === name);

/** Only a fused multiply keeps the last term of (1 + ε)(1 − ε). */
const FUSES = `export function fuses(small: number): boolean {
  return f64.extract(f64.mulAdd(f64.splat(1 + small), f64.splat(1 - small), f64.splat(-1)), 0) !== 0;
}`;

let built;
beforeAll(async () => {
  const source = CASES.map(([type, , math]) => kernelSource(math, type)).join("") + FUSES;
  built = await compile(source, { targets: TARGETS.join(), emit: true });
});

const kernelsOf = (math, type) => TARGETS.map((target) => built.compiled[kernelName(math, type)].on(target));

describe.each(CASES)("%s.%s", (type, _, math) => {
  const inputs = (count) => [...edgeInputs(math, type), ...randomInputs(math, type, count)];

  test("keeps its bound and JavaScript's special values", () => {
    // The reference computes in f64 for both types, and is slow.
    const reference = type === "f64" ? [built.uncompiled[kernelName(math, type)]] : [];
    const worst = worstErrors(math, type, [...kernelsOf(math, type), ...reference], inputs(SAMPLES[type]));
    for (const [position, { error, input }] of worst.entries()) {
      expect(error, `at ${input} on ${TARGETS[position] ?? "reference"}`).toBeLessThanOrEqual(math.bound);
    }
  });

  test("gives a lane the same bits whatever its neighbours are", () => {
    const mixed = inputs(400);
    const alone = mixed.flatMap((input) => Array(MOST_LANES).fill(input));
    for (const kernel of kernelsOf(math, type)) {
      const expected = evaluate(kernel, type, alone).filter((_, index) => index % MOST_LANES === 0);
      for (const shift of [0, 1, 2, 3]) {
        expect(evaluate(kernel, type, mixed.slice(shift))).toEqual(expected.slice(shift));
      }
    }
  });

  test("gives the same bits on all targets that fuse, and on all that do not", () => {
    const results = kernelsOf(math, type).map((kernel) => evaluate(kernel, type, inputs(1000)));
    const fusing = TARGETS.map((target) => built.compiled.fuses.on(target)(2 ** -40));
    for (const [position, target] of TARGETS.entries()) {
      expect(results[position], target).toEqual(results[fusing.indexOf(fusing[position])]);
    }
  });

  test("uses no instruction that is slow in engines for x86", () => {
    for (const target of ["simd128", "relaxed"]) {
      const code = built.project.read(`out/kernels.${kernelName(math, type)}.${target}.wat`);
      expect(code).not.toMatch(/\(f\d+x\d+\.(min|max)\b|x4\.trunc_sat|\(i8x16\.sh[lr]|\(i64x2\.mul/);
    }
  });
});

describe.each(FLOAT_TYPES)("%s is exact", (type) => {
  const range = (low, high) => Array.from({ length: high - low + 1 }, (_, index) => low + index);
  const exponents = type === "f32" ? range(-149, 127) : range(-1074, 1023);
  const twoTo = (n) => 2 ** Math.ceil(n / 2) * 2 ** Math.floor(n / 2);

  test.each([
    ["exp2", "an integer", exponents.map((n) => [n, twoTo(n)])],
    ["log2", "a power of two", exponents.map((n) => [twoTo(n), n])],
    ["log10", "a power of ten", range(0, type === "f32" ? 10 : 22).map((n) => [Number(`1e${n}`), n])],
    ["cbrt", "a cube", range(-256, 256).map((n) => [n * n * n, n])],
  ])("for %s of %s", (name, _, pairs) => {
    const inputs = pairs.map(([x]) => [x, 0]);
    for (const kernel of kernelsOf(named(name), type)) {
      expect(evaluate(kernel, type, inputs)).toEqual(pairs.map(([, result]) => result));
    }
  });
});

describe("the measurement", () => {
  const exp = named("exp");

  test.each(FLOAT_TYPES)("counts the ULPs of an %s, and refuses a wrong special value", (type) => {
    const truth = truthOf(exp, type, 1, 0);
    expect(errorOf(exp, type, truth.rounded + 3 * ulpOf(Math.E, type), truth)).toBeCloseTo(3, 0);
    expect(errorOf(exp, type, NaN, truth)).toBe(Infinity);
    expect(errorOf(exp, type, -0, truthOf(exp, type, -Infinity, 0))).toBe(Infinity);
  });

  // The slice has the blocks that start at powers of two.
  test.each([
    ["is smooth", 1 + 2 ** -20],
    ["has saturated", 2 ** -100 + 2 ** -120],
    ["has overflowed", 1024 + 2 ** -10],
    ["is subnormal or zero", -128 - 2 ** -12],
  ])("sweeps up one wrong result where the function %s", (_, victim) => {
    const [right] = kernelsOf(exp, "f32");
    const wrong = (out, x, y) => {
      right(out, x, y);
      if (x.includes(victim)) new Int32Array(out.buffer)[x.indexOf(victim)] += 2;
    };
    const [worst] = sweepSingles(exp, [wrong], { slice: [1, 2048], below: Infinity });
    expect(worst.input[0]).toBe(victim);
    expect(worst.error).toBeGreaterThan(exp.bound);
  });
});
