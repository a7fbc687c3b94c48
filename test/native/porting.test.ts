import { expect, test } from "vitest";
import { check } from "../../generator/index.js";
import { fencesOf } from "../support/manual.js";
import { IS_THOROUGH, NATIVE_TARGETS } from "../support/native.js";
import { workspace } from "../support/workspace.js";

const FENCES = fencesOf("docs/porting.md");
const fileOf = ({ code }) => /^(?:#|\/\/) (\S+)\n(.*)/s.exec(code).slice(1);
const sessionsOf = ({ code }) =>
  code
    .split(/^\$ /m)
    .slice(1)
    .map((session) => /(.*?)\n(.*)/s.exec(session).slice(1));

function follow(fences) {
  const project = workspace();
  for (const fence of fences) {
    if (fence.language !== "console") project.write(...fileOf(fence));
    for (const [command, output] of fence.language === "console" ? sessionsOf(fence) : []) {
      const [program, ...words] = command.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ""));
      const { status, stdout, stderr } = program === "npx" ? project.cli(...words.slice(1)) : project.node(words);
      expect(stdout + stderr, command).toContain(output.trim());
      expect(status, `${command}\n${stdout}${stderr}`).toBe(output.includes("error") ? 1 : 0);
      if (status !== 0) expect((stdout + stderr).match(/: error /g)).toHaveLength(1);
    }
  }
}

test("a target with no definitions gets one error, which lists the core", () => follow(FENCES.slice(0, 2)));

test("the list has only the types that are still missing", async () => {
  const [target, core] = FENCES.filter(({ language }) => language === "yaml").map(fileOf);
  const project = workspace({ [target[0]]: target[1], [core[0]]: core[1].replace(/.*_mm_movemask_pd.*\n/, "") });
  const { diagnostics } = await check({ dirs: [project.path("sse2")], targets: "sse2" });
  expect(diagnostics).toMatchObject([
    { code: "target/core", message: expect.stringMatching(/:\ntoIMask: ints64 f64$/) },
  ]);
});

test.skipIf(!IS_THOROUGH || !NATIVE_TARGETS.includes("sse4"))(
  "the guide works as it is written",
  { timeout: 900_000 },
  () => follow(FENCES),
);
