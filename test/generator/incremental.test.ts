import { utimesSync } from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { build, generate } from "../../generator/index.js";
import { workspace } from "../support/workspace.js";

// `above` is a word of the comments in the built-in algorithms.
const definitions = (body) => `family: levels
primitives:
  - { name: above, summary: A level., types: u8, params: { a: register }, returns: register, portable: "${body}" }
---
family: users
primitives:
  - name: user
    summary: Takes a member by a pattern.
    types: u8
    params: { a: register }
    returns: register
    portable: "const { add, above: level } = V; return add(level(a), a);"
`;
const KERNEL = `import { u8 } from "./simd/dist/simd.js";
export const run = (a: Uint8Array): void => u8.map(a, a, (x) => u8.user(x));`;

afterEach(() => vi.unstubAllEnvs());

function project() {
  const made = workspace({ "defs/levels.yaml": definitions("return V.add(a, 1);"), "run.ts": KERNEL });
  const options = { dirs: [made.path("defs")], targets: "min", types: "u8", primitives: "user sub" };
  const generateTo = async (out) => {
    const steps = [];
    const { diagnostics } = await generate({ ...options, out: made.path(out), onProgress: (step) => steps.push(step) });
    expect(diagnostics).toEqual([]);
    return steps.filter((step) => step.startsWith("lowering array function")).length;
  };
  const warnings = async () =>
    (await build({ files: [made.path("run.ts")], out: made.path("dist") })).diagnostics.map(({ code }) => code);
  const edit = (text) => {
    made.write("defs/levels.yaml", text);
    utimesSync(made.path("defs/levels.yaml"), new Date(), new Date(Date.now() + 60_000));
  };
  return { ...made, generateTo, warnings, edit };
}

test("a change redoes the array functions that depend on it, and gives what a run with no cache gives", async () => {
  const { generateTo, edit, snapshot, ...rest } = project();
  vi.stubEnv("LANESMITH_CACHE", rest.path("cache"));
  await generateTo("simd");
  edit(definitions("return V.add(a, 2);"));
  expect(await generateTo("simd")).toBe(2);
  expect((await rest.import("simd/dist/array.js")).user(Uint8Array.of(5))).toEqual(Uint8Array.of(12));
  vi.stubEnv("LANESMITH_CACHE", "off");
  await generateTo("fresh");
  expect(snapshot("simd")).toEqual(snapshot("fresh"));
});

test("build warns while the package is older than its definitions, and not of a new comment", async () => {
  const { generateTo, warnings, edit, write, cli } = project();
  await generateTo("simd");
  expect(await warnings()).toEqual([]);
  edit(`# A comment.\n${definitions("return V.add(a, 1);")}`);
  expect(await warnings()).toEqual([]);
  edit(definitions("return V.add(a, 3);"));
  expect(await warnings()).toEqual(["build/stale-package"]);

  vi.stubEnv("LANESMITH_CACHE", "off");
  write("lanesmith.config.yaml", "dirs: [defs]\nout: simd\n");
  expect(cli("build", "run.ts", "--out", "dist")).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("older than its definitions"),
  });
  vi.unstubAllEnvs();
  await generateTo("simd");
  expect(await warnings()).toEqual([]);
});
