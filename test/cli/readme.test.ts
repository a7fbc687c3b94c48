import { expect, test } from "vitest";
import { readPage } from "../support/manual.js";
import { workspace } from "../support/workspace.js";

test("the README's examples run as it says", () => {
  const readme = readPage("README.md");
  const files = Array.from(readme.matchAll(/```[jt]s\n(\/\/ (\S+)\n.*?)```/gs), ([, code, name]) => [name, code]);
  const project = workspace(Object.fromEntries(files));
  const [, command, report] = /\$ npx lanesmith (build .*)\n…\n(.*\n)/.exec(readme);
  expect(project.cli(...command.split(" "))).toMatchObject({ status: 0, stdout: expect.stringContaining(report) });
  expect(project.node(["main.js"]).stdout).toBe("20 120 255\n");
  expect(project.node(["arrays.js"]).stdout).toBe("32\n");
});
