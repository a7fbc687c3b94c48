import { expect, test } from "vitest";
import { openLibrary } from "../../generator/api/open.js";
import { planArrays } from "../../generator/arrays/plan.js";
import { generate } from "../../generator/index.js";
import { family, primitive } from "../support/definitions.js";
import { blocksOf } from "../support/manual.js";
import { workspace } from "../support/workspace.js";

const [EXAMPLE] = blocksOf("CONTRIBUTING.md", "ts");

const IMPORTS = 'import type { ArrayOf, Float, Simd } from "lanesmith/simd";\n';

async function generateWith(code, files = {}) {
  const project = workspace({ "defs/algorithms/peak.ts": IMPORTS + code, ...files });
  const { diagnostics } = await generate({
    dirs: [project.path("defs")],
    targets: "scalar",
    types: "f32",
    out: project.path("out"),
  });
  return { project, diagnostics };
}

test("the one file that CONTRIBUTING describes gives a whole array function", async () => {
  const { project, diagnostics } = await generateWith(EXAMPLE);
  expect(diagnostics).toEqual([]);
  const { peak } = await project.import("out/dist/array.js");
  const data = Float32Array.of(1, -7, 3, 5);
  expect([
    peak(data),
    peak(data, { where: Uint8Array.of(1, 0, 1, 0) }),
    peak({ data, shape: [2], stride: [3] }),
  ]).toEqual([7, 3, 5]);
  expect(() => peak(new Int32Array(1))).toThrow("peak: `a` cannot be Int32Array.");
  expect(project.read("out/dist/array.d.ts")).toContain("The greatest magnitude of any element.");
});

test("a user's files keep working beside built-in ones of their names", async () => {
  const { project, diagnostics } = await generateWith(
    `import { twice } from "./moves.js";\n${EXAMPLE.replace("Math.abs(x)", "twice(x)")}`,
    {
      "defs/algorithms/moves.ts":
        'import { TWO } from "./Columns.js";\nexport function twice(x: number): number { return TWO * x; }',
      "defs/algorithms/Columns.ts": "export const TWO = 2;",
    },
  );
  expect(diagnostics).toEqual([]);
  const { peak, sum } = await project.import("out/dist/array.js");
  const data = Float32Array.of(1, -7, 3, 5);
  expect([peak(data), sum({ data, shape: [2, 2] }, { axis: 0 }).data]).toEqual([10, Float32Array.of(4, -2)]);
  expect(project.read("out/src/algorithms/peak.ts")).toContain('from "./own.moves.js"');
});

test("a declaration that names no kernel is refused at that name", async () => {
  const { diagnostics } = await generateWith(EXAMPLE.replace("floats: greatestMagnitude", "floats: missing"));
  expect(diagnostics).toMatchObject([
    {
      code: "kernel/form",
      locations: [{ line: 2 + EXAMPLE.split("\n").findIndex((line) => line.includes("floats:")) }],
    },
  ]);
});

test("a user's primitive or declaration keeps a name that the library's functions took later", () => {
  const norm = primitive({
    name: "norm",
    types: "f32",
    params: { a: "register" },
    returns: "register",
    portable: "return V.abs(a);",
  });
  const project = workspace({
    "defs/own.yaml": family([norm]),
    "defs/algorithms/peak.ts": IMPORTS + EXAMPLE.replace("const peak", "const product"),
  });
  const { value: library, diagnostics } = openLibrary({ dirs: [project.path("defs")] });
  expect(diagnostics).toEqual([]);
  expect(planArrays(library, "exact").filter(({ name }) => name === "norm" || name === "product")).toMatchObject([
    { name: "product", types: ["f32", "f64"] },
    { name: "norm", kind: "elementwise" },
  ]);
});
