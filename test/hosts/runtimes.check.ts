import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { beforeAll, expect, test } from "vitest";
import { openPage, serve } from "../support/browser.js";
import { ANY_WASM, appFromTarball, expectPassed, nodeFrom, run, tool } from "./install.js";

const IMPORT_MAP = Object.fromEntries(
  ["array", "runtime"].map((entry) => [`lanesmith/${entry}`, `./node_modules/lanesmith/generated/dist/${entry}.js`]),
);

const FILES = {
  "no-wasm.js": "delete globalThis.WebAssembly;",
  "main-without-wasm.js": 'import "./no-wasm.js"; import "./main.js";',
  "start-worker.js": 'new Worker(location.search.slice(1), { type: "module" });',
  "worker.html": '<script src="start-worker.js"></script>',
  "page.html": '<script type="module" src="bundle/main.js"></script>',
  "page-without-wasm.html": '<script type="module" src="bundle/main-without-wasm.js"></script>',
  "unbundled.html": `<script type="importmap">${JSON.stringify({ imports: IMPORT_MAP })}</script>
    <script type="module" src="main.js"></script>`,
};

const RUNTIMES = {
  "Node 20": [nodeFrom("oldest")],
  "the current Node": [nodeFrom("current")],
  Bun: [tool("bun"), "run"],
  // With no permission at all.
  Deno: [tool("deno"), "run", "--no-prompt"],
};

let app;

beforeAll(() => {
  app = appFromTarball();
  for (const [name, content] of Object.entries(FILES)) writeFileSync(join(app, name), content);
  const entryPoints = ["main.js", "main-without-wasm.js"];
  const options = { bundle: true, minify: true, format: "esm", target: "es2020", outdir: "bundle" };
  expect(buildSync({ absWorkingDir: app, entryPoints, ...options }).warnings).toEqual([]);
});

test("a browser's bundle holds only the function that it imports, and no loader of addons", () => {
  const stdin = { contents: 'export { dot } from "lanesmith/array";', resolveDir: app };
  const [{ text }] = buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false }).outputFiles;
  expect(text).toContain('"dot"');
  expect(text).not.toMatch(/"cosineDistance"|dlopen/);
});

test.each([
  ["Node 20", /^simd128$/],
  ["the current Node", /^relaxed$/],
  ["Bun", ANY_WASM],
  ["Deno", /^relaxed$/],
])("%s runs on %s, and on scalar without WebAssembly", (name, target) => {
  expectPassed(run(app, ...RUNTIMES[name], "main.js"), target);
  expectPassed(run(app, ...RUNTIMES[name], "main-without-wasm.js"), /^scalar$/);
});

test.each([
  ["page.html", "", "relaxed"],
  ["unbundled.html", "", "relaxed"],
  ["worker.html?bundle/main.js", "", "relaxed"],
  ["page-without-wasm.html", "", "scalar"],
  ["worker.html?bundle/main-without-wasm.js", "", "scalar"],
  ["page.html", "script-src 'self'", "scalar"],
  ["worker.html?bundle/main.js", "script-src 'self'", "scalar"],
  ["page.html", "script-src 'self' 'wasm-unsafe-eval'", "relaxed"],
])(
  "Chromium runs %s, under the policy %j, on %s",
  async (path, policy, target) => {
    const address = await serve(app, policy ? { "content-security-policy": policy } : {});
    const { page } = await openPage();
    const printed = new Promise((resolve, reject) => {
      page.on("console", (message) => message.type() === "log" && resolve(message.text()));
      page.on("pageerror", reject);
    });
    await page.goto(address + path);
    expectPassed(await printed, new RegExp(`^${target}$`));
  },
  60_000,
);
