import { beforeAll, expect, test } from "vitest";
import { readLibrary } from "../../generator/api/library.js";
import { explain, generate, test as runTests } from "../../generator/index.js";
import { placesOf, workspace } from "../support/workspace.js";

const entry = (name, fields) => `  - { name: ${name}, summary: A test., types: u64, ${fields} }`;

const FILES = {
  "defs/helped.yaml": `family: helped
helpers: |
  const ONE = 1, TWO = 2;
  /** Three. */ function three(): int { return 3; }
  export function four(): int { return 4; }
  const step = 5;
  function stepped(n: int): int { return n + step; }
primitives:
${entry("second", "returns: int, portable: return TWO;")}
${entry("commented", "returns: int, portable: return three();")}
${entry("exported", "returns: int, portable: return four();")}
${entry("hiding", "params: { step: int }, returns: int, portable: return stepped(step);")}
${entry("overridden", "returns: int, portable: return ONE;")}
`,
  "defs/override.yaml": `family: override
uses: [helped]
primitives:
  - { name: overridden, override: true, priority: 1, cold: false, portable: return ONE + TWO; }
`,
  "defs/plain.yaml": `%YAML 1.1
---
family: plain
primitives:
${entry("pick", "params: { y: int, n: int }, returns: int, portable: return y - n;")}
${entry("pick", "functor: rest, params: { x: boolean... }, returns: int, portable: return x.length;")}
${entry("pick", "functor: args, params: { x: element }, returns: int, portable: return 7;")}
${entry("greatest", "returns: element, portable: return V.maxValue;, examples: [{ args: [], result: 18446744073709551615 }]")}
  - name: same
    summary: A test.
    types: f64
    params: { x: element }
    returns: element
    portable: return x;
    definitions: [{ target: marked, implementation: "(drop (i64.const {{ones}})) (local.get $x)" }]
    examples: [{ args: [.nan], result: NaN }, { args: [-.inf], result: -Infinity }, { args: [-0], result: "-0" }]
---
{ target: marked, summary: A test., extends: simd128, variables: { ones: 0xffffffffffffffff } }
`,
};

let project;
let options;
let generated;
beforeAll(async () => {
  project = workspace(FILES);
  options = { dirs: [project.path("defs")], builtin: false };
  generated = await generate({ ...options, targets: "scalar", out: project.path("lib") });
});

test.each(["simd", "scalar"])("/%s sees every helper, however it is declared", async (name) => {
  const { u64 } = await project.import(`lib/dist/${name}.js`);
  expect([u64.second(), u64.commented(), u64.exported(), u64.hiding(10), u64.overridden()]).toEqual([2, 3, 4, 15, 3]);
});

test("/scalar reaches functors that are named as its locals are, and `y` and `n` are words", async () => {
  const { u64 } = await project.import("lib/dist/scalar.js");
  expect([u64.pick(5, 1), u64.pick(true, true), u64.pick(1n)]).toEqual([4, 2, 7]);
});

test("examples keep long integers, NaN, infinities and -0 without quotes", async () => {
  const result = await runTests({ ...options, targets: "reference", primitives: "greatest same" });
  expect(result).toMatchObject({ ok: true, functors: ["greatest", "same"] });
});

test("a target's variable keeps a long integer", async () => {
  const { overloads } = await explain({ ...options, name: "same", target: "marked" });
  expect(overloads[0].choices[0].code).toContain("(i64.const 0xffffffffffffffff)");
});

test("a setting that an override cannot change is a warning, and the package opens", () => {
  const message = "An override keeps the `priority` of `overridden`, so this has no effect. Remove it.";
  expect(generated).toMatchObject({ ok: true, diagnostics: [{ severity: "warning", message }] });
  expect(placesOf(generated.diagnostics[0])).toEqual(["4:41"]);
  expect(readLibrary(project.path("lib")).primitives.find(({ name }) => name === "overridden").priority).toBe(0);
});

test("`test` reports a body that keeps the reference from loading, at its line", async () => {
  const text = `family: demo\nprimitives:\n${entry("foo", "params: { a: int }, portable: const a = 1;")}\n`;
  const dirs = [workspace({ "defs/demo.yaml": text }).path("defs")];
  const { diagnostics } = await runTests({ dirs, builtin: false, targets: "reference" });
  expect(diagnostics).toMatchObject([{ code: "kernel/name", locations: [{ line: 3 }] }]);
});
