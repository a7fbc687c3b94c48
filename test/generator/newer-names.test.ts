import { expect, test } from "vitest";
import { loadSources } from "../../generator/api/library.js";
import { openLibrary } from "../../generator/api/open.js";
import { test as testDefinitions } from "../../generator/index.js";
import { family, primitive } from "../support/definitions.js";
import { workspace } from "../support/workspace.js";

const doubling = (name, more = {}) =>
  primitive({
    name,
    types: "u8",
    params: { a: "register" },
    returns: "register",
    portable: "return V.add(a, a);",
    ...more,
  });

test("a user's primitive keeps a name that the library took later, and built-in bodies reach the built-in", async () => {
  // The built-in `shuffleBlocks` calls `shuffleBlocksOrZero`, and `lookupSigned` calls `lookup`.
  const entries = ["lookup", "shuffleBlocksOrZero"].map((name) => doubling(name, { reference: "a + a" }));
  const project = workspace({ "defs/demo.yaml": family(entries) });
  const { diagnostics, failures, targets } = await testDefinitions({
    dirs: [project.path("defs")],
    targets: "simd128",
    types: "u8",
    primitives: "lookup,builtInLookup,shuffleBlocks",
  });
  expect(diagnostics).toMatchObject([{ severity: "warning", code: "primitive/built-in-name" }]);
  expect(diagnostics[0].message).toContain("`builtInLookup`");
  expect([failures, targets[0].functions]).toEqual([[], 5]);
});

test("so does a functor, a name in another case, and an overload with the same parameters", () => {
  const three = { a: "register", b: "register", c: "register" };
  const entries = [
    doubling("shiftin"),
    doubling("other", { functor: "loadF16" }),
    doubling("permute", { functor: "myPermute", params: three }),
  ];
  const project = workspace({ "defs/demo.yaml": family(entries) });
  const { value, diagnostics } = openLibrary({ dirs: [project.path("defs")] });
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  const functorsOf = (name) =>
    value.names
      .get("u8")
      .get(name)
      .map(({ primitive }) => primitive.functor);
  expect(functorsOf("permute")).toContain("myPermute");
  expect(functorsOf("permute")).not.toContain("permuteTwo");
  expect(functorsOf("builtInShiftIn")).toEqual(["builtInShiftIn"]);
});

test("a copy of an earlier release's algorithms gets the element-wise loops, and a warning for its tags", () => {
  const project = workspace({
    "copy/demo.yaml": family([doubling("twice")]),
    "copy/algorithms/apply.ts": "",
    "copy/algorithms/sums.ts": "/** @array sum floats */\nexport function sumOf(): void {}",
  });
  const { value, diagnostics } = loadSources({ dirs: [project.path("copy")], builtin: false });
  expect(value.algorithms.map(({ name }) => name)).toEqual(["apply.ts", "sums.ts", "element-loops.ts"]);
  expect(diagnostics).toMatchObject([
    {
      severity: "warning",
      code: "load/older-algorithms",
      locations: [{ file: project.path("copy/algorithms/sums.ts") }],
    },
  ]);
});
