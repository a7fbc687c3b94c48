import { cpSync, existsSync, renameSync, rmSync } from "node:fs";
import { build as bundle } from "esbuild";
import { afterEach, beforeAll, describe, expect, test, vi } from "vitest";
import { inspectInstallation, urlOfFolder } from "../../generator/build/native/installation.js";
import { generate, native, UsageError } from "../../generator/index.js";
import { digestOfRelease, prebuiltPackageFor } from "../../runtime/native.js";
import { NATIVE_TARGETS } from "../support/native.js";
import { workspace } from "../support/workspace.js";

const [BEST] = NATIVE_TARGETS;
const MAIN = `import { add } from "sliced/array";
  console.log(add(new Float32Array(100).fill(1), 2)[99], add.target);`;

let project;
const folder = () => project.path("node_modules/sliced");

beforeAll(async () => {
  project = workspace({ "main.js": MAIN });
  const options = { name: "sliced", types: "f32", primitives: "add", targets: ["min", BEST ?? "sse4"] };
  expect((await generate({ out: folder(), ...options })).diagnostics).toEqual([]);
});

afterEach(() => vi.unstubAllEnvs());

test("without a compiler nothing is written, and the report says why", async () => {
  vi.stubEnv("CC", "/no/such/compiler");
  const { ok, packages } = await native({ package: folder(), targets: "max" });
  expect(ok).toBe(true);
  expect(packages).toMatchObject([{ targets: [], skipped: [{ reason: expect.any(String) }] }]);
  expect(existsSync(project.path("node_modules/sliced/native"))).toBe(false);
  expect(inspectInstallation(folder())).toMatchObject({
    target: null,
    reason: expect.stringMatching(/lanesmith native/),
  });
  expect(project.node(["main.js"]).stdout).toBe("3 simd128\n");
});

test("a package that is not there is a wrong call", async () => {
  await expect(native({ package: "no-such-package" })).rejects.toThrow(UsageError);
});

describe.skipIf(!BEST)("after lanesmith native", () => {
  beforeAll(() => {
    const { status, stdout } = project.cli("native", "sliced");
    expect([status, stdout]).toEqual([0, expect.stringContaining(`built the array functions for ${BEST}`)]);
  });

  test("the array functions run on the best C target", () => {
    expect(project.node(["main.js"]).stdout).toBe(`3 ${BEST}\n`);
    expect(inspectInstallation(folder())).toMatchObject({ target: BEST, reason: null });
  });

  test("an array is taken for what it is, not for what it claims", async () => {
    const { add } = await project.import("node_modules/sliced/dist/array.js");
    const floats = new Float32Array(100);
    const disguised = Object.defineProperty(new Uint8Array(100), Symbol.toStringTag, { value: "Float32Array" });
    expect(add.target).toBe(BEST);
    expect(add(floats, disguised.fill(7))).toEqual(new Float32Array(100).fill(7));
    expect(() => add(floats, floats, { out: disguised })).toThrow(TypeError);
    expect(() => add(floats, floats, { out: disguised, where: new Uint8Array(100) })).toThrow(TypeError);
  });

  test("a bundle for the browser has none of it", async () => {
    const { outputFiles } = await bundle({ entryPoints: [project.path("main.js")], bundle: true, write: false });
    expect(outputFiles[0].text).not.toMatch(/dlopen|\.node\b|node:|getBuiltinModule/);
  });

  const edit = (from, to) => (file) => project.write(file, project.read(file).replace(from, to));
  test.each([
    ["native/array.node", (file) => rmSync(project.path(file)), /array.node is missing/],
    ["native/array.json", edit("{", ""), /array.json cannot be used/],
    ["native/array.json", edit('"machine": "', "$&other-"), /was built for other-/],
    ["package.json", edit('"version": "', "$&1"), /another version of the library/],
    ["library.json", edit("Adds", "Sums"), /another version of the library/],
  ])("a changed %s leaves WebAssembly to run, and the reason is known", (file, spoil, reason) => {
    const copy = `copy${Math.random()}`;
    cpSync(folder(), project.path(copy, "node_modules/sliced"), { recursive: true });
    project.write(`${copy}/main.js`, MAIN);
    spoil(`${copy}/node_modules/sliced/${file}`);
    expect(project.node([`${copy}/main.js`]).stdout).toBe("3 simd128\n");
    expect(inspectInstallation(project.path(copy, "node_modules/sliced")).reason).toMatch(reason);
  });

  const PREBUILT = `node_modules/${prebuiltPackageFor(`${process.platform}-${process.arch}`)}`;
  const LIBRARY = "node_modules/sliced";
  test.each([
    ["nothing else", () => {}, null],
    ["a manifest that was rewritten", (app) => edit("{", '{ "_id": 1,')(`${app}/${LIBRARY}/package.json`), null],
    ["a damaged addon of the library's own", (app) => project.write(`${app}/${LIBRARY}/native/array.json`, "{"), null],
    ["another version", (app) => edit('"version": "', "$&1")(`${app}/${LIBRARY}/package.json`), /another library/],
    ["other definitions", (app) => edit("Adds", "Sums")(`${app}/${LIBRARY}/library.json`), /another library/],
    ["a damaged list", (app) => edit("{", "")(`${app}/${PREBUILT}/native/array.json`), /native-.* cannot be used/],
    ["a file cut short", (app) => project.write(`${app}/${PREBUILT}/native/array.node`, "ELF"), /cut short/],
  ])("a prebuilt addon, with %s, is used only if it fits", (_, change, reason) => {
    const app = `copy${Math.random()}`;
    cpSync(folder(), project.path(app, LIBRARY), { recursive: true });
    project.write(`${app}/main.js`, MAIN);
    project.write(`${app}/${PREBUILT}/package.json`, "{}");
    renameSync(project.path(app, LIBRARY, "native"), project.path(app, PREBUILT, "native"));
    edit(/(?<="library": ").*(?=")/, digestOfRelease(urlOfFolder(folder())))(`${app}/${PREBUILT}/native/array.json`);
    change(app);
    expect(project.node([`${app}/main.js`]).stdout).toBe(`3 ${reason ? "simd128" : BEST}\n`);
    expect(inspectInstallation(project.path(app, LIBRARY)).reason).toEqual(reason && expect.stringMatching(reason));
  });
});
