import { cpSync } from "node:fs";
import { build } from "vite";
import { expect, test } from "vitest";
import { PACKAGE_ROOT } from "../../generator/model/paths.js";
import { CHROMIUM, openPage, serve } from "../support/browser.js";
import { workspace } from "../support/workspace.js";

test.skipIf(!CHROMIUM)("the example's kernel runs as WebAssembly on the audio thread", async () => {
  const project = workspace();
  cpSync(`${PACKAGE_ROOT}/examples/audio`, project.dir, {
    recursive: true,
    filter: (path) => !/audio.(dist|node_modules)$/.test(path),
  });
  await build({ root: project.dir, logLevel: "silent" });
  const { page, errors } = await openPage();
  await page.goto(await serve(project.path("dist")));
  await page.click("button");
  expect(await page.textContent("output:not(:empty)")).toBe("The audio thread runs on relaxed.");
  expect(errors).toEqual([]);
});
