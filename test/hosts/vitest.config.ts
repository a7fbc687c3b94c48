import { defineConfig } from "vitest/config";

// These need the network, a browser and other runtimes, so `npm test` leaves them out: `.ci/run hosts` runs them.
export default defineConfig({
  test: {
    include: ["test/hosts/*.check.ts"],
    globalSetup: ["test/support/scratch.ts"],
    testTimeout: 600_000,
    hookTimeout: 600_000,
    // The files share one tarball and one installation of it.
    isolate: false,
    maxWorkers: 1,
    reporters: ["verbose"],
  },
});
