import { join } from "node:path";
import { build } from "vite";
import { expect, test } from "vitest";
import { PACKAGE_ROOT } from "../../generator/model/paths.js";
import lanesmith from "../../generator/plugin/vite.js";
import { IMPORTS } from "../support/kernels.js";
import { workspace } from "../support/workspace.js";
import { application } from "./project.js";

test("Vite compiles a worker's kernel, and a file of constants only, with no more setting up", async () => {
  const project = application({
    "sizes.simd.ts": "export type Size = number;\nexport const SIZE: Size = 1234 * 1000 + 567;",
    "worker.js":
      'import { result } from "./main.js"; import { SIZE } from "./sizes.simd.ts"; postMessage([result, SIZE]);',
    "index.html":
      '<script type="module">new Worker(new URL("./worker.js", import.meta.url), { type: "module" });</script>',
  });
  const plugins = [lanesmith({ targets: "min" })];
  const { output } = await build({
    root: project.dir,
    configFile: false,
    logLevel: "silent",
    plugins,
    build: { write: false },
  });
  const code = String(output.find(({ fileName }) => fileName.includes("worker")).source);
  expect(code).toContain("AGFzbQ");
  expect(code).toContain("1234567");
});

test("`vitest related` finds a test through a kernel's helper file", () => {
  const project = application({
    "vitest.config.js":
      'import lanesmith from "lanesmith/vite"; export default { plugins: [lanesmith({ targets: "scalar" })], test: { globals: true } };',
    "a.test.js": 'import { result } from "./main.js"; test("scale", () => expect(result.values).toEqual([2, 4, 6]));',
  });
  const vitest = join(PACKAGE_ROOT, "node_modules", "vitest", "vitest.mjs");
  expect(project.node([vitest, "related", "factor.ts", "--run"], { NO_COLOR: "1" }).stdout).toContain("1 passed");
});

test("under Plug'n'Play, where only Node can find packages, a module imports the library by name", () => {
  const project = workspace({
    "k.ts": `${IMPORTS.replace("lanesmith/", "zipped/")} export const lanes = (): number => f32.lanes;`,
    "pnp.cjs": `const Module = require("node:module"), resolve = Module._resolveFilename;
      process.versions.pnp = "3";
      Module._resolveFilename = (name, ...rest) => resolve(name.replace(/^zipped/, "lanesmith"), ...rest);`,
  });
  const args = [
    "-r",
    "./pnp.cjs",
    join(PACKAGE_ROOT, "bin/lanesmith.js"),
    "build",
    "k.ts",
    "--out",
    "out",
    "--targets",
    "scalar",
  ];
  expect(project.node(args).stderr).toBe("");
  expect(project.read("out/k.js")).toContain('from "zipped/runtime"');
});
