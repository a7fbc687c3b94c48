import { expect, vi } from "vitest";
import { workspace } from "../support/workspace.js";

export const factor = (value) => `export function factor(): number {\n  return ${value};\n}\n`;

export const BROKEN = `${factor("Date.now()")}export const UNUSED: string = 1;\n`;

/** What `main.js` exports when the factor is `value`. */
export const outcome = (value) => ({ target: "simd128", values: [value, 2 * value, 3 * value] });

/** An application that imports a kernel, which imports a second file. */
export function application(files = {}) {
  return workspace({
    "factor.ts": factor(2),
    "scale.simd.ts": `import { f32 } from "lanesmith/simd";
      import { factor } from "./factor.js";
      export function scale(a: Float32Array): void {
        const by = f32.splat(factor());
        f32.map(a, a, (x) => f32.mul(x, by));
      }`,
    "main.js": `import { scale } from "./scale.simd.ts";
      const a = Float32Array.of(1, 2, 3);
      scale(a);
      export const result = { target: scale.target, values: [...a] };`,
    ...files,
  });
}

let bundleCount = 0;

export async function runBundle(project, code) {
  const name = `bundles/${bundleCount++}.mjs`;
  project.write(name, code);
  return (await project.import(name)).result;
}

export const eventually = (check) => vi.waitFor(check, { timeout: 45_000, interval: 50 });

/** Changes the imported file, breaks it, and mends it. `latest` gives the newest build's `code`, or its `error`. */
export async function expectRebuilds(project, latest) {
  const expectFactor = (value) =>
    eventually(async () => expect(await runBundle(project, latest().code)).toEqual(outcome(value)));
  await expectFactor(2);
  project.write("factor.ts", factor(30));
  await expectFactor(30);
  project.write("factor.ts", BROKEN);
  await eventually(() => expect(latest().error).toContain("`Date` is not available"));
  project.write("factor.ts", factor(500));
  await expectFactor(500);
}
