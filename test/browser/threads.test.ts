import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { CHROMIUM, openPage, serve } from "../support/browser.js";
import { workspace } from "../support/workspace.js";

// It sees that a worker has done a task by the state that the caller reads.
const MAIN = `import { alloc, exp, setThreads, sum } from "lanesmith/array";
import { DONE, FIRST_PLACE } from "${new URL("../../generated/dist/runtime/array/threads/worker.js", import.meta.url).pathname}";
globalThis.result = (async () => {
  const { load } = Atomics;
  let isShared = false;
  Atomics.load = (signals, place) => { const state = load(signals, place); isShared ||= place >= FIRST_PLACE && state === DONE; return state; };
  setThreads(2);
  const a = alloc(Float32Array, 2 ** 21);
  let total;
  for (let tries = 0; !isShared && tries < (globalThis.document ? 3 : 500); tries++) {
    await new Promise((resolve) => setTimeout(resolve, 20));
    total = sum(exp(a.fill(0), { out: a }));
  }
  return { total, isShared, memory: String(a.buffer) };
})();
if (!globalThis.document) result.then(postMessage);`;

const ISOLATED = { "cross-origin-opener-policy": "same-origin", "cross-origin-embedder-policy": "require-corp" };

test.skipIf(!CHROMIUM)("in an isolated page, a worker shares its calls, and the main thread does not", async () => {
  const project = workspace({ "main.js": MAIN, "site/index.html": '<script src="main.js"></script>' });
  buildSync({
    entryPoints: [project.path("main.js")],
    outfile: project.path("site/main.js"),
    bundle: true,
    minify: true,
  });
  const { page, errors } = await openPage();
  await page.goto(await serve(project.path("site"), ISOLATED));
  expect(await page.evaluate("result")).toEqual({ total: 2 ** 21, isShared: false, memory: "[object ArrayBuffer]" });
  const inWorker = 'new Promise((resolve) => { new Worker("main.js").onmessage = ({ data }) => resolve(data); })';
  expect(await page.evaluate(inWorker)).toEqual({
    total: 2 ** 21,
    isShared: true,
    memory: "[object SharedArrayBuffer]",
  });
  expect(errors.filter((message) => !message.includes("404"))).toEqual([]);
});
