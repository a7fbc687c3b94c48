import { expect, test } from "vitest";
import { openLibrary } from "../../generator/api/open.js";
import { test as testDefinitions } from "../../generator/index.js";
import { choiceOf } from "../../generator/model/library.js";
import { placesOf, workspace } from "../support/workspace.js";

const dirsOf = (text) => ({ dirs: [workspace({ "defs/demo.yaml": text }).path("defs")] });

const ORDERED = `family: demo
primitives:
  - name: ordered
    summary: A test.
    types: f32
    params: { a: register, b: register }
    returns: [register, register]
    reference: "[Math.min(a, b), Math.max(a, b)]"
    examples:
      - { args: [[5], [2]], result: [[2], [5]] }
    portable: return [a.min(b), a.max(b)];
    definitions:
      - target: simd128
        implementation:
          - (f32x4.min (local.get $a) (local.get $b))
          - (f32x4.max (local.get $a) (local.get $b))
`;

test("each of several results is tested against its part of the reference", async () => {
  const options = { targets: "scalar,simd128", primitives: "ordered" };
  const { failures, diagnostics, targets } = await testDefinitions({
    ...dirsOf(ORDERED.replace("f32x4.max", "f32x4.add")),
    ...options,
  });
  expect([diagnostics, targets[0].functions]).toEqual([[], 2]);
  expect(failures).toMatchObject([{ target: "simd128", functor: "orderedResult1" }]);
});

test("a definition with too few bodies is refused at its place", () => {
  const { diagnostics } = openLibrary(dirsOf(ORDERED.replace(/.*f32x4.max.*\n/, "")));
  expect(diagnostics).toMatchObject([{ message: expect.stringContaining("give a list of 2") }]);
  expect(placesOf(diagnostics[0])).toEqual(["15:11"]);
});

const BY_WIDTH = `family: demo
primitives:
  - name: same
    summary: A test.
    types: f32
    params: { a: register }
    returns: register
    portable: return a;
    definitions:
      - { target: x86, implementation: any }
      - { target: x86, bits: 256, implementation: wide }
      - { target: avx512, requires: gfni, implementation: special }
    unsupported:
      - { target: x86, bits: [512], reason: None. }
---
target: avx512
optional:
  gfni: { features: [-mgfni], macro: __GFNI__, probe: "cpuHas(7, 0, bit_GFNI)" }
`;

test("an entry for some widths comes first there, and a built-in target takes a new optional feature", () => {
  const { value: library, diagnostics } = openLibrary(dirsOf(BY_WIDTH));
  expect(diagnostics).toEqual([]);
  const instance = library.instances.find(({ primitive }) => primitive.name === "same");
  const [sse4, avx2, avx512] = library.targets.slice(-3).map((target) => choiceOf(library, target, instance));
  expect([sse4, avx2, avx512.upgrade].map(({ definition }) => definition.body.text)).toEqual([
    "any",
    "wide",
    "special",
  ]);
  expect(avx512.kind).toBe("hole");
  expect([...library.targets.at(-1).optional.keys()]).toEqual(expect.arrayContaining(["vbmi", "gfni"]));
});

test("two entries that share a width collide", () => {
  const { diagnostics } = openLibrary(dirsOf(BY_WIDTH.replace("[512]", "[256, 512]")));
  expect(diagnostics).toMatchObject([{ code: "collision/duplicate" }]);
});
