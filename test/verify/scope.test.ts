import { expect, test } from "vitest";
import { test as testDefinitions, UsageError } from "../../generator/index.js";
import { placesOf, workspace } from "../support/workspace.js";

const run = (yaml, options) =>
  testDefinitions({ dirs: [workspace({ "defs/demo.yaml": yaml }).path("defs")], ...options });

// It relies on no built-in primitive, not even to load and store its operands.
const IDENTITY = `family: demo
primitives:
  - name: same
    summary: A test.
    types: u8
    params: { a: register }
    returns: register
    reference: a
    portable: return a;
`;
const FUTURE = "target: future\nsummary: A test.\nextends: simd128\nprobe: (unreachable)\n";

test("a wrong override of a built-in functor is tested without being named", async () => {
  const yaml = `family: demo
extensions:
  - functor: neg
    override: true
    definitions: [{ target: simd128, types: f32, implementation: (v128.const i64x2 0 0) }]
`;
  const { functors, failures } = await run(yaml, { targets: "min" });
  expect(functors).toEqual(["neg"]);
  expect(failures.map(({ target, type }) => `${target} ${type}`)).toEqual(["simd128 f32"]);
});

test("a target that cannot run is skipped with its reason, and a run of nothing else fails", async () => {
  const options = { primitives: "add", types: "u8" };
  const some = await run(FUTURE, { ...options, targets: "scalar future" });
  expect(some).toMatchObject({
    ok: true,
    skipped: [{ target: "future", reason: expect.stringContaining("fails its probe") }],
  });
  expect(some.targets.map(({ target }) => target)).toEqual(["scalar"]);
  const none = await run(FUTURE, { ...options, targets: "future" });
  expect(none).toMatchObject({ ok: false, diagnostics: [{ code: "test/nothing" }] });
});

test("a library without the built-in primitives is tested too", async () => {
  const { ok, targets } = await run(IDENTITY, { builtin: false, targets: "min" });
  expect([ok, targets.map(({ functions }) => functions)]).toEqual([true, [1, 1]]);
});

test.each([
  ["{ args: [1, 2], result: 1 }", "This has 2 arguments, but `same` takes (a: register)."],
  ["{ args: [one], result: 1 }", "`one` is not a number."],
  ["{ args: [1], result: one }", "`one` is not a number."],
])("the example %s is an error at its line", async (example, message) => {
  const { ok, diagnostics } = await run(`${IDENTITY}    examples:\n      - ${example}\n`, {
    builtin: false,
    targets: "reference",
  });
  expect([ok, diagnostics.map(placesOf)]).toEqual([false, [["11:9"]]]);
  expect(diagnostics[0].message).toContain(message);
});

test.each([
  [{ primitives: "sane" }, "Unknown primitive `sane`. Did you mean `same`?"],
  [{ types: "f33" }, "Unknown type `f33`. Did you mean `f32`?"],
  [{ types: "f32" }, "There is nothing to test"],
  [{ bits: "100" }, "`100` is not a width."],
  [{ seed: 1.5 }, "The seed must be an integer."],
])("%j is a wrong call", async (options, message) => {
  const attempt = run(IDENTITY, { builtin: false, ...options });
  await expect(attempt).rejects.toThrow(UsageError);
  await expect(attempt).rejects.toThrow(message);
});

test("a definition that does not assemble is an error at its own line", async () => {
  const yaml = `${IDENTITY}    definitions:\n      - { target: simd128, implementation: (i8x16.nope (local.get $a)) }\n`;
  const { ok, diagnostics } = await run(yaml, { builtin: false, targets: "simd128" });
  expect([ok, diagnostics.map(({ locations }) => locations[0].line)]).toEqual([false, [11]]);
});
