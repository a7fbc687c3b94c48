import { join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { test as testPrimitives } from "../../generator/index.js";
import { PACKAGE_ROOT } from "../../generator/model/paths.js";
import { compile } from "../support/kernels.js";
import { NATIVE_TARGETS } from "../support/native.js";
import { workspace } from "../support/workspace.js";
import { windowsNode } from "./wine.js";

const MINGW = "x86_64-w64-mingw32-gcc";
const MATH = "sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh exp expm1 log log2 log10 log1p cbrt".split(
  " ",
);

afterEach(() => vi.unstubAllEnvs());

test("the command line goes from an empty folder to a kernel that runs", () => {
  const project = workspace({
    "main.js": `import { fade } from "./out/fade.simd.js";
      const out = new Float32Array(5);
      fade(out, new Float32Array(5).fill(2), new Float32Array(5).fill(4), 0.5);
      console.log(process.platform, fade.target, out[4]);`,
  });
  const lanesmith = (...args) => windowsNode(project.dir, join(PACKAGE_ROOT, "bin/lanesmith.js"), ...args);
  const expectSuccess = (pattern, ...args) =>
    expect(lanesmith(...args)).toEqual({ status: 0, printed: expect.stringMatching(pattern) });
  expectSuccess(/blending.yaml/, "init");
  expectSuccess(/files written/, "generate", "--types", "f32", "--primitives", "lerp", "--targets", "min,avx2");
  expectSuccess(
    /skipped avx2: no C compiler/,
    "build",
    "kernels/fade.simd.ts",
    "--out",
    "out",
    "--targets",
    "min,avx2",
  );
  expect(windowsNode(project.dir, "main.js").printed).toBe("win32 simd128 3\n");

  project.write("primitives/wrong.yaml", "family: wrong\nprimitivs: []\n");
  expect(lanesmith("check")).toEqual({ status: 1, printed: expect.stringMatching(/wrong.yaml:2:1/) });
});

const KERNELS = `
// The rare way of sin is not inlined, so vectors are passed to it, and kept over it, on the stack.
export function waves(out: Float32Array, a: Float32Array): void {
  f32.map(out, a, (x) => f32.add(f32.sin(x), f32.cos(f32.mul(x, 3))));
}
export function loadAt(a: Uint8Array, index: int, count: int): number {
  return u8.reduceAdd(u8.load(u8.firstN(count), a, index));
}
export function wide(a: bigint, x: number): bigint {
  return a * 0x100000001n + BigInt(Math.trunc(x));
}
export function math(out: Float64Array, x: number): void {
  ${[...MATH.map((name) => `Math.${name}(x)`), "Math.atan2(x, 3)", "Math.hypot(x, 3)", "x ** 0.3", "1.0001 ** x", "x ** 77", "x % 0.7"].map((term, at) => `out[${at}] = ${term};`).join("\n")}
}`;

/** Prints what each C target does otherwise than the source, by more than rounding. */
const COMPARISON = `import * as compiled from "./out/kernels.js";
  import * as source from "./kernels.js";
  const numbers = [0, -0, 1e-300, 1e-9, 0.3, -0.9, 1, 1 + 1e-9, Math.PI, Math.PI / 2, 100, -700.5, 50_000, 1e22, 1e300, Infinity, NaN];
  const faults = [];
  const compare = (label, actual, expected, error) => {
    if (!Object.is(actual, expected) && !(expected && Math.abs(actual - expected) <= error)) faults.push([label, actual, expected].join(" "));
  };
  for (const target of process.argv.slice(2)) {
    const both = (name, Type, length, argument) =>
      [compiled[name].on(target), source[name]].map((kernel) => { const out = new Type(length); kernel(out, argument); return out; });
    for (const x of numbers) {
      const [actual, expected] = both("math", Float64Array, 32, x);
      expected.forEach((one, at) => compare(target + " math " + at + " of " + x, actual[at], one, 2 * Number.EPSILON * Math.abs(one)));
    }
    const [actual, expected] = both("waves", Float32Array, 99, Float32Array.from({ length: 99 }, (_, i) => i ** 9));
    expected.forEach((one, at) => compare(target + " waves " + at, actual[at], one, 1e-6));
    compare(target + " wide", String(compiled.wide.on(target)(5n, 2 ** 40)), String(source.wide(5n, 2 ** 40)), 0);
    const loadAt = compiled.loadAt.on(target);
    try { loadAt(new Uint8Array(1), 0, 2); faults.push(target + " did not throw"); } catch (thrown) { compare(target, thrown.name, "RangeError", 0); }
    compare(target + " loadAt", loadAt(Uint8Array.of(4, 5), 0, 2), 9, 0);
  }
  console.log([compiled.waves.target, ...faults].join("\\n"));`;

describe.each([MINGW, "clang-19 --target=x86_64-w64-mingw32"])("built with %s", (compiler) => {
  test("kernels mean what their source means, on each C target", async () => {
    vi.stubEnv("CC", compiler);
    const { project } = await compile(KERNELS, { targets: NATIVE_TARGETS });
    project.write("main.js", COMPARISON);
    expect(windowsNode(project.dir, "main.js", ...NATIVE_TARGETS).printed).toBe(`${NATIVE_TARGETS[0]}\n`);
  });
});

test("a sample of the primitives passes under Wine, where `long` has 32 bits", async () => {
  vi.stubEnv("CC", MINGW);
  const sample = { types: "u8,i64,f64", primitives: "memory,masks,shifts,convert,counting,compress,mulAdd,sin" };
  const result = await testPrimitives({ targets: NATIVE_TARGETS, emulate: true, ...sample });
  expect(result).toMatchObject({ ok: true, skipped: [], failures: [], diagnostics: [] });
});

test("the guard pages catch a definition that reads past its array", async () => {
  vi.stubEnv("CC", MINGW);
  const project = workspace({
    "own/greedy.yaml": `family: greedy
extensions:
  - functor: load
    definitions:
      - target: sse4
        types: u8
        override: true
        implementation: |
          (void)*(const volatile uint8_t *)(array + index + 16);
          return _mm_loadu_si128((const __m128i *)(array + index));`,
  });
  const { failures } = await testPrimitives({
    dirs: [project.path("own")],
    targets: "sse4",
    types: "u8",
    emulate: true,
  });
  expect(JSON.stringify(failures)).toContain("It touched memory outside its arrays");
});
