import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** One folder for all the workspaces of a run, removed at its end. */
export default function setup() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "lanesmith-test-")));
  process.env.LANESMITH_TEST_SCRATCH = folder;
  // No run may depend on what an earlier one left, or fill the user's own cache.
  process.env.LANESMITH_CACHE = join(folder, "cache");
  return () => rmSync(folder, { recursive: true, force: true });
}
