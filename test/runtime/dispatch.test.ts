import { beforeAll, expect, test } from "vitest";
import { compile } from "../support/kernels.js";

const HAS_RELAXED = Number.parseInt(process.versions.node, 10) >= 21;
const SOURCE = `export const lanes = (): number => f32.lanes;
  export const third = (): number => f32.extract(f32.iota(), 2);`;

let kernels;
beforeAll(async () => {
  kernels = await compile(SOURCE);
});

function run({ project }, { env = {}, before = "" }) {
  const script = `${before}; const { lanes } = await import("./out/kernels.js"); console.log(lanes.target, lanes());`;
  const { stdout, stderr } = project.node(["--input-type=module", "-e", script], env);
  return stdout.trim() || /^Error: .*/m.exec(stderr)[0];
}

test("the best target that passes its probe is chosen", () => {
  expect(kernels.compiled.lanes.target).toBe("relaxed");
  expect(run(kernels, {})).toBe(HAS_RELAXED ? "relaxed 4" : "simd128 4");
  expect(run(kernels, { before: "delete globalThis.WebAssembly" })).toBe("scalar 1");
});

test("LANESMITH_TARGET forces a target, or says why it cannot", () => {
  expect(run(kernels, { env: { LANESMITH_TARGET: "scalar" } })).toBe("scalar 1");
  expect(run(kernels, { env: { LANESMITH_TARGET: "mmx" } })).toMatch(
    /asks for "mmx", but the kernel was built for relaxed, simd128/,
  );
  const withoutWasm = { env: { LANESMITH_TARGET: "simd128" }, before: "delete globalThis.WebAssembly" };
  expect(run(kernels, withoutWasm)).toBe('Error: lanes: LANESMITH_TARGET asks for "simd128", which cannot run here.');
});

test("a build with no fall-back says so where it cannot run", async () => {
  const wasmOnly = await compile(SOURCE, { targets: "simd128" });
  expect(run(wasmOnly, { before: "delete globalThis.WebAssembly" })).toMatch(/none of its targets can run here/);
});

test("a kernel that needs what a target lacks runs on the next one that has it", () => {
  const third = kernels.compiled.third.on("scalar");
  expect([third.target, third()]).toEqual(["reference", 2]);
  expect(kernels.report[1].skipped).toMatchObject([
    { target: "scalar", reason: expect.stringContaining("from 0 to 0") },
  ]);
});
