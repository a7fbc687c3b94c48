import { expect, test } from "vitest";
import { blocksOf } from "../support/manual.js";
import { workspace } from "../support/workspace.js";

test("the failure in the manual is what its definition gives", () => {
  const [, yaml, session] = blocksOf("docs/testing.md");
  const [command, ...printed] = session.split("\n");
  const { status, stderr } = workspace({ "primitives/demo.yaml": yaml }).cli(...command.split(" ").slice(2));
  expect(status).toBe(1);
  expect(stderr).toContain(printed.join("\n"));
});

test("the reference's example prints what its comments say", () => {
  const [code] = blocksOf("docs/reference.md");
  const { stdout } = workspace({ "example.js": code }).node(["example.js"]);
  expect(stdout.trim().split("\n")).toEqual(Array.from(code.matchAll(/; \/\/ (.*)/g), ([, comment]) => comment));
});
