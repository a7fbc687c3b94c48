import { expect, test } from "vitest";
import { family, primitive } from "../support/definitions.js";
import { workspace } from "../support/workspace.js";

const clash = (priority) =>
  family([
    primitive({ name: "foo", params: { a: "register" }, priority }),
    primitive({ name: "foo", functor: "fooIntegral", params: { a: "imask" }, portable: "return 1;" }),
  ]);

test("check --json prints the diagnostics and the open collisions, and exits with 1", () => {
  const { status, stdout } = workspace({ "defs/demo.yaml": clash(0) }).cli("check", "defs", "--no-builtin", "--json");
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    diagnostics: [{ severity: "error", locations: [{ file: "defs/demo.yaml", line: 3, column: 5 }, { line: 12 }] }],
    collisions: [
      {
        name: "foo",
        kind: "aliased",
        functors: ["foo", "fooIntegral"],
        target: "scalar",
        types: ["f32"],
        settled: false,
      },
    ],
  });
});

test("settled collisions are listed only when asked for", () => {
  const project = workspace({ "defs/demo.yaml": clash(1) });
  expect(project.cli("check", "defs", "--no-builtin")).toMatchObject({
    status: 0,
    stdout: "The definitions are valid.\n",
  });
  expect(project.cli("check", "defs", "--no-builtin", "--collisions").stdout).toContain(
    "`foo` owns the name by priority",
  );
});

test("generate --check --json tells the kinds of drift apart", () => {
  const project = workspace({ "defs/demo.yaml": clash(1) });
  const args = ["generate", "defs", "--no-builtin", "--targets", "min", "--out", "out", "--check", "--json"];
  const { status, stdout } = project.cli(...args);
  expect(status).toBe(1);
  const result = JSON.parse(stdout);
  expect(result).toMatchObject({
    ok: false,
    changed: [],
    orphaned: [],
    missing: expect.arrayContaining(["src/simd.ts"]),
  });
  expect(result.diagnostics[0].code).toBe("drift/missing");
});

test("build --json prints what was built, and nothing else", () => {
  const project = workspace({ "k.ts": "export function f(): void {}" });
  const { stdout } = project.cli("build", "k.ts", "--out", "out", "--targets", "scalar", "--json");
  expect(JSON.parse(stdout)).toMatchObject({ ok: true, kernels: [{ name: "f", targets: ["scalar"] }] });
});

test.each([
  [[]],
  [["frobnicate"]],
  [["check", "--nope"]],
  [["build", "k.ts"]],
  [["build", "k.ts", "--out", "o", "--targets", "mmx"]],
])("a wrong call exits with 2: %j", (args) => {
  const { status, stderr } = workspace({ "k.ts": "export function f(): void {}" }).cli(...args);
  expect(status).toBe(2);
  expect(stderr).toMatch(/error|Usage/);
});

test("a fault in a kernel is printed at file:line:column, and nothing is written", () => {
  const project = workspace({ "k.ts": "export function f(): number {\n  return Date.now();\n}" });
  const { status, stderr } = project.cli("build", "k.ts", "--out", "out");
  expect(status).toBe(1);
  expect(stderr).toMatch(/^k\.ts:2:10: error kernel\/name: `Date` is not available/);
  expect(Object.keys(project.snapshot("."))).not.toContain("out/k.js");
});
