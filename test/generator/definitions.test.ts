import { describe, expect, test } from "vitest";
import { analyze } from "../../generator/api/analyze.js";
import { compileLibrary } from "../../generator/compile/library-code.js";
import { checkYaml, demo, family, primitive } from "../support/definitions.js";
import { placesOf, workspace } from "../support/workspace.js";

const definition = (target, body) =>
  `returns: int\nportable: return 0;\ndefinitions:\n  - target: ${target}\n    implementation: ${body}`;

describe("a fault is reported once, at its place", () => {
  test.each([
    ["an unknown key", "retruns: int", "6:5", "Unknown key `retruns`. Did you mean `returns`?"],
    ["an unknown role", "params: { a: regster }", "6:18", "Did you mean `register`?"],
    ["a wrong type", "priority: high", "6:15", "`priority` must be a number, but is `high`."],
    ["a missing key", "definitions:\n  - target: scalar", "7:9", "The key `implementation` is missing."],
    ["an unknown target", definition("simd12", "x"), "9:17", "Unknown target `simd12`. Did you mean `simd128`?"],
    [
      "a variadic that is not last",
      "params: { a: int..., b: int }",
      "6:18",
      "Only the last parameter can be variadic.",
    ],
    ["a default on a vector", "params: { a: { role: mask, default: 1 } }", "6:41", "cannot have a default"],
    ["a reserved word", "params: { class: int }", "6:15", "`class` is a reserved word."],
    ["an unchecked array", `params: { a: array }\n${definition("scalar", "a[0]")}`, "3:5", "bounds: checkRange"],
    ["a hole", "returns: int\nreference: { body: '1' }", "3:5", "has no body on scalar (f32), simd128 (f32)"],
    [
      "an unknown variable",
      definition("simd128", "|\n      (nop)\n      ({{shap}}.add)"),
      "12:14",
      "Did you mean `shape`?",
    ],
    ["an unknown variable in a condition", definition("scalar", "1 {{#if wide}}+ 1{{/if}}"), "10:33", "`wide`"],
    ["an unknown primitive", "portable: |\n  const x = 1;\n  V.frob(x);", "8:9", "There is no `f32.frob`."],
    ["a wrong result", "returns: register\nportable: return 1;", "7:22", "must return a `Vec<f32>`"],
    ["a cycle", "portable: V.foo();", "6:15", "depends on itself"],
    ["a syntax error in a body", "portable: return (1;", "6:24", "')' expected."],
  ])("%s", async (_, lines, place, message) => {
    const { ok, diagnostics } = await checkYaml(demo(lines));
    expect(ok).toBe(false);
    expect(diagnostics).toMatchObject([{ severity: "error", message: expect.stringContaining(message) }]);
    expect(placesOf(diagnostics[0])).toEqual([place]);
  });
});

const codeOf = ({ library }, name) =>
  compileLibrary(
    library,
    library.targets.find((target) => target.name === name),
  ).value;

test("selection takes the target's own definition, then the inherited one, then portable", async () => {
  const definitions = [
    { target: "relaxed", types: "f32", implementation: "(i32.const 1)" },
    { target: "simd128", types: "floats", implementation: "(i32.const {{bits}})" },
  ];
  const unsupported = [{ target: "simd128", types: "u8", reason: "Too small." }];
  const project = workspace({
    "defs/demo.yaml": family([
      primitive({ name: "foo", types: ["u8", "i32", "floats"], definitions, unsupported }),
      primitive({ name: "user", types: ["u8"], portable: "return V.foo();" }),
    ]),
  });
  const { checked } = await analyze({ dirs: [project.path("defs")], builtin: false });
  const { routines, holes } = codeOf(checked, "relaxed");
  const bodies = Array.from(routines, ([{ type }, [{ native }]]) => [type, native?.text ?? "portable"]);
  expect(Object.fromEntries(bodies)).toEqual({ i32: "portable", f32: "(i32.const 1)", f64: "(i32.const 64)" });
  expect([...holes.values()]).toEqual(["Too small.", "`u8.foo` is not available on relaxed: Too small."]);
});

test("an extension replaces a definition only where it says that it overrides", async () => {
  const own = primitive({ name: "foo", definitions: [{ target: "scalar", implementation: "1" }] });
  const extended = (override) => {
    const extensions = [{ functor: "foo", override, definitions: [{ target: "scalar", implementation: "2" }] }];
    const project = workspace({
      "defs/a.yaml": JSON.stringify({ family: "more", extensions }),
      "defs/b.yaml": family([own]),
    });
    return analyze({ dirs: [project.path("defs")], builtin: false, targets: "scalar" });
  };
  expect((await extended(false)).diagnostics).toMatchObject([{ code: "collision/duplicate" }]);
  const { routines } = codeOf((await extended(true)).checked, "scalar");
  expect([...routines.values()]).toMatchObject([[{ native: { text: "2" } }]]);
});
