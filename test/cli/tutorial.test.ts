import { beforeAll, expect, test } from "vitest";
import { blocksOf, fencesOf } from "../support/manual.js";
import { workspace } from "../support/workspace.js";

const PAGE = "docs/tutorial.md";
const linesOf = (text) => text.trimEnd().split("\n");
const withoutTimes = (text) => text.replace(/[\d.]+ µs/g, "… µs");

const files = fencesOf(PAGE).flatMap(({ code }) =>
  Array.from(code.matchAll(/^\/\/ (\S+)\n/g), ([, name]) => [name, code]),
);
const commands = blocksOf(PAGE, "console")
  .flatMap((block) => block.split(/^\$ /m).slice(1))
  .map((session) => ({ words: linesOf(session)[0].split(" "), output: session.replace(/.*\n/, "") }));
const builds = commands.filter(({ words }) => words[0] === "npx");
const scripts = commands.filter(({ words }) => words[0] === "node");

let project;
let built;
beforeAll(() => {
  project = workspace(Object.fromEntries(files));
  // The builds differ only in their files, so one does for all.
  built = project.cli("build", ...builds.map(({ words }) => words[3]), ...builds[0].words.slice(4));
});

test("the builds print what the tutorial shows", () => {
  expect(built).toMatchObject({ status: 0, stderr: "" });
  expect(linesOf(built.stdout).sort()).toEqual(builds.flatMap(({ output }) => linesOf(output)).sort());
});

test.each(scripts)("$words prints what the tutorial shows", ({ words, output }) => {
  expect(withoutTimes(project.node(words.slice(1)).stdout)).toBe(output);
});

test("the primitives decode as the plain loop does, at every length", async () => {
  const modules = [await project.import("dist/serial.simd.js"), await project.import("dist/vectors.simd.js")];
  for (let length = 0; length < 20; length++) {
    const steps = Int32Array.from({ length }, (_, i) => (i + 1) * 123456789);
    const [plain, vectors] = modules.map(({ decode }) => {
      const out = new Int32Array(length);
      decode(out, steps);
      return out;
    });
    expect(vectors).toEqual(plain);
  }
});
