import { expect, test } from "vitest";
import { openLibrary } from "../../generator/api/open.js";
import { build, generate } from "../../generator/index.js";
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
  const project = workspace({
    "defs/demo.yaml": family([doubling("lookup"), doubling("shuffleBlocksOrZero")]),
    "kernels.ts": `import { u8 } from "./simd/dist/simd.js";
      const TABLE = Uint8Array.of(5, 6, 7);
      export function run(a: Uint8Array): void {
        u8.map(a, a, (v) => u8.shuffleBlocksOrZero(u8.lookup(u8.builtInLookup(TABLE, v))));
      }`,
  });
  const { diagnostics } = await generate({
    dirs: [project.path("defs")],
    out: project.path("simd"),
    targets: "scalar,simd128",
    types: "u8",
    primitives: "lookup,builtInLookup,shuffleBlocksOrZero,load,store,firstN",
  });
  expect(diagnostics).toMatchObject([{ severity: "warning", code: "primitive/built-in-name" }]);
  expect(diagnostics[0].message).toContain("`builtInLookup`");
  const built = await build({ files: [project.path("kernels.ts")], out: project.path("out") });
  expect(built.diagnostics).toEqual([]);
  const { run } = await project.import("out/kernels.js");
  for (const target of ["scalar", "simd128"]) {
    const bytes = Uint8Array.of(2, 0, 3);
    run.on(target)(bytes);
    expect([...bytes]).toEqual([28, 20, 0]);
  }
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
