import { join } from "node:path";
import { defineConfig } from "vitest/config";
import usual from "../../vitest.config.js";
import "./children.js";

const here = (name) => join(import.meta.dirname, name);

// The usual tests, in workers that are Node on Arm under QEMU. `.ci/run arm` runs a sample of them.
export default defineConfig({
  resolve: {
    alias: [
      { find: /^.*\/generator\/index\.js$/, replacement: here("generator.ts") },
      { find: /^.*\/support\/native\.js$/, replacement: here("native.ts") },
    ],
  },
  test: {
    ...usual.test,
    include: [
      "test/arm/*.check.ts",
      "test/examples/*.test.ts",
      "test/compiler/{differential,random-loops}.test.ts",
      "test/array/*.test.ts",
    ],
    // These run a bundler, or all of the generator.
    exclude: ["test/array/{declared,docs,formulas,package,threads}.test.ts"],
    setupFiles: [here("children.js")],
    testTimeout: 1_800_000,
    hookTimeout: 1_800_000,
    execArgv: [],
  },
});
