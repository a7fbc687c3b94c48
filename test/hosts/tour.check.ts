import { expect, test } from "vitest";
import { PACKAGE_ROOT } from "../../generator/model/paths.js";
import { workspace } from "../support/workspace.js";

// It generates the whole library, which is too slow for `npm test` when the cache is empty.
test("the tour runs on a file that the user names", () => {
  const project = workspace({ "input.txt": "one\ntwo\nthree\n" });
  const { status, stdout } = project.node([`${PACKAGE_ROOT}/dist/scripts/tour.js`, "input.txt"], {
    INIT_CWD: project.dir,
  });
  expect(status).toBe(0);
  expect(stdout).toMatch(/simd128 +the same results.*\n +relaxed +the same results/);
  expect(stdout).toMatch(/loops\.simd\.ts:4:3 in countWords: 16 lanes on relaxed and simd128/);
  expect(stdout).toMatch(/in hash: scalar: it needs `state` from the round before/);
  expect(stdout).toMatch(/countWords +│ '\w+' +│ 3 +│ 3 /);
  expect(stdout).toMatch(/countLines +│ '\w+' +│ 3 +│ 3 /);
  expect(stdout).toMatch(/greatestByte +│ '\w+' +│ 119 +│ 119 /);
});
