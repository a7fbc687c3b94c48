import { cpSync } from "node:fs";
import { build, createServer } from "vite";
import { expect, onTestFinished, test } from "vitest";
import { PACKAGE_ROOT } from "../../generator/model/paths.js";
import { CHROMIUM, openPage, serve } from "../support/browser.js";
import { workspace } from "../support/workspace.js";

function example() {
  const project = workspace();
  cpSync(`${PACKAGE_ROOT}/examples/mandelbrot`, project.dir, {
    recursive: true,
    filter: (path) => !/mandelbrot.(dist|node_modules)$/.test(path),
  });
  return project;
}

const settled = (page) => page.waitForSelector("fieldset[aria-busy=false]", { timeout: 120_000 });

/** The green of every 37th pixel. */
const samplesOf = (page) =>
  page.$eval("canvas", (canvas) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return Array.from(data.filter((_, i) => i % (4 * 37) === 1));
  });

const shareAlike = (a, b) => a.filter((value, i) => Math.abs(value - b[i]) <= 2).length / a.length;

test.skipIf(!CHROMIUM)("the built page draws the same picture with each engine, times them, and zooms", async () => {
  const project = example();
  await build({ root: project.dir, logLevel: "silent" });
  const { page, errors } = await openPage({ viewport: { width: 1280, height: 720 } });
  await page.goto(await serve(project.path("dist")));
  await settled(page);
  await page.screenshot({ path: `${PACKAGE_ROOT}/.out/mandelbrot.png` });
  expect(await page.locator(".time").allTextContents()).toEqual(Array(4).fill(expect.stringMatching(/^\d+\.\d ms$/)));

  const drawWith = async (engine) => {
    await page.click(`input[value=${engine}]`);
    await settled(page);
    return samplesOf(page);
  };
  const plain = await drawWith("plain");
  expect(new Set(plain).size).toBeGreaterThan(100);
  // At the set's very edge, 32-bit and 64-bit orbits part ways.
  for (const engine of ["scalar", "simd128", "relaxed"]) {
    expect(shareAlike(await drawWith(engine), plain), engine).toBeGreaterThan(0.99);
  }
  await page.click("canvas", { position: { x: 420, y: 40 } });
  await settled(page);
  expect(shareAlike(await samplesOf(page), plain)).toBeLessThan(0.5);
  expect(errors).toEqual([]);
});

test.skipIf(!CHROMIUM)("the development server shows a fault in its overlay until it is mended", async () => {
  const project = example();
  const source = project.read("escape.ts");
  project.write("escape.ts", source.replace("let x = 0", "let x = Date.now()"));
  const server = await createServer({ root: project.dir, logLevel: "silent", server: { host: "127.0.0.1", port: 0 } });
  onTestFinished(() => server.close());
  await server.listen();
  const { page } = await openPage();
  await page.goto(server.resolvedUrls.local[0]);
  expect(await page.textContent("vite-error-overlay .message-body")).toContain("`Date` is not available");
  expect(await page.textContent("vite-error-overlay .file")).toContain("escape.ts:6:10");
  project.write("escape.ts", source);
  await settled(page);
  expect(await page.locator("vite-error-overlay").count()).toBe(0);
});
