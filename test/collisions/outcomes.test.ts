import { describe, expect, test } from "vitest";
import { build, generate } from "../../generator/index.js";
import { checkYaml, family, primitive } from "../support/definitions.js";
import { TARGETS } from "../support/kernels.js";
import { placesOf, workspace } from "../support/workspace.js";

const NUMBER_TYPES = ["i8", "u8", "i16", "u16", "i32", "u32", "f32", "f64"];
const overload = (functor, params, fields = {}) =>
  primitive({ name: "foo", functor, params, portable: `return ${functor.length};`, ...fields });
const run = (...primitives) => checkYaml(family(primitives));
const onScalar = ({ collisions }) => collisions.filter(({ target }) => target === "scalar");

describe("duplicate", () => {
  test.each([
    ["a functor used twice", [overload("foo", { a: "register" }), overload("foo", { a: "mask" })], /used 2 times/],
    ["with equal signatures too", [overload("foo", { a: "int" }), overload("foo", { a: "int" })], /used 2 times/],
    [
      "a functor that is another's name",
      [overload("bar", {}), primitive({ name: "bar", functor: "baz" })],
      /also the name/,
    ],
    ["names equal but for case", [primitive({ name: "fooBar" }), primitive({ name: "foobar" })], /only in case/],
    [
      "symbols equal after mangling",
      [primitive({ name: "cast", params: { to: "type" } }), primitive({ name: "cast_i32" })],
      /same symbol, `cast_i32`/,
    ],
    [
      "two definitions for one type",
      [
        overload(
          "foo",
          {},
          {
            types: "all",
            definitions: [
              { target: "scalar", types: "floats", implementation: "1" },
              { target: ["reference", "scalar"], types: ["f32", "u8"], implementation: "2" },
            ],
          },
        ),
      ],
      /more than one definition on scalar for f32\./,
    ],
  ])("%s", async (_, primitives, message) => {
    const { ok, diagnostics, collisions } = await run(...primitives);
    expect(ok).toBe(false);
    expect(diagnostics).toMatchObject([{ code: "collision/duplicate", message: expect.stringMatching(message) }]);
    expect(diagnostics[0].locations).toHaveLength(2);
    expect(collisions).toMatchObject([{ kind: "duplicate", settled: false }]);
  });

  test("a priority does not settle it", async () => {
    const { ok } = await run(overload("foo", { a: "register" }, { priority: 1 }), overload("foo", { a: "mask" }));
    expect(ok).toBe(false);
  });
});

describe("ambiguous", () => {
  test.each([
    ["equal roles", { a: "register" }, { b: "register" }, "f32.foo(register)"],
    ["element against int", { a: "element" }, { a: "int" }, "f32.foo(1)"],
    ["a default", { a: "mask" }, { a: "mask", n: { role: "int", default: 1 } }, "f32.foo(mask)"],
    ["a variadic", { a: "element", b: "element" }, { a: "element", rest: "element..." }, "f32.foo(1, 2)"],
    ["two empty variadics", { rest: "mask..." }, { rest: "register..." }, "f32.foo()"],
  ])("%s", async (_, first, second, call) => {
    const { diagnostics, collisions } = await run(overload("foo", first), overload("other", second));
    expect(diagnostics).toMatchObject([
      { code: "collision/ambiguous", message: expect.stringContaining(`\`${call}\``) },
    ]);
    expect(collisions).toMatchObject([{ kind: "ambiguous", functors: ["foo", "other"], target: null, settled: false }]);
  });

  test("element against int is no collision where the element is a bigint", async () => {
    const pair = [
      overload("foo", { a: "element" }, { types: "all" }),
      overload("other", { a: "int" }, { types: "all" }),
    ];
    const { collisions } = await run(...pair);
    expect(collisions.find(({ kind }) => kind === "ambiguous").types).toEqual(NUMBER_TYPES);
  });

  test("a tie below the highest priority does not matter", async () => {
    const result = await run(overload("foo", {}, { priority: 2 }), overload("second", {}), overload("third", {}));
    expect(result).toMatchObject({ ok: true, collisions: [{ functors: ["foo", "second", "third"], settled: true }] });
  });

  test("a loser with no name of its own is an error", async () => {
    const { diagnostics } = await run(overload("foo", {}), overload("other", {}, { priority: 1 }));
    expect(diagnostics).toMatchObject([{ message: expect.stringContaining("`foo` loses the name and has no other") }]);
  });
});

describe("aliased", () => {
  test("one error for the group, with every member, target and type", async () => {
    const all = { types: "all" };
    const result = await run(overload("foo", { a: "register" }, all), overload("fooIntegral", { a: "imask" }, all));
    expect(result.diagnostics).toMatchObject([{ code: "collision/aliased" }]);
    expect(placesOf(result.diagnostics[0])).toEqual(["3:5", "11:5"]);
    expect(result.diagnostics[0].message).toMatch(/on scalar.*u32, f32 and f64\..*`i8\.foo\(1\)`.*higher `priority`/s);
    expect(onScalar(result)).toMatchObject([{ functors: ["foo", "fooIntegral"], types: NUMBER_TYPES, settled: false }]);
  });

  test("a group whose members differ by type is still one error", async () => {
    const roles = { foo: "register", integral: "imask", element: "element" };
    const result = await run(
      ...Object.entries(roles).map(([functor, a]) => overload(functor, { a }, { types: "ints" })),
    );
    expect(result.diagnostics).toHaveLength(1);
    expect(onScalar(result)[0].types).toContain("u64");
  });

  test("Wasm needs nothing", async () => {
    const { ok, collisions } = await run(overload("foo", { a: "register" }), overload("masked", { a: "mask" }));
    expect(ok).toBe(true);
    expect(collisions.map(({ target }) => target)).toEqual(expect.arrayContaining(["simd128", "relaxed"]));
    expect(collisions.every(({ target, settled }) => target !== "scalar" && settled)).toBe(true);
  });

  test("equal bodies are merged, whatever their parameters are called", async () => {
    const body = (name) => ({ definitions: [{ target: "scalar", implementation: `return ${name} + 1;` }] });
    const result = await run(
      overload("foo", { a: "register" }, body("a")),
      overload("other", { b: "imask" }, body("b")),
    );
    expect(onScalar(result)).toMatchObject([{ settled: true, outcome: expect.stringContaining("merged") }]);
  });

  test("nor are equal bodies whose arguments are converted differently", async () => {
    const same = { types: ["u8"], portable: "return x;" };
    const result = await run(
      overload("foo", { a: "register", x: "int" }, same),
      overload("other", { a: "imask", x: "element" }, same),
    );
    expect(onScalar(result)).toMatchObject([{ settled: false }]);
  });

  test("bodies that read the same but call different functors are not", async () => {
    const same = { portable: "return V.inner(a);" };
    const result = await run(
      overload("foo", { a: "register" }, same),
      overload("other", { a: "imask" }, same),
      primitive({ name: "inner", params: { a: "register" }, priority: 1, portable: "return 1;" }),
      primitive({ name: "inner", functor: "innerIMask", params: { a: "imask" }, portable: "return 2;" }),
    );
    expect(result.diagnostics).toMatchObject([
      { code: "collision/aliased", message: expect.stringContaining("`foo`") },
    ]);
  });
});

test("no definition is dropped, and no call is misrouted", async () => {
  const tell = (functor, params, answer, fields) =>
    overload(functor, params, { types: ["u8"], portable: `return ${answer};`, ...fields });
  const project = workspace({
    "defs/demo.yaml": family([
      tell("foo", { data: "register" }, 1, { priority: 1 }),
      tell("fooIntegral", { data: "imask" }, 2),
      tell("fooElement", { data: "element" }, 3),
      tell("pick", { a: "element", b: "element" }, 4, { name: "pick", priority: 1 }),
      tell("pickMany", { a: "element", rest: "element..." }, "5 + rest.length", { name: "pick" }),
    ]),
    "kernels.ts": `import { u8 } from "./lib/dist/simd.js";
      export function all(): number {
        return u8.foo(u8.zero()) * 1000 + u8.foo(u8.toIMask(u8.firstN(1))) * 100 + u8.foo(7) * 10 + u8.pickMany(1, 2, 3);
      }`,
    "lost.ts": 'import { u8 } from "./lib/dist/simd.js";\nexport const lost = (): number => u8.pick(1, 2, 3);',
  });
  const slice = { targets: TARGETS, types: ["u8"], primitives: ["demo", "toIMask"] };
  expect(await generate({ dirs: [project.path("defs")], out: project.path("lib"), ...slice })).toMatchObject({
    ok: true,
  });

  const { u8 } = await project.import("lib/dist/scalar.js");
  expect([u8.foo(0), u8.fooIntegral(0), u8.fooElement(0), u8.pick(1, 2), u8.pickMany(1, 2)]).toEqual([1, 2, 3, 4, 6]);
  expect(() => u8.pick(1, 2, 3)).toThrow("No overload of u8.pick takes (1, 2, 3).");
  expect(project.read("lib/dist/scalar/u8.d.ts").match(/function (foo|pick)\(.*/g)).toEqual([
    "function foo(data: number): number;",
    "function pick(a: number, b: number): number;",
  ]);

  await build({ files: [project.path("kernels.ts")], out: project.path("out") });
  const { all } = await project.import("out/kernels.js");
  expect(TARGETS.map((target) => all.on(target)())).toEqual([1237, 1237, 1237]);
  const { diagnostics } = await build({ files: [project.path("lost.ts")], out: project.path("out") });
  expect(diagnostics).toMatchObject([
    { message: expect.stringMatching(/`u8.pick` does not take 3 arguments.*only as `u8.pickMany`/) },
  ]);
});
