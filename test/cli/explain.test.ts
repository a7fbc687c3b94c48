import * as arrays from "lanesmith/array";
import { describe, expect, test } from "vitest";
import { openLibrary } from "../../generator/api/open.js";
import { describeArrayFunctions } from "../../generator/arrays/describe.js";
import { explain, targets } from "../../generator/index.js";
import { workspace } from "../support/workspace.js";

const project = workspace({
  "defs/demo.yaml": `family: demo
primitives:
  - name: flip
    summary: Flips.
    types: [i16, i32, f32]
    params: { a: register }
    returns: register
    portable: return a;
    definitions:
      - target: simd128
        types: [i16, i32]
        implementation: ({{shape}}.neg (local.get $a))
    unsupported:
      - { target: scalar, types: i16, reason: Not today. }
  - name: twice
    summary: Flips twice.
    types: [i16, i32]
    params: { a: register }
    returns: register
    portable: return V.flip(V.flip(a));
extensions:
  - functor: flip
    override: true
    definitions:
      - { target: simd128, types: i32, implementation: (local.get $a) }
`,
  "future/future.yaml": "target: future\nsummary: A test.\nextends: simd128\nprobe: (unreachable)\n",
});
const source = { dirs: [project.path("defs")], builtin: false };

async function choiceOf(name, target) {
  const { overloads } = await explain({ ...source, name, target });
  const [{ provision, location, reason, passedOver, code, calls }] = overloads[0].choices;
  const rivals = passedOver.map((rival) => `${rival.location.line}: ${rival.reason}`);
  return { provision, line: location.line, reason, rivals, code, calls: calls.map(({ label }) => label) };
}

describe("explain", () => {
  test("an inherited definition, expanded", async () => {
    expect(await choiceOf("i16.flip", "relaxed")).toMatchObject({
      provision: "inherited",
      line: 12,
      reason: "relaxed has no definition for it, so it inherits the definition for simd128.",
      rivals: ["8: the portable body"],
      code: expect.stringContaining("(i16x8.neg (local.get $a))"),
    });
  });

  test("an override, and what it replaced", async () => {
    expect(await choiceOf("i32.flip", "simd128")).toMatchObject({
      provision: "own",
      line: 25,
      reason: "simd128 has its own override.",
      rivals: ["12: the definition for simd128, which is overridden", "8: the portable body"],
    });
  });

  test("a portable body, in the target's language", async () => {
    expect(await choiceOf("i32.twice", "avx2")).toMatchObject({
      provision: "portable",
      line: 20,
      code: expect.stringMatching(/__m256i .*twice\(__m256i a\)/),
      calls: ["i32.flip"],
    });
  });

  test("a declared hole, and a body that needs it", async () => {
    const hole = { provision: "hole", code: null, reason: expect.stringContaining("Not today.") };
    expect(await choiceOf("i16.flip", "scalar")).toMatchObject({ ...hole, line: 14 });
    expect(await choiceOf("i16.twice", "scalar")).toMatchObject({ ...hole, line: 20 });
  });

  test.each([
    [{ name: "flap" }, "Unknown primitive `flap`. Did you mean `flip`?"],
    [{ name: "flip", type: "u8" }, "There is no `flip` for u8. It exists for i16, i32 and f32."],
    [{ name: "flip", target: "simd" }, "Unknown target `simd`."],
  ])("%j is a wrong call", async (options, message) => {
    await expect(explain({ ...source, ...options })).rejects.toThrow(message);
  });

  test("the command prints the choice with the code of its callees", () => {
    const { status, stdout } = project.cli(
      "explain",
      "twice",
      "defs",
      "--no-builtin",
      "--target",
      "simd128",
      "--type",
      "i16",
    );
    expect(status).toBe(0);
    expect(stdout).toContain("simd128, i16: portable, from defs/demo.yaml:20:15");
    expect(stdout).toContain("(i16x8.neg (local.get $a))");
  });

  test("a function of whole arrays shows its kernel for the type", () => {
    const { status, stdout } = project.cli("explain", "f32.sum");
    expect(status).toBe(0);
    expect(stdout).toMatch(/^sum\(a, \{ where, axis, keepDims, out \}\?\)\n/);
    expect(stdout.match(/\w+: the kernel \w+, from .*sums\.ts:\d+/g)).toEqual([expect.stringMatching(/^floats: /)]);
  });

  test("the array functions that it knows are those that /array exports", () => {
    const described = describeArrayFunctions(openLibrary({}).value);
    expect(
      [...described.map(({ name }) => name), "alloc", "free", "override", "forEachBlock", "setThreads"].sort(),
    ).toEqual(Object.keys(arrays).sort());
    expect(described.filter(({ types }) => types.length === 0)).toEqual([]);
    expect(described.filter(({ name }) => /^i?mask/.test(name))).toEqual([]);
    expect(described.find(({ name }) => name === "add")).toMatchObject({
      signature: "add(a, b, { out, where }?)",
      functors: ["add"],
    });
  });

  test("overloads of a built-in name come with their collisions", async () => {
    const { overloads, collisions } = await explain({ name: "leadingZeros", target: "scalar", type: "u8" });
    expect(overloads.map(({ functor }) => functor)).toContain("leadingZerosIMask");
    expect(collisions).toMatchObject([{ name: "leadingZeros", kind: "aliased", settled: true }]);
  });
});

test("targets says which run here, and why the others do not", async () => {
  const found = await targets({ dirs: [project.path("future")] });
  const named = Object.fromEntries(found.targets.map((target) => [target.name, target]));
  expect(named.simd128).toMatchObject({ runs: true, reason: null, bits: 128 });
  expect(named.future).toMatchObject({
    builds: true,
    runs: false,
    extends: "simd128",
    reason: "cannot run on this machine",
  });
  expect(named[process.arch === "arm64" ? "avx2" : "neon"]).toMatchObject({
    runs: false,
    reason: expect.stringContaining("it is for"),
  });
  expect(named[found.best].runs).toBe(true);
});
