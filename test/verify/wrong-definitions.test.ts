import { beforeAll, describe, expect, test } from "vitest";
import { test as testDefinitions } from "../../generator/index.js";
import { family } from "../support/definitions.js";
import { workspace } from "../support/workspace.js";
import { RIGHT, WRONG } from "./specimens.js";

const TARGETS = ["reference", "scalar", "simd128", "relaxed"];

const define = (name, fields) => ({ name, summary: "A test.", types: "i32", returns: "register", ...fields });

let project;
let result;
const failuresOf = (functor) => result.failures.filter((failure) => failure.functor === functor);

beforeAll(async () => {
  const wrong = Object.entries(WRONG).map(([name, [fields]]) => define(name, fields));
  const right = Object.entries(RIGHT).map(([name, fields]) => define(name, fields));
  project = workspace({ "defs/demo.yaml": family([...wrong, ...right]) });
  result = await testDefinitions({ dirs: [project.path("defs")], targets: TARGETS, bits: [128, 512], seed: 7 });
});

test("only what the folder defines is tested", () => {
  expect(result).toMatchObject({ ok: false, scope: "custom", diagnostics: [], skipped: [] });
  expect(result.functors).toEqual([...Object.keys(WRONG), ...Object.keys(RIGHT)].sort());
  expect(result.targets.map(({ holes }) => holes)).toEqual([0, 1, 0, 0]);
});

test.each(Object.keys(WRONG))("%s is caught", (functor) => {
  const [, target, message] = WRONG[functor];
  expect(failuresOf(functor).find((failure) => failure.target === target)?.message).toMatch(message);
});

test.each(Object.keys(RIGHT))("%s passes", (functor) => {
  expect(failuresOf(functor)).toEqual([]);
});

describe("a failure", () => {
  test("is reported only on the targets that run the wrong body", () => {
    const targetsOf = (functor) => failuresOf(functor).map(({ target }) => target);
    expect(["subtracts", "wrongOnRelaxed", "doesNotWrap"].map(targetsOf)).toEqual([
      ["relaxed", "simd128"],
      ["relaxed"],
      ["scalar"],
    ]);
  });

  test("gives inputs that show the fault, and the line of the body", () => {
    const [{ inputs, lane, expected, actual, locations, ...rest }] = failuresOf("subtracts");
    const [a, b, good, found] = [inputs.a, inputs.b, expected, actual].map((text) => JSON.parse(text)[lane]);
    expect([good, found]).toEqual([(a + b) | 0, (a - b) | 0]);
    expect(rest).toMatchObject({ type: "i32", seed: 7 });
    expect(project.read("defs/demo.yaml").split("\n")[locations[0].line - 1]).toContain("i32x4.sub");
    expect(failuresOf("crashes")[0].inputs).toEqual({ a: "[2]" });
  });

  test("comes back from the command that it prints", () => {
    const [failure] = failuresOf("beyondFused").filter(({ target }) => target === "simd128");
    const args = [
      "test",
      "defs",
      "--primitives",
      "beyondFused",
      "--types",
      "f32",
      "--targets",
      "simd128",
      "--seed",
      "7",
    ];
    const { status, stderr, stdout } = project.cli(...args);
    expect(status).toBe(1);
    for (const part of [failure.message, failure.inputs.a, `lanesmith ${args.join(" ")}`])
      expect(stderr).toContain(part);
    expect(stdout).toContain("simd128  1 of 1 function FAILED");
  });
});
