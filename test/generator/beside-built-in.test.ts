import { expect, test } from "vitest";
import { openLibrary } from "../../generator/api/open.js";
import { check, generate } from "../../generator/index.js";
import { ELEMENT_TYPES } from "../../generator/model/element-types.js";
import { family, primitive } from "../support/definitions.js";
import { placesOf, workspace } from "../support/workspace.js";

function open(text, options = {}) {
  const project = workspace({ "defs/demo.yaml": text });
  return { file: project.path("defs/demo.yaml"), ...openLibrary({ dirs: [project.path("defs")], ...options }) };
}

test("a built-in functor's name, used again for fewer types, is one error, in the author's file", () => {
  const { file, diagnostics } = open(family([primitive({ name: "mul" })]));
  expect(diagnostics).toMatchObject([{ code: "collision/duplicate", locations: [{ file, line: 3 }, {}] }]);
});

test("an overload that would displace a built-in one is pointed to `override`", () => {
  const params = { a: "register", b: "register" };
  const { file, diagnostics } = open(family([primitive({ name: "add", functor: "myAdd", priority: 9, params })]));
  expect(diagnostics).toMatchObject([{ code: "collision/ambiguous", locations: [{ file, line: 3 }, {}] }]);
  expect(diagnostics[0].message).toContain("write `functor: add` and `override: true`");
});

test("a lane-wise primitive with the name of an array function is warned of, and no other", async () => {
  const laneWise = { params: { a: "register" }, returns: "register", portable: "return V.add(a, a);" };
  const entries = [primitive({ name: "mean", ...laneWise }), primitive({ name: "sum" })];
  const project = workspace({ "defs/demo.yaml": family(entries) });
  const { ok, diagnostics } = await check({ dirs: [project.path("defs")], targets: "none" });
  const message = "`/array` already exports `mean`, so this gets no array function. For one, choose another name.";
  expect(diagnostics).toMatchObject([{ severity: "warning", code: "primitive/array-name", message }]);
  expect([ok, placesOf(diagnostics[0])]).toEqual([true, ["3:5"]]);
});

test("a primitive without `types` is for all of them", () => {
  const { value } = open(family([primitive({ name: "foo", types: undefined })]), { builtin: false });
  expect(value.primitives[0].types).toEqual(ELEMENT_TYPES);
});

test("a target that extends `reference` is one error, with what to do instead", () => {
  const { diagnostics } = open("target: wide\nsummary: A test.\nextends: reference\nbits: 256\n");
  expect(diagnostics.map(placesOf)).toEqual([["3:10"]]);
  expect(diagnostics[0].message).toContain("extend `scalar`");
});

test("a file in the place of the package's folder is left alone", async () => {
  const project = workspace({ "defs/demo.yaml": family([primitive({ name: "foo" })]), out: "Mine." });
  const options = { dirs: [project.path("defs")], out: project.path("out"), builtin: false, targets: "none" };
  const { diagnostics } = await generate(options);
  expect(diagnostics).toMatchObject([{ message: expect.stringContaining("a folder is needed in its place") }]);
  expect(project.read("out")).toBe("Mine.");
});
