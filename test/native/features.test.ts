import { explainTarget } from "lanesmith/runtime";
import { beforeAll, describe, expect, test } from "vitest";
import { readLibrary } from "../../generator/api/library.js";
import { openLibrary } from "../../generator/api/open.js";
import { THIS_MACHINE } from "../../generator/build/machine.js";
import { choiceOf } from "../../generator/model/library.js";
import { withOptionalFeatures } from "../../generator/model/optional-features.js";
import { BUILTIN_PACKAGE } from "../../generator/model/paths.js";
import { ANY_MACHINE } from "../../generator/select/target-list.js";
import { planTargets } from "../../generator/select/target-plan.js";
import { compile, expectSameAsSource } from "../support/kernels.js";
import { NATIVE_TARGETS } from "../support/native.js";
import { workspace } from "../support/workspace.js";

const { targets } = readLibrary(BUILTIN_PACKAGE);
const targetNamed = (name) => targets.find((target) => target.name === name);

const MACHINE = {
  ...ANY_MACHINE,
  canRun: ({ name }) => name !== "neon",
  featuresOf: ({ optional }) => ["vbmi", "vnni", "gfni"].filter((name) => optional.has(name)),
};

test.each([
  ["native", [], ["avx512+vbmi+vnni+gfni"]],
  ["native -vnni", [], ["avx512+vbmi+gfni"]],
  ["native -avx512", [], ["avx2+gfni"]],
  ["native +vbmi", ["avx512+vbmi"], ["avx512+vbmi+vnni+gfni"]],
  ["native -vnni -gfni +vbmi", ["avx512+vbmi"], []],
  ["max", [], []],
  ["avx512", [], []],
  ["avx2 avx512 +f16c +pclmul", [], []],
])("`%s` has the twins %j in whole, and %j where they help", (list, whole, sparse) => {
  const { chosen, implied } = planTargets({ targets: list }, targets, MACHINE);
  const twins = chosen.filter(({ enhanced }) => enhanced);
  expect(twins.map(({ name }) => name)).toEqual([...whole, ...sparse]);
  expect(implied.map(({ name }) => name)).toEqual(sparse);
});

test("features that each set -march are given as one", () => {
  const { features } = withOptionalFeatures(targetNamed("neon"), ["pmull", "dotprod"]);
  expect(features).toEqual(["-march=armv8.2-a+dotprod+crypto"]);
});

test("a user's definition for a feature keeps its place beside a built-in one", () => {
  const project = workspace({
    "own/mine.yaml": `family: mine
extensions:
  - functor: reverseBits
    definitions:
      - { target: x86, types: u8, requires: gfni, implementation: mine }
---
target: avx512
optional:
  gfni: { features: [-mgfni], macro: __GFNI__, probe: "cpuHas(7, 0, bit_GFNI)" }`,
  });
  const { value: library, diagnostics } = openLibrary({ dirs: [project.path("own")] });
  expect(diagnostics).toEqual([]);
  const instance = library.instances.find(({ primitive, type }) => primitive.name === "reverseBits" && type === "u8");
  expect(choiceOf(library, library.targets.at(-1), instance).upgrade.definition.body.text).toBe("mine");
});

const [BEST] = NATIVE_TARGETS;
const FEATURES = BEST ? THIS_MACHINE.featuresOf(targetNamed(BEST)) : [];

describe.skipIf(!FEATURES.includes("gfni"))("built for `native` on a processor with GFNI", () => {
  const twin = [BEST, ...FEATURES].join("+");
  let built;
  beforeAll(async () => {
    const source = `export function mirror(out: Uint8Array, a: Uint8Array): void { u8.map(out, a, (x) => u8.reverseBits(x)); }
      export function twice(x: number): number { return 2 * x; }`;
    built = await compile(source, { targets: ["native", ...NATIVE_TARGETS.slice(1).map((name) => `-${name}`)] });
  });

  test("a kernel that gains from a feature takes it, and keeps its plain target", () => {
    const { mirror } = built.compiled;
    expect([mirror.target, mirror.on(BEST).target]).toEqual([twin, BEST]);
    const bytes = Uint8Array.from({ length: 259 }, (_, i) => i);
    expectSameAsSource(built, "mirror", [[bytes, bytes]], [twin, BEST]);
  });

  test("any other is compiled once, and nothing is better for it", () => {
    const { twice } = built.compiled;
    expect([twice.target, twice.on(twin)(2)]).toEqual([BEST, 4]);
    expect(explainTarget(twice).better).toEqual([]);
  });
});
