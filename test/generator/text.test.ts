import { spawnSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { stringify } from "yaml";
import { readLibrary } from "../../generator/api/library.js";
import { assembleWat } from "../../generator/build/wasm.js";
import { generate } from "../../generator/index.js";
import { asStatements } from "../../generator/print/text.js";
import { commit } from "../../generator/write/commit.js";
import { family, primitive } from "../support/definitions.js";
import { NATIVE_TARGETS } from "../support/native.js";
import { workspace } from "../support/workspace.js";

// biome-ignore lint/suspicious/noTemplateCurlyInString: it is text
const TEXT = "Ends */ or /* or ;) (; `${x}` {{x}} <script>a|b</script> @internal \0\u2028\nthrow 1; ??/ \\";
const NAMES = ["constructor", "toString", "valueOf", "hasOwnProperty", "prototype", "length"];

let project;
beforeAll(async () => {
  const primitives = NAMES.map((name, n) =>
    primitive({ name, summary: TEXT, params: { constructor: "int" }, portable: `return constructor + ${n};` }),
  );
  const unsupported = [{ target: "simd128", reason: TEXT }];
  const caller = primitive({ name: "caller", portable: "return V.constructor(1) + V.toString(1);" });
  project = workspace({
    "defs/a*/@internal -->.yaml": family(
      [...primitives, caller, primitive({ name: "hole", unsupported })],
      "constructor",
    ),
    "defs/target.yaml": stringify({ target: "constructor", extends: "sse4", summary: TEXT }),
  });
  const options = {
    dirs: [project.path("defs")],
    builtin: false,
    targets: "min constructor",
    out: project.path("lib"),
  };
  expect((await generate(options)).diagnostics).toEqual([]);
});

test.each(["simd", "scalar"])("/%s loads, and names of Object's members are like any other", async (entry) => {
  const { f32 } = await project.import(`lib/dist/${entry}.js`);
  expect(NAMES.map((name) => f32[name](10))).toEqual([10, 11, 12, 13, 14, 15]);
  expect(f32.caller()).toBe(3);
});

test("each keeps its declaration", () => {
  for (const name of NAMES) expect(project.read("lib/dist/simd-types.d.ts")).toContain(`  ${name}(this:`);
});

test("the WAT assembles", () => {
  const target = readLibrary(project.path("lib")).targets.find(({ name }) => name === "simd128");
  const module = new WebAssembly.Module(assembleWat(project.read("lib/wat/simd128.wat"), target, target.location));
  expect(WebAssembly.Module.exports(module)).toHaveLength(NAMES.length + 1);
});

test.skipIf(!NATIVE_TARGETS.includes("sse4"))("the header compiles", () => {
  const flags = ["-std=c11", "-march=native", "-Wall", "-Werror", "-fsyntax-only", "-xc"];
  const run = spawnSync(process.env.CC ?? "cc", [...flags, project.path("lib/include/constructor.h")]);
  expect([run.status, String(run.stderr)]).toEqual([0, ""]);
});

test.each([
  ["a // the same, so return it", "return a;"],
  ["/* return */ a;", `${" ".repeat(13)}return a;`],
  ["// first\na + b; // last", `${" ".repeat(8)}\nreturn a + b;`],
  ['fail("// return")', 'return fail("// return");'],
  ["return a; // kept", "return a; // kept"],
])("comments and strings do not decide whether %j is an expression", (body, statements) => {
  expect(asStatements(body, true)).toBe(statements);
});

test("Markdown shows it as text", () => {
  for (const page of ["README.md", "COVERAGE.md"]) expect(project.read(`lib/${page}`)).toContain("&lt;script>a\\|b");
});

test("neither a path nor a link leads a write out of the folder", () => {
  const { path, snapshot } = workspace({ "out/keep.txt": "", "elsewhere/keep.txt": "" });
  symlinkSync(path("elsewhere"), path("out/link"));
  for (const escaping of ["../elsewhere/new.txt", "link/deep/new.txt"]) {
    const diagnostics = commit(path("out"), [{ path: escaping, content: "" }]);
    expect(diagnostics).toMatchObject([{ message: expect.stringContaining("leads out of") }]);
  }
  expect(snapshot("elsewhere")).toEqual({ "keep.txt": "" });
});
