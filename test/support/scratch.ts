import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../../generator/model/paths.js";

/** One folder for all the workspaces of a run, removed at its end. */
export default function setup() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "lanesmith-test-")));
  process.env.LANESMITH_TEST_SCRATCH = folder;
  // Tests neither fill the user's cache nor depend on it. `npm ci` empties this one.
  process.env.LANESMITH_CACHE = join(PACKAGE_ROOT, "node_modules", ".cache", "lanesmith-tests");
  return () => rmSync(folder, { recursive: true, force: true });
}
