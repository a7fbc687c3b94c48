import { chmodSync, existsSync } from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { systemCompiler } from "../../generator/build/native/compiler.js";
import { compile, tryBuild } from "../support/kernels.js";
import { NATIVE_TARGETS } from "../support/native.js";
import { workspace } from "../support/workspace.js";

const SOURCE = "export function lanes(): number { return f32.lanes; }";

afterEach(() => vi.unstubAllEnvs());

test.each([
  ["native", "/no/such/compiler", /no C compiler: `\/no\/such\/compiler`/],
  ["max", "/no/such/compiler", /no C compiler/],
  // A program that runs, and is no compiler.
  ["avx2,neon", process.execPath, /node[^`]*` does not work/],
])("--targets %s with CC=%s builds the other targets, and says why", async (targets, compiler, reason) => {
  vi.stubEnv("CC", compiler);
  const { ok, modules, project } = await tryBuild(SOURCE, { targets });
  expect(ok).toBe(true);
  const own = process.arch === "arm64" ? "neon" : "avx2";
  expect(modules[0].skipped).toContainEqual({ target: own, reason: expect.stringMatching(reason) });
  expect(existsSync(project.path("out/kernels.node"))).toBe(false);
  expect((await project.import("out/kernels.js")).lanes()).toBe(4);
});

test("a baseline that cannot be built is refused with the reason", async () => {
  vi.stubEnv("CC", "/no/such/compiler");
  await expect(tryBuild(SOURCE, { baseline: "avx2" })).rejects.toThrow(/`avx2` is not available: no C compiler/);
});

test.skipIf(!NATIVE_TARGETS.includes("sse4"))("CC compiles each unit with only its target's flags", async () => {
  const tools = workspace();
  const script = `#!/bin/sh\necho "$@" >> "${tools.path("calls")}"\nexec ${systemCompiler().name} "$@"\n`;
  tools.write("my cc", script);
  chmodSync(tools.path("my cc"), 0o755);
  vi.stubEnv("CC", tools.path("my cc"));
  const { compiled, report } = await compile(SOURCE, { targets: "sse4 avx512+vbmi2" });
  expect(report[0].targets).toEqual(["avx512+vbmi2", "avx512", "sse4", "simd128", "scalar"]);
  expect(compiled.lanes.on("sse4")()).toBe(4);

  const calls = tools.read("calls").split("\n");
  const flagsOf = (unit) => calls.find((call) => call.includes(` -c ${unit}.c `)).match(/(?<= )-m\S+/g) ?? [];
  expect(flagsOf("sse4")).toEqual(["-msse4.2", "-mpopcnt"]);
  expect(flagsOf("avx512+vbmi2")).toEqual([...flagsOf("avx512"), "-mavx512vbmi2"]);
  expect([...flagsOf("baseline-probes"), ...flagsOf("baseline-entry")]).toEqual([]);
});
