import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { CHROMIUM, openPage } from "../support/browser.js";
import { compile, tryBuild } from "../support/kernels.js";

const SOURCE = `export function third(out: Float16Array, a: Float16Array | Uint16Array): void {
  const Four = f32.withLanes(4);
  for (let i = 0; i < a.length; i += 4) Four.storeF16(out, i, Four.loadF16(a, i).div(3));
}`;

test.skipIf(!CHROMIUM)("a kernel takes a Float16Array, compiled or not, and rounds as the engine does", async () => {
  const { project } = await compile(SOURCE, { targets: "scalar,simd128" });
  const contents =
    'export { third as compiled } from "./out/kernels.js"; export { third as source } from "./kernels.js";';
  const stdin = { contents, resolveDir: project.dir };
  const [bundle] = buildSync({
    stdin,
    bundle: true,
    globalName: "kernels",
    write: false,
    logLevel: "error",
  }).outputFiles;
  const { page } = await openPage();
  const { expected, results } = await page.evaluate(`${bundle.text}
    const a = Float16Array.of(9, 1, -2.5, 6e-5, 65504).subarray(1);
    const results = [kernels.source, kernels.compiled.on("scalar"), kernels.compiled.on("simd128")].map((third) => {
      const out = new Float16Array(4);
      third(out, a);
      return [...out];
    });
    ({ expected: [...a.map((x) => x / 3)], results })`);
  expect(results).toEqual([expected, expected, expected]);
});

test("its bits are not taken for its elements", async () => {
  const { diagnostics } = await tryBuild("export function first(a: Float16Array): number { return a[0]; }");
  expect(diagnostics).toMatchObject([{ message: expect.stringContaining("A `Float16Array` cannot be indexed") }]);
});
