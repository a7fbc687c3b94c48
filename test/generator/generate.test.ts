import { existsSync, rmSync } from "node:fs";
import { beforeEach, expect, test } from "vitest";
import { docs, generate } from "../../generator/index.js";
import { commit } from "../../generator/write/commit.js";
import { family, primitive } from "../support/definitions.js";
import { workspace } from "../support/workspace.js";

let project;
const run = (options) =>
  generate({ dirs: [project.path("defs")], builtin: false, out: project.path("lib"), ...options });

beforeEach(() => {
  project = workspace({ "defs/demo.yaml": family([primitive({ name: "answer", portable: "return 42;" })]) });
});

test("the package imports at once, and has no dependencies", async () => {
  expect(await run({ name: "my-simd", packageVersion: "2.0.0-rc.1", license: "UNLICENSED" })).toMatchObject({
    ok: true,
  });
  expect(JSON.parse(project.read("lib/package.json")).license).toBe("UNLICENSED");
  expect((await project.import("lib/dist/simd.js")).f32.answer()).toBe(42);
  expect((await project.import("lib/dist/scalar.js")).f32.answer()).toBe(42);
  const manifest = JSON.parse(project.read("lib/package.json"));
  expect(manifest).toMatchObject({ name: "my-simd", version: "2.0.0-rc.1" });
  expect(manifest).not.toHaveProperty("dependencies");
  const files = Object.values(manifest.exports).flatMap((entry) =>
    typeof entry === "string" ? entry : Object.values(entry),
  );
  expect(files.filter((file) => !file.includes("*") && !existsSync(project.path("lib", file)))).toEqual([]);
});

test("the output is the same wherever it is written, and names no place on the machine", async () => {
  await run();
  await run({ out: project.path("elsewhere") });
  const files = project.snapshot("lib");
  expect(project.snapshot("elsewhere")).toEqual(files);
  expect(Object.values(files).filter((text) => text.includes(project.dir))).toEqual([]);
  expect(await run()).toMatchObject({ ok: true, changed: [], missing: [], orphaned: [] });
});

test("--check tells changed, missing and orphaned files apart, and writes nothing", async () => {
  await run();
  project.write("lib/src/scalar.ts", project.read("lib/src/scalar.ts").replaceAll("\n", "\r\n"));
  expect(await run({ check: true })).toMatchObject({ ok: true });
  project.write("lib/src/old.ts", project.read("lib/src/simd.ts"));
  project.write("lib/src/simd.ts", "edited");
  rmSync(project.path("lib/wat/simd128.wat"));
  const before = project.snapshot("lib");
  const drift = { changed: ["src/simd.ts"], missing: ["wat/simd128.wat"], orphaned: ["src/old.ts"] };
  expect(await run({ check: true })).toMatchObject({ ok: false, ...drift });
  expect(project.snapshot("lib")).toEqual(before);
  expect(await run()).toMatchObject({ ok: true, ...drift });
});

test("--check compares dist/, which is the code that runs", async () => {
  await run();
  project.write("lib/dist/scalar.js", `${project.read("lib/dist/scalar.js")}// edited`);
  expect(await run({ check: true })).toMatchObject({ ok: false, changed: ["dist/scalar.js"] });
  rmSync(project.path("lib/dist"), { recursive: true });
  const { diagnostics } = await run({ check: true });
  expect(diagnostics).toMatchObject([
    { code: "drift/missing", message: expect.stringContaining("other files in dist/") },
  ]);
});

test.each([{ name: "../up" }, { name: 'a", "main": "b' }, { packageVersion: "1" }, { license: 'MIT", "main": "b' }])(
  "%j is a wrong call",
  async (options) => {
    await expect(run(options)).rejects.toThrow(/is not a valid/);
  },
);

test("only generated files are removed", async () => {
  await run();
  project.write("lib/wat/notes.txt", "mine");
  await run({ targets: "scalar" });
  expect(Object.keys(project.snapshot("lib/wat"))).toEqual(["notes.txt"]);
});

test.each(["lib", "lib/site"])(
  "a site in %s, and a user's copy of a generated file, are not the package's",
  async (site) => {
    await run({ targets: "min" });
    const options = { dirs: [project.path("defs")], builtin: false, targets: "min", out: project.path(site) };
    expect(await docs(options)).toMatchObject({ ok: true });
    project.write("lib/vendor/simd128.wat", project.read("lib/wat/simd128.wat"));
    const before = project.snapshot("lib");
    expect(await run({ targets: "min", check: true })).toMatchObject({ ok: true });
    expect(await run({ targets: "min" })).toMatchObject({ ok: true, orphaned: [] });
    expect(project.snapshot("lib")).toEqual(before);
  },
);

test("someone else's file is never replaced", async () => {
  project.write("lib/package.json", "{}");
  expect((await run()).diagnostics).toMatchObject([{ code: "write/foreign" }]);
  expect(project.snapshot("lib")).toEqual({ "package.json": "{}" });
});

test.each([
  ["a collision", [primitive({ name: "a" }), primitive({ name: "a" })]],
  [
    "a definition that does not parse",
    [primitive({ name: "a", definitions: [{ target: "scalar", implementation: "1 +" }] })],
  ],
])("after %s, the old output stays whole", async (_, primitives) => {
  await run();
  const before = project.snapshot("lib");
  project.write("defs/demo.yaml", family(primitives));
  expect(await run()).toMatchObject({ ok: false });
  expect(project.snapshot("lib")).toEqual(before);
});

test("a write that fails half-way is undone", () => {
  project.write("lib/a.txt", "old");
  project.write("lib/b.txt/inside", "a folder");
  const files = ["a.txt", "new/c.txt", "b.txt"].map((path) => ({ path, content: "new" }));
  expect(commit(project.path("lib"), files)).toMatchObject([{ code: "write/failed" }]);
  expect(project.snapshot("lib")).toEqual({ "a.txt": "old", "b.txt/inside": "a folder" });
  expect(existsSync(project.path("lib/new"))).toBe(false);
});
