import { defineConfig } from "vitest/config";
import hosts from "../hosts/vitest.config.js";

// These need cross-compilers, QEMU and Wine, so `npm test` leaves them out: `.ci/run release` runs them.
export default defineConfig({
  test: {
    ...hosts.test,
    include: ["test/release/*.check.ts"],
    globalSetup: [...hosts.test.globalSetup, "test/release/wine.ts"],
  },
});
