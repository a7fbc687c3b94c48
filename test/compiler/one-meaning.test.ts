import { beforeAll, describe, expect, test } from "vitest";
import { readLibrary } from "../../generator/api/library.js";
import { readProgram } from "../../generator/build/program.js";
import { lowerKernels, planLowering } from "../../generator/build/variants.js";
import { kernelsOf } from "../../generator/compile/kernels.js";
import { BUILTIN_PACKAGE } from "../../generator/model/paths.js";
import { compile, IMPORTS, TARGETS } from "../support/kernels.js";
import { NATIVE_TARGETS } from "../support/native.js";
import { workspace } from "../support/workspace.js";

const library = readLibrary(BUILTIN_PACKAGE);

/** What lowering says, which needs no tool for the targets. */
function diagnosticsOf(source, targets = ["scalar", "simd128", "avx512"]) {
  const { entry } = readProgram(workspace({ "kernels.ts": IMPORTS + source }).path("kernels.ts"));
  const plan = planLowering(
    library,
    library.targets.filter(({ name }) => targets.includes(name)),
  );
  return lowerKernels(kernelsOf(entry).value, plan).diagnostics.filter(({ code }) => code !== "kernel/lane-by-lane");
}

const kernel = (body, before = "") =>
  `${before}\nexport function k(out: Float32Array, a: Float32Array, c: Float32Array, b: Uint8Array): void {\n${body}\n}`;

describe("code that depends on the width is warned of, at its line", () => {
  test.each([
    ["f32.map(out, a, (x) => f32.mul(x, f32.set(1, 2, 3, 4)));", "width", /On scalar, `f32.set` .*`lookup`/],
    ["u8.map(b, b, (x) => u8.splat(u8.toInt(u8.toIMask(u8.equal(x, x)))));", "width", /On avx512, .*`forEachSelected`/],
    ["f32.store(out, 0, f32.load(a, 0));", "assumed-width", /avx512, simd128 and scalar.*withLanes/],
    ["for (let i = 0; i < a.length; i += 4) out[i] = f32.reduceAdd(f32.load(a, i));", "assumed-width", /f32.lanes/],
    [
      "for (let i = 0; i < f32.lanes; i++) out[i] = 0; for (let p = 0; p < 9; p++) f32.store(out, 4 * p, f32.zero());",
      "assumed-width",
      /f32.store/,
    ],
    ["f32.map(out, a, (x) => f32.mul(x, f32.load(c, 0)));", "assumed-width", /f32.load/],
    ["f32.apply(a, a, (x) => x - a[0]);", "feedback", /reads `a` while `f32.apply` stores/],
    ["f32.apply(out, a, (x) => x - a[0]);", "feedback", /if that is also passed as `out`/],
    ["const first = () => out[0]; f32.map(out.subarray(1), a, (x) => f32.add(x, first()));", "feedback", /plain loop/],
  ])("%s", (body, code, message) => {
    const found = diagnosticsOf(kernel(body));
    expect(found[0]).toMatchObject({ severity: "warning", code: `kernel/${code}`, locations: [{ line: 4 }] });
    expect(found[0].message).toMatch(message);
  });

  test.each([
    ["for (let i = 0; i + f32.lanes <= a.length; i += 2 * f32.lanes) f32.store(out, i, f32.load(a, i));"],
    [
      "for (let i = 0; i < a.length; i += STEP) copy(out, a, i);",
      "const STEP = f32.lanes; function copy(to: Float32Array, from: Float32Array, at: int) { f32.store(to, 2 * at, f32.load(from, at)); }",
    ],
    ["f32.store(f32.firstN(1), out, 0, f32.loadSplat(a, 4));"],
    ["if (f32.lanes >= 4) f32.map(out, a, (x) => f32.mul(x, f32.set(1, 2, 3, 4)));"],
    ["const first = a[0]; f32.apply(a, a, (a) => a - first + c[0] + out.length);"],
    ["f32.apply(out, a, (x) => x / a.length);"],
    [
      "const V = f32.withLanes(4); for (let i = 0; i < a.length; i += 4) V.store(out, i, V.load(a, i).mul(V.set(1, 2, 3, 4)));",
    ],
  ])("but not %s", (body, before) => expect(diagnosticsOf(kernel(body, before))).toEqual([]));

  test("a kernel that is built for one width may assume it", () => {
    expect(diagnosticsOf(kernel("f32.store(out, 0, f32.load(a, 0));"), ["simd128", "relaxed"])).toEqual([]);
  });
});

describe("a loop form whose `out` overlaps an input", () => {
  const targets = [...TARGETS, ...NATIVE_TARGETS.slice(0, 1)];
  let kernels;
  beforeAll(async () => {
    const source = `export function applied(out: Float32Array, a: Float32Array, b: Float32Array): void { f32.apply(out, a, b, (x, y) => x + y); }
      export function mapped(out: Uint8Array, a: Uint8Array, b: Uint8Array): void { u8.map(out, a, b, u8.add); }`;
    kernels = await compile(source, { targets });
  });

  test.each([
    ["applied", Float32Array],
    ["mapped", Uint8Array],
  ])("%s gives what a plain loop gives, at every distance", (name, Type) => {
    const outcome = (run, distance) => {
      const all = Type.from({ length: 300 }, (_, i) => i);
      run(all.subarray(70 + distance, 220 + distance), new Type(150).fill(1), all.subarray(70, 220));
      return all;
    };
    const plain = (out, a, b) => {
      for (let i = 0; i < out.length; i++) out[i] = a[i] + b[i];
    };
    const runs = [kernels.uncompiled[name], ...targets.map((target) => kernels.compiled[name].on(target))];
    for (const distance of [-65, -3, -1, 0, 1, 2, 3, 4, 5, 15, 16, 17, 63, 64, 65])
      for (const run of runs)
        expect(outcome(run, distance), `${distance} on ${run.target}`).toEqual(outcome(plain, distance));
  });
});

describe("work is bounded, and the limit is named", () => {
  test("helpers that each call the last twice", () => {
    const helpers = Array.from({ length: 11 }, (_, n) => `const h${n + 1} = (x: Vec<"u8">) => h${n}(h${n}(x));`);
    const before = `const h0 = (x: Vec<"u8">) => u8.add(u8.shiftRight(x, 1), 3); ${helpers.join(" ")}`;
    expect(diagnosticsOf(kernel("u8.store(b, 0, h11(u8.load(b, 0)));", before), ["simd128"])).toMatchObject([
      { code: "limit/size", message: expect.stringContaining("limit of 16,000 operations") },
    ]);
  });

  test("a constant that takes long to compute", () => {
    const before = `function spin(): number { let t = 0; while (t < 1e9) t++; return t; } const C = spin();`;
    expect(diagnosticsOf(kernel("out[0] = C;", before), ["scalar"])).toMatchObject([
      { message: expect.stringContaining("limit of 5,000,000 steps") },
    ]);
  });
});
