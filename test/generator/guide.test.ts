import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { expect, test } from "vitest";
import { fencesOf } from "../support/manual.js";

// It installs from the registry, so it runs only in the CI step `guide`, which packs the tarball.
const TARBALL = process.env.LANESMITH_TARBALL;

test.skipIf(!TARBALL)("the authoring guide works as it is written, in an empty folder", { timeout: 900_000 }, () => {
  const cwd = mkdtempSync(join(process.env.LANESMITH_TEST_SCRATCH, "guide-"));
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(NODE_ENV|VITEST)/.test(name)));
  const expected = [];
  let output = "";
  for (const { language, code } of fencesOf("docs/authoring.md")) {
    if (language === "text") {
      expect(output).toContain(code.trim());
      expected.push(code.trim());
    } else if (language === "sh") {
      const script = code.replace(`../lanesmith/${basename(TARBALL)}`, '--prefer-offline "$LANESMITH_TARBALL"');
      const run = spawnSync("sh", ["-ec", script], { cwd, env, encoding: "utf8" });
      expect(run.status, `${code}${run.stdout}${run.stderr}`).toBe(0);
      output = run.stdout;
    } else {
      const [, path, content] = /^(?:#|\/\/) (\S+)\n(.*)/s.exec(code);
      mkdirSync(dirname(join(cwd, path)), { recursive: true });
      writeFileSync(join(cwd, path), content);
    }
  }
  expect(expected).toContain("0 30 235");
});
