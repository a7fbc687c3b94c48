import { describe, expect, test } from "vitest";
import { stringify } from "yaml";
import { analyze } from "../../generator/api/analyze.js";
import { readLibrary } from "../../generator/api/library.js";
import { compileLibrary } from "../../generator/compile/library-code.js";
import { build, check, generate, UsageError } from "../../generator/index.js";
import { labelOf } from "../../generator/model/library.js";
import { family, primitive } from "../support/definitions.js";
import { workspace } from "../support/workspace.js";

describe("an override", () => {
  const original = primitive({
    name: "foo",
    types: "floats",
    params: { a: "int" },
    definitions: [{ target: "scalar", implementation: "1" }],
  });
  const faster = { target: "scalar", implementation: "2" };

  async function bodiesWith(entry) {
    const project = workspace({ "defs/a.yaml": family([entry], "tuning"), "defs/b.yaml": family([original]) });
    const { checked, diagnostics } = await analyze({ dirs: [project.path("defs")], builtin: false, targets: "min" });
    expect(diagnostics).toEqual([]);
    const routines = checked.printed.flatMap(({ target }) =>
      [...compileLibrary(checked.library, target).value.routines.values()].flat(),
    );
    return routines.map(({ native, statements }) => native?.text ?? `portable ${statements[0].value.value}`);
  }

  test.each([
    ["the name alone", { name: "foo", override: true, definitions: [faster] }, ["2", "2"]],
    ["the whole entry again", { ...original, override: true, definitions: [faster] }, ["2", "2"]],
    ["a single definition", { ...original, definitions: [{ ...faster, override: true }] }, ["2", "2"]],
    ["fewer types", { functor: "foo", types: "f64", override: true, definitions: [faster] }, ["1", "2"]],
  ])("may be written with %s", async (_, entry, bodies) => {
    expect(await bodiesWith(entry)).toEqual([...bodies, "portable 0", "portable 0"]);
  });

  test("may declare a hole in the place of a definition", async () => {
    const unsupported = [{ target: "scalar", types: "f32", reason: "Too slow." }];
    expect(await bodiesWith({ name: "foo", override: true, unsupported })).toEqual(["1", "portable 0", "portable 0"]);
  });

  test("of the portable body leaves the definitions", async () => {
    const bodies = await bodiesWith({ name: "foo", override: true, portable: "return 3;" });
    expect(bodies).toEqual(["1", "1", "portable 3", "portable 3"]);
  });
});

describe("a slice", () => {
  const definitions = [
    primitive({ name: "top", types: "floats", portable: "return V.Signed.middle() + 1;" }),
    primitive({ name: "middle", types: "ints", portable: "return V.lanes > 4 ? V.wide() : viaHelper();" }),
    primitive({ name: "wide", types: "ints", portable: "return 20;" }),
    primitive({ name: "bottom", types: "all", portable: "return 10;" }),
    primitive({ name: "unused", types: "all" }),
  ];
  const helpers = "function viaHelper(): int { return u8.bottom(); }";
  const slice = async (options) => {
    const project = workspace({ "defs/demo.yaml": stringify({ family: "demo", helpers, primitives: definitions }) });
    await generate({
      dirs: [project.path("defs")],
      builtin: false,
      targets: "min",
      out: project.path("lib"),
      ...options,
    });
    return project;
  };

  test("keeps what it depends on, in any type and at any width, and nothing else", async () => {
    const project = await slice({ primitives: "top", types: "f32" });
    expect(readLibrary(project.path("lib")).instances.map(labelOf)).toEqual([
      "u8.bottom",
      "i32.middle",
      "f32.top",
      "i32.wide",
    ]);
    expect((await project.import("lib/dist/scalar.js")).f32.top()).toBe(11);
    expect(Object.values(project.snapshot("lib")).filter((text) => /\.unused|"unused"/.test(text))).toEqual([]);
  });

  test.each([
    [{ primitives: "topp" }, "Did you mean `top`?"],
    [{ types: "f33" }, "Unknown type `f33`."],
    [{ primitives: "top", types: "u8" }, "Nothing is left"],
  ])("of %j is a wrong call", async (options, message) => {
    await expect(slice(options)).rejects.toMatchObject({
      constructor: UsageError,
      message: expect.stringContaining(message),
    });
  });
});

describe("on top of the built-in library", () => {
  test("a kernel reaches a new overload, an override and a new target, through a package imported by its name", async () => {
    const three = { a: "register", b: "register", c: "register" };
    const marker = { target: "marked", types: "i32", implementation: "(i32x4.splat (i32.const 7))" };
    const project = workspace({
      "defs/marked.yaml": "target: marked\nsummary: A test.\nextends: simd128\n",
      "defs/more.yaml": family([
        primitive({
          name: "add",
          functor: "add3",
          priority: 9,
          types: "i32",
          params: three,
          returns: "register",
          portable: "return V.add(V.add(a, b), c);",
        }),
        {
          name: "add",
          override: true,
          definitions: [marker, { target: "scalar", types: "i32", implementation: "a * b" }],
        },
      ]),
      "kernel.ts": `import { i32 } from "my-simd/simd";
        export function thrice(a: Int32Array): void { i32.map(a, a, (x) => i32.add(x, x, x)); }`,
    });
    const targets = "min marked";
    const options = { dirs: [project.path("defs")], name: "my-simd", out: project.path("node_modules/my-simd") };
    expect((await generate({ ...options, targets, types: "i32", primitives: "add3" })).diagnostics).toEqual([]);
    expect((await build({ files: [project.path("kernel.ts")], out: project.path("out"), targets })).ok).toBe(true);
    const { thrice } = await project.import("out/kernel.js");
    const results = ["scalar", "simd128", "marked"].map((target) => {
      const values = Int32Array.of(2);
      thrice.on(target)(values);
      return values[0];
    });
    expect(results).toEqual([8, 6, 7]);
  });

  test("an overload that collides with a built-in one names both", async () => {
    const rival = primitive({ name: "sqrt", functor: "mySqrt", params: { x: "register" } });
    const project = workspace({ "defs/more.yaml": family([rival]) });
    const { diagnostics } = await check({ dirs: [project.path("defs")], targets: "none" });
    const fault = diagnostics.find(({ code }) => code === "collision/ambiguous");
    expect(fault.locations.map(({ file }) => /\w+\.yaml$/.exec(file)[0]).sort()).toEqual(["float.yaml", "more.yaml"]);
  });
});

test("an example for a second type that a slice leaves out is no fault", async () => {
  const convert = primitive({ name: "cast", params: { to: "type" }, examples: [{ args: ["i32"], result: 0 }] });
  const project = workspace({ "defs/demo.yaml": family([convert]) });
  const { diagnostics } = await analyze({
    dirs: [project.path("defs")],
    builtin: false,
    targets: "none",
    types: "f32",
  });
  expect(diagnostics).toEqual([]);
});
