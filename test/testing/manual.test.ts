import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { workspace } from "../support/workspace.js";

const blocksOf = (page) =>
  Array.from(
    readFileSync(new URL(`../../docs/${page}`, import.meta.url), "utf8").matchAll(/^```\w*\n(.*?)^```/gms),
    ([, code]) => code,
  );

test("the failure in the manual is what its definition gives", () => {
  const [, yaml, session] = blocksOf("testing.md");
  const [command, ...printed] = session.split("\n");
  const { status, stderr } = workspace({ "primitives/demo.yaml": yaml }).cli(...command.split(" ").slice(2));
  expect(status).toBe(1);
  expect(stderr).toContain(printed.join("\n"));
});

test("the reference's example prints what its comments say", () => {
  const [code] = blocksOf("reference.md");
  const { stdout } = workspace({ "example.js": code }).node(["example.js"]);
  expect(stdout.trim().split("\n")).toEqual(Array.from(code.matchAll(/; \/\/ (.*)/g), ([, comment]) => comment));
});
