import { symlinkSync } from "node:fs";
import { build, createServer } from "vite";
import { expect, onTestFinished, test, vi } from "vitest";
import { PACKAGE_ROOT } from "../../generator/model/paths.js";
import lanesmith from "../../generator/plugin/vite.js";
import { application, BROKEN, eventually, factor, outcome, runBundle } from "./project.js";

const configOf = (project, options = {}) => ({
  root: project.dir,
  configFile: false,
  logLevel: "silent",
  plugins: [lanesmith({ targets: "min", ...options })],
});

async function buildLibrary(project, options = {}) {
  const lib = { entry: "main.js", formats: ["es"] };
  const [{ output }] = await build({ ...configOf(project, options), build: { lib, write: false } });
  return output[0].code;
}

async function serve(project) {
  const server = await createServer({ ...configOf(project), server: { middlewareMode: true, ws: false } });
  onTestFinished(() => server.close());
  await eventually(() => expect(server.watcher.getWatched()[project.dir]).toContain("factor.ts"));
  return server;
}

test.each([{}, { include: /\.simd\./ }])("a build holds the kernel, and leaves `?raw` alone (%#)", async (options) => {
  const project = application();
  project.write("main.js", `${project.read("main.js")} import raw from "./scale.simd.ts?raw"; result.raw = raw;`);
  const result = await runBundle(project, await buildLibrary(project, options));
  expect(result).toEqual({ ...outcome(2), raw: project.read("scale.simd.ts") });
});

test("a build's error has its place", async () => {
  await expect(buildLibrary(application({ "factor.ts": BROKEN }))).rejects.toThrow(/factor\.ts:2:9.*`Date` is not/s);
});

test("the development server compiles again when an imported file changes", async () => {
  const project = application();
  const server = await serve(project);
  expect((await server.ssrLoadModule("/main.js")).result).toEqual(outcome(2));
  project.write("factor.ts", factor(30));
  await eventually(async () => expect((await server.ssrLoadModule("/main.js")).result).toEqual(outcome(30)));
});

test("the development server locates an error for its overlay, and reloads the page once it is mended", async () => {
  const project = application({ "factor.ts": BROKEN });
  const { client } = (await serve(project)).environments;
  await expect(client.transformRequest("/scale.simd.ts")).rejects.toMatchObject({
    plugin: "lanesmith",
    loc: { file: project.path("factor.ts"), line: 2, column: 9 },
    frame: expect.stringContaining("return Date.now();"),
  });
  const send = vi.spyOn(client.hot, "send");
  project.write("factor.ts", factor(30));
  await eventually(() => expect(send).toHaveBeenCalledWith(expect.objectContaining({ type: "full-reload" })));
  expect((await client.transformRequest("/scale.simd.ts")).code).toContain("defineKernel");
});

test("Vitest runs the compiled kernel, through the package's own export", () => {
  const project = application({
    "vite.config.js": `import lanesmith from "lanesmith/vite";
      export default { plugins: [lanesmith({ targets: "min" })] };`,
    "main.test.js": `import { expect, test } from "vitest";
      import { result } from "./main.js";
      test("scale", () => expect(result).toEqual(${JSON.stringify(outcome(2))}));`,
  });
  symlinkSync(`${PACKAGE_ROOT}/node_modules/vitest`, project.path("node_modules/vitest"));
  const { status, stdout } = project.node(["node_modules/vitest/vitest.mjs", "run", "--reporter=json"]);
  expect(JSON.parse(stdout)).toMatchObject({ numPassedTests: 1, numFailedTests: 0 });
  expect(status).toBe(0);
});
