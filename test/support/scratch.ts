import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** One folder for all the workspaces of a run, removed at its end. */
export default function setup() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "lanesmith-test-")));
  process.env.LANESMITH_TEST_SCRATCH = folder;
  return () => rmSync(folder, { recursive: true, force: true });
}
