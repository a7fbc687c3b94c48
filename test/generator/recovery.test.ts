import { readdirSync, rmSync, utimesSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test, vi } from "vitest";
import { trim } from "../../generator/cache/trim.js";
import { generate } from "../../generator/index.js";
import { PACKAGE_ROOT } from "../../generator/model/paths.js";
import { answering } from "../support/definitions.js";
import { workspace } from "../support/workspace.js";

const optionsFor = (project) => ({
  dirs: [project.path("defs")],
  builtin: false,
  targets: "min",
  out: project.path("lib"),
});

/** Commits the files of `new` into `lib`, and dies at the given call of a function of `fs`. */
const DYING_WRITER = `
  import fs from "node:fs";
  import { syncBuiltinESMExports } from "node:module";
  import { commit } from "${pathToFileURL(`${PACKAGE_ROOT}/dist/generator/write/commit.js`)}";
  let [, , name, calls] = process.argv;
  const original = fs[name];
  fs[name] = (...args) => (--calls === 0 ? process.kill(process.pid, "SIGKILL") : original(...args));
  syncBuiltinESMExports();
  commit("lib", JSON.parse(fs.readFileSync("files.json")));`;

test.each([
  ["while it stages the files", "writeFileSync", 3],
  ["with the manifest moved away", "renameSync", 2],
  ["among the renames", "renameSync", 40],
  ["before it clears up", "rmSync", 1],
])("the next run repairs what a run that was killed %s has left", async (_, name, calls) => {
  const project = workspace({ "defs/demo.yaml": answering(1, "before"), "die.js": DYING_WRITER });
  await generate(optionsFor(project));
  project.write("defs/demo.yaml", answering(2, "after"));
  await generate({ ...optionsFor(project), out: project.path("new") });
  const wanted = project.snapshot("new");
  const paths = new Set(["library.json", ...Object.keys(wanted)]);
  project.write("files.json", JSON.stringify(Array.from(paths, (path) => ({ path, content: wanted[path] }))));

  expect(project.node(["die.js", name, String(calls)]).signal).toBe("SIGKILL");
  expect(project.snapshot("lib")).not.toEqual(wanted);
  expect(await generate(optionsFor(project))).toMatchObject({ ok: true });
  expect(project.snapshot("lib")).toEqual(wanted);
});

test("a run does no work only if the definitions, the options and the package are all as they were", async () => {
  const project = workspace({ "defs/demo.yaml": answering(1) });
  const works = async (options) => {
    const onProgress = vi.fn();
    expect(await generate({ ...optionsFor(project), ...options, onProgress })).toMatchObject({ ok: true });
    return onProgress.mock.calls.length > 0;
  };
  const changes = [
    () => {},
    () => project.write("defs/demo.yaml", answering(2)),
    () => project.write("lib/dist/simd.js", `${project.read("lib/dist/simd.js")}// edited`),
    () => rmSync(project.path("lib/dist/scalar.js")),
    () => project.write("lib/src/orphan.ts", project.read("lib/src/simd.ts")),
  ];
  for (const change of changes) {
    change();
    expect([await works(), await works()]).toEqual([true, process.env.LANESMITH_CACHE === "off"]);
  }
  expect(await works({ name: "other" })).toBe(true);
});

test("a full cache loses the entries that have gone unused for longest, and no other file", () => {
  const entry = (digit) => `cache/ab/${digit.repeat(62)}`;
  const files = [entry("1"), entry("2"), entry("3"), "cache/ab/mine.txt"];
  const project = workspace(Object.fromEntries(files.map((file) => [file, "x".repeat(5000)])));
  for (const [position, used] of [300, 100, 200, 0].entries()) utimesSync(project.path(files[position]), used, used);
  trim(project.path("cache"), 10_000);
  expect(readdirSync(project.path("cache/ab")).map((name) => name.slice(0, 4))).toEqual(["1111", "3333", "mine"]);
});
