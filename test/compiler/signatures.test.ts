import { beforeAll, expect, test } from "vitest";
import { compile, expectSameAsSource } from "../support/kernels.js";

let kernels;
beforeAll(async () => {
  kernels = await compile(
    `import { twice, LIMIT } from "./shared.js";
    export { LIMIT };
    export { Vec, type twice };
    export type { Mask } from "lanesmith/simd";
    export const SCALE = 2.5, MASK = (1n << 64n) - 1n, PAIR = [1, [true]] as const, TABLE = Float32Array.of(0.1, -0);
    export function sum(a: Readonly<Float32Array<ArrayBuffer>>, n: int = a.length, scale = SCALE * n, on = true): number {
      let total = 0;
      for (let i = 0; i < n; i++) total += a[i];
      return on ? total * scale : 0;
    }
    type Bytes = ArrayOf<u8>;
    export const first = (a: Bytes, b: ArrayOf<"f64">) => a[0] + b[0];
    export const doubled = twice;`,
    { files: { "shared.ts": "export const LIMIT = 9; export const twice = (x: number) => 2 * x;" } },
  );
});

test("a parameter's default may use constants and earlier parameters", () => {
  const a = Float32Array.of(1, 2, 3);
  expectSameAsSource(kernels, "sum", [[a], [a, 2], [a, undefined, 1], [a, 1, 2, false]]);
  expect(kernels.project.read("out/kernels.d.ts")).toContain(
    "(a: Float32Array, n?: number, scale?: number, on?: boolean) => number",
  );
});

test("array types are seen through aliases and generics, and a kernel through its other names", () => {
  expectSameAsSource(kernels, "first", [[Uint8Array.of(200), Float64Array.of(0.5)]]);
  expectSameAsSource(kernels, "doubled", [[4]]);
});

test("exported constants are exported by the compiled module too", () => {
  for (const name of ["LIMIT", "SCALE", "MASK", "PAIR", "TABLE"])
    expect(kernels.compiled[name]).toEqual(kernels.uncompiled[name]);
  expect(kernels.project.read("out/kernels.d.ts")).toContain("export declare const PAIR: [number, [boolean]];");
});

test("what is exported as a type is not in the compiled module", () => {
  expect(Object.keys(kernels.compiled).sort()).toEqual(Object.keys(kernels.uncompiled).sort());
});
