import { expect, test } from "vitest";
import { readPage } from "../support/manual.js";
import { workspace } from "../support/workspace.js";

test("the README's examples run as it says", () => {
  const readme = readPage("README.md");
  const files = Array.from(readme.matchAll(/```[jt]s\n\/\/ (\S+)\n(.*?)```/gs), ([, name, code]) => [name, code]);
  const project = workspace(Object.fromEntries(files));
  expect(project.cli(.../`npx lanesmith (build .*?)`/.exec(readme)[1].split(" ")).status).toBe(0);
  expect(project.node(["main.js"]).stdout).toBe("0.6931 32\n");
  expect(project.node(["arrays.js"]).stdout).toBe("32\n");
});
