import { defineConfig } from "vitest/config";

const needsRelaxedFlag = Number.parseInt(process.versions.node, 10) < 21;

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: ["test/support/scratch.ts"],
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // Importing ts-morph and Binaryen again for every file would take longer than the tests do.
    isolate: false,
    maxWorkers: 2,
    execArgv: needsRelaxedFlag ? ["--experimental-wasm-relaxed-simd"] : [],
    // Built and generated JavaScript runs as users run it, not through Vite.
    server: { deps: { external: [/\/dist\//, /lanesmith-test-/] } },
  },
});
