import { readFileSync } from "node:fs";
import { globSync } from "tinyglobby";
import { expect, test } from "vitest";
import { readLibrary } from "../../generator/api/library.js";
import { openLibrary } from "../../generator/api/open.js";
import { explain, targets } from "../../generator/index.js";
import { BUILTIN_PACKAGE, PACKAGE_ROOT } from "../../generator/model/paths.js";
import { ANY_MACHINE, chooseTargets } from "../../generator/select/target-list.js";
import { workspace } from "../support/workspace.js";

const PORTS = ["vsx", "rvv128", "sve128", "rvv256", "sve256", "sve512"];
const USUAL = ["reference", "scalar", "simd128", "relaxed", "neon", "sse4", "avx2", "avx512"];

/** It has a body for each target of the first release, and no portable one. */
const TWICE = `family: demo
primitives:
  - name: twice
    summary: Doubles.
    types: f32
    params: { a: register }
    returns: register
    reference: a + a
    definitions:
      - { target: [scalar, x86, neon], implementation: a + a }
      - { target: simd128, implementation: (f32x4.add (local.get $a) (local.get $a)) }
`;
const ON_SVE = '      - { target: sve, implementation: "svadd_x({{all}}, a, a)" }\n';

const dirsOf = (text) => [workspace({ "defs/demo.yaml": text }).path("defs")];
const namesOf = (library) => library.targets.map(({ name }) => name);
const targetOf = (library, name) => library.targets.find((target) => target.name === name);

test("a library has such a target only if its list names it", () => {
  const dirs = dirsOf(TWICE);
  const unasked = openLibrary({ dirs, targets: "max -vsx" });
  expect([unasked.diagnostics, namesOf(unasked.value)]).toEqual([[], USUAL]);
  expect(chooseTargets("max -vsx", unasked.value.targets, [], ANY_MACHINE)).toHaveLength(USUAL.length - 1);
  expect(openLibrary({ dirs, targets: "+sve256" }).diagnostics).toMatchObject([
    { code: "select/hole", message: expect.stringContaining("`twice` has no body on sve256 (f32).") },
  ]);
});

test("a definition may be for a port, and does not ask for it", () => {
  const dirs = dirsOf(TWICE + ON_SVE);
  expect(namesOf(openLibrary({ dirs }).value)).toEqual(USUAL);
  expect(namesOf(openLibrary({ dirs, targets: "sve512" }).value)).toEqual([...USUAL, "sve512"]);
});

test("a user's target keeps a name that a port has, and needs only its architecture", () => {
  const own = "target: sve256\nsummary: Mine.\nextends: avx2\narchitecture: aarch64\n";
  const { value, diagnostics } = openLibrary({ dirs: dirsOf(own), targets: "sve256" });
  expect(diagnostics).toEqual([]);
  expect(targetOf(value, "sve256")).toMatchObject({ summary: "Mine.", toolchain: { node: "arm64" } });
});

test("so does a user's optional feature", () => {
  const own = 'target: sse4\noptional: { vsx: { features: [], macro: MINE, probe: "true" } }\n';
  const known = openLibrary({ dirs: dirsOf(own), targets: "sse4+vsx" }).value.targets;
  expect(namesOf({ targets: chooseTargets("sse4+vsx", known, [], ANY_MACHINE) })).toEqual(["sse4", "sse4+vsx"]);
});

test("kernels can be built for a port with Lanesmith's own package", () => {
  expect(namesOf(readLibrary(BUILTIN_PACKAGE))).toEqual(USUAL);
  expect(namesOf(readLibrary(BUILTIN_PACKAGE, "min rvv256")).filter((name) => PORTS.includes(name))).toEqual([
    "rvv256",
  ]);
});

test("a library that lacks one says how to get it", () => {
  const known = readLibrary(BUILTIN_PACKAGE).targets;
  expect(() => chooseTargets("vsx", known, [], ANY_MACHINE)).toThrow("generate with `--targets +vsx`");
});

test("`targets` lists them, whatever the user's primitives lack", async () => {
  const result = await targets({ dirs: dirsOf(TWICE) });
  expect(result.diagnostics).toEqual([]);
  expect(result.targets.filter(({ onRequest }) => onRequest).map(({ name }) => name)).toEqual(PORTS);
});

test.each([
  ["compress", "sve256", "svcompact"],
  ["maskLoad", "sve512", "svld1(mask"],
  ["maskGatherUnsigned", "sve128", "svld1_gather_index"],
  ["compress", "rvv128", "vcompress"],
  ["maskGatherUnsigned", "rvv256", "vluxei64_mu"],
  ["permuteUnsigned", "vsx", "vec_perm"],
])("%s on %s is %s", async (name, target, instruction) => {
  const { overloads } = await explain({ name, target, type: "f32" });
  expect(overloads.find(({ functor }) => functor === name).choices[0].code).toContain(instruction);
});

test("no file of the generator names an architecture", () => {
  const files = globSync(["generator/**", "templates/**"], { cwd: PACKAGE_ROOT, absolute: true });
  const architecture = /x86|(?<![a-z0-9])x64|amd64|aarch64|arm64|riscv|powerpc|ppc64/i;
  expect(files.length).toBeGreaterThan(100);
  expect(files.filter((file) => architecture.test(readFileSync(file, "utf8")))).toEqual([]);
});
