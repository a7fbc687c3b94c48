import { isDeepStrictEqual } from "node:util";
import { ts } from "ts-morph";
import { expect, test } from "vitest";
import { build } from "../../../generator/index.js";
import { IMPORTS, TARGETS } from "../../support/kernels.js";
import { NATIVE_TARGETS, THOROUGH_TARGETS } from "../../support/native.js";
import { workspace } from "../../support/workspace.js";
import { forCompiler, forOracle, ORACLE_PRELUDE } from "./kernels.js";

// `npm run fuzz` takes many seeds, from FUZZ_SEED on. Each seed gives one module of random kernels.
export const isLong = import.meta.env.MODE === "fuzz";
const FIRST_SEED = Number(process.env.FUZZ_SEED ?? 1);
export const SEEDS = Array.from(
  { length: Number(process.env.FUZZ_SEEDS ?? (isLong ? 50 : 1)) },
  (_, i) => FIRST_SEED + i,
);

const ALL_TARGETS = ["reference", ...TARGETS, "sse4", "avx2", "avx512", "neon"];
export const AVAILABLE = process.env.FUZZ_TARGETS?.split(",") ?? [
  "reference",
  ...TARGETS,
  ...(isLong ? NATIVE_TARGETS : THOROUGH_TARGETS),
];

/** All that a caller could observe. The bits of a NaN are not among it, nor the sign of zero under `@fastMath`. */
export function outcomeOf(kernel, args, isFast = false) {
  const arrays = () => args.filter(ArrayBuffer.isView).map((array) => Array.from(array, (x) => (isFast ? x + 0 : x)));
  try {
    return { result: kernel(...args), arrays: arrays() };
  } catch (thrown) {
    return { thrown: thrown.constructor.name, arrays: arrays() };
  }
}

/** The kernels compiled for every target, and as JavaScript in which an access outside an array throws. */
export async function buildBeside(sources) {
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext };
  const oracle = [IMPORTS, ORACLE_PRELUDE, ...sources.map(forOracle)].join("\n");
  const project = workspace({
    // TypeScript objects to much that is legal here, such as comparing two different literals.
    "kernels.ts": ["// @ts-nocheck", IMPORTS, ...sources.map(forCompiler)].join("\n"),
    "oracle.js": ts.transpileModule(oracle, { compilerOptions }).outputText,
  });
  const result = await build({ files: [project.path("kernels.ts")], out: project.path("out"), targets: AVAILABLE });
  const lines = project.read("kernels.ts").split("\n");
  const errors = result.diagnostics.filter(({ severity }) => severity === "error");
  expect(errors.map(({ message, locations: [{ line }] }) => `${message} At: ${lines[line - 1]}`)).toEqual([]);
  return { ...result, compiled: await project.import("out/kernels.js"), uncompiled: await project.import("oracle.js") };
}

/** `built` gives the module and the cases, once `beforeAll` has made them. */
export function testOnEachTarget(built) {
  test.for(ALL_TARGETS)("mean on %s what they mean as JavaScript", (target, { skip }) => {
    skip(!AVAILABLE.includes(target), "it cannot be built or run here, or was not asked for");
    const { compiled, cases } = built();
    const kernels = Object.fromEntries(Object.entries(compiled).map(([name, kernel]) => [name, kernel.on(target)]));
    for (const { name, source, makeArguments, isFast, expected } of cases) {
      const actual = outcomeOf(kernels[name], makeArguments(), isFast);
      if (!isDeepStrictEqual(actual, expected)) {
        expect(actual, `${forCompiler(source)}\ncalled with ${makeArguments().join("; ")}`).toStrictEqual(expected);
      }
    }
  });
}
