import { beforeAll, expect, test } from "vitest";
import { compile, expectSameAsSource, observe } from "../support/kernels.js";

const VALUES = [0, -0, 1, -1, 0.5, -2.5, 3, 7.25, -40, 100, 2 ** 31, -(2 ** 40) - 3, 1e-3, Infinity, -Infinity, NaN];
const column = (length, step) => Float64Array.from({ length }, (_, i) => VALUES[(i * step + length) % VALUES.length]);
const CALLS = [0, 1, 2, 3, 9, 16, 37].map((length) => [
  new Float64Array(length),
  column(length, 1),
  column(length, 5),
  3,
]);

// In f64 every step is JavaScript's own, so the results must have the same bits.
const VECTORIZED = {
  arithmetic: "-x * k + y / 3 - x ** 2",
  rounding: "Math.floor(x) + Math.round(y) * 3 + Math.ceil(x / 2) - Math.trunc(y) + Math.sqrt(x)",
  integers: "((x * 3) | 0) + (((y | 0) + 2147483647) | 0) + (x % 3)",
  "a variable that a large step wraps": "{ let h = x | 0; h = (h + 0x7fffffff) | 0; return h; }",
  "a variable that starts at the limit": "{ let h = x | 0; if (y !== 1) h = (h - 1) | 0; return h; }",
  "a counter that large steps wrap":
    "{ let h = 0; for (let i = 0; i < 5 && i < x; i++) h = (h + 2 ** 30) | 0; return h; }",
  "cheap powers": "x ** 0.5 + y ** -1 + x ** 1 + y ** 0",
  "a constant": "k + 1",
  conditionals: "(x > y ? x : x < 0 && y !== 1 ? k : !(y <= 0) || k > 5 ? -1 : +(x === y))",
  truthiness: "(x && y) || k",
  "else if with early returns": `{
    if (x < 0) return -1;
    else if (x < 1) { if (y > 0) return y; x += 10; }
    else if (k > 2) x *= 2;
    return x + y;
  }`,
  "a helper and a tuple": `{
    const order = (p: number, q: number): [number, number] => (p < q ? [p, q] : [q, p]);
    const [low, high] = order(x, y);
    return Math.max(high - low, Math.abs(low), Math.sign(y));
  }`,
  "a switch": "{ switch (x) { case 0: y++; case 1: y *= 2; break; case k: return 9; default: y--; } return y; }",
  "a loop over a table":
    "{ let sum = 0; if (x > 0) for (const c of Float64Array.of(1, 2, 3)) sum = sum * x + c; return sum; }",
  Mandelbrot: `{
    let [re, im, n] = [0, 0, 0];
    while (n < 20 && re * re + im * im <= 4) { [re, im] = [re * re - im * im + x / 4, 2 * re * im + y / 4]; n++; }
    return n;
  }`,
  "labelled loops": `{
    let sum = 0;
    outer: for (let i = 0; i < 4; i++) {
      for (let j = 0; j < 4; j++) {
        if (j > x) continue outer;
        if (i > y) break outer;
        if (sum > 12) return -j;
        if (j === y) continue;
        sum += i + j;
      }
      sum += 0.5;
    }
    return sum;
  }`,
  "an access that only some lanes reach": "(x === 12345 ? b[1000] : x)",
  "an access after the lanes that would not reach it have left": "{ if (x !== 12345) return y; return b[1000]; }",
  "an error of its own": '{ if (x === 100 && y < 0) throw new RangeError("Too far."); return x; }',
};

const NOT_VECTORIZED = {
  "it works on the bits of a number": "x & 5",
  "it reads an array at an index that depends on the element": "b[x > 0 ? 0 : b.length - 1]",
  "it writes to an array": "(b[0] = x)",
  "it assigns to a variable outside itself": "(k += 1) * x",
  "it computes with a bigint": "Number(BigInt(x > 0) + 1n)",
};

const MATH = [
  ...["exp", "expm1", "log", "log1p", "log2", "log10", "cbrt", "sin", "cos", "tan", "asin", "acos", "atan"].map(
    (name) => `Math.${name}(x)`,
  ),
  ...["sinh", "cosh", "tanh", "asinh", "acosh", "atanh"].map((name) => `Math.${name}(x)`),
  ...["Math.atan2(x, 2)", "Math.hypot(x, 2)", "2 ** x", "x ** 3", "x ** 4", "x ** -2", "x ** -0.5", "x ** 1.5"],
];

const BODIES = Object.entries({ ...VECTORIZED, ...NOT_VECTORIZED });
const kernelFor = (body, id) =>
  `export function run${id}(out: Float64Array, a: Float64Array, b: Float64Array, k: number): void { f64.apply(out, a, b, (x, y) => ${body.replaceAll("\n", "")}); }`;

let kernels;
beforeAll(async () => {
  kernels = await compile(`${BODIES.map(([, body], id) => kernelFor(body, id)).join("\n")}
    export function tenth(out: Float32Array, a: Float32Array): void { f32.apply(out, a, (x) => x + 1e-9 - x); }
    export function softplus(out: Float32Array, a: Float32Array): void {
      f32.apply(out, a, (x) => (x > 20 ? x : Math.log1p(Math.exp(x))));
    }
    ${MATH.map((code, id) => `export const math${id} = (a: Float32Array) => f32.apply(a, a, (x) => ${code});`).join("\n")}
    export function scaleUp(a: Float32Array): void { f32.apply(a, a, (x) => { while (x < 50) x *= 2; return x; }); }
    export function dot(a: Float32Array, b: Float32Array): number {
      return f32.reduce(a, b, 0, (sum, x, y) => sum + x * y, (p, q) => p + q);
    }
    export function leastPositive(a: Float64Array): number {
      return f64.reduce(a, Infinity, (least, x) => (x > 0 && x < least ? x : least), Math.min);
    }`);
});

test.each(BODIES.map(([name], id) => [name, id]))("apply gives the source's results: %s", (_, id) => {
  expectSameAsSource(kernels, `run${id}`, CALLS);
});

test("a function with no vector form is warned of at its call, with the cause, and no other is", () => {
  const warnings = kernels.diagnostics.filter(({ code }) => code === "kernel/not-vectorized");
  expect(warnings).toMatchObject(
    Object.keys(NOT_VECTORIZED).map((cause, position) => ({
      severity: "warning",
      message: `This function runs one element at a time, because ${cause}.`,
      locations: [{ line: 2 + Object.keys(VECTORIZED).length + position }],
    })),
  );
});

test.each(["scalar", "simd128"])("each step is rounded to the element type on %s", (target) => {
  const out = new Float32Array(5).fill(7);
  kernels.compiled.tenth.on(target)(out, new Float32Array(5).fill(1));
  expect(out).toEqual(new Float32Array(5));
});

test("the tail's empty lanes do not run, so a loop that needs a positive input ends", () => {
  expectSameAsSource(kernels, "scaleUp", [[Float32Array.of(1, 3, 60, 0.25, 7)]]);
});

test("reduce gives the source's results at every length", () => {
  const ramp = (length) => Float32Array.from({ length }, (_, i) => (i % 7) - 2);
  const lengths = Array.from({ length: 70 }, (_, length) => length);
  expectSameAsSource(
    kernels,
    "dot",
    lengths.map((length) => [ramp(length), ramp(length)]),
  );
  expectSameAsSource(
    kernels,
    "leastPositive",
    lengths.map((length) => [column(length, 3)]),
  );
  expect(kernels.compiled.dot(Float32Array.of(1, 2, 3), Float32Array.of(4, 5, 6))).toBe(32);
});

function expectClose(name, ...inputs) {
  const [expected, actual] = [kernels.uncompiled[name], kernels.compiled[name]].map(
    (run) => observe(run, inputs).args[0],
  );
  for (const [i, value] of expected.entries()) {
    if (Number.isFinite(value) && value !== 0) expect(Math.abs(actual[i] / value - 1)).toBeLessThan(4 * 2 ** -23);
    else expect(actual[i]).toBe(value);
  }
}

test.each(MATH.map((code, id) => [code, id]))("`%s` is the primitive, within its bound", (_, id) => {
  expectClose(`math${id}`, Float32Array.from(VALUES));
});

test("an expensive arm gives the source's results whether no lane, some or all take it", () => {
  expectClose("softplus", new Float32Array(13), Float32Array.of(21, 30, 99, 1e9, 1, 50, -3, 70, -1, 0, 1, 2, 88));
});
