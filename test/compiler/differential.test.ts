import { isDeepStrictEqual } from "node:util";
import { ts } from "ts-morph";
import { beforeAll, describe, expect, test } from "vitest";
import { build } from "../../generator/index.js";
import { Random } from "../../generator/verify/random.js";
import { IMPORTS, TARGETS } from "../support/kernels.js";
import { NATIVE_TARGETS } from "../support/native.js";
import { workspace } from "../support/workspace.js";
import { forCompiler, forOracle, ORACLE_PRELUDE, randomArguments, randomKernel } from "./random/kernels.js";

// `npm run fuzz` takes many seeds, from FUZZ_SEED on. Each seed gives one module of random kernels.
const isLong = import.meta.env.MODE === "fuzz";
const FIRST_SEED = Number(process.env.FUZZ_SEED ?? 1);
const SEEDS = Array.from({ length: Number(process.env.FUZZ_SEEDS ?? (isLong ? 50 : 1)) }, (_, i) => FIRST_SEED + i);
const [KERNELS, CALLS] = [isLong ? 60 : 30, 24];

const ALL_TARGETS = ["reference", ...TARGETS, "sse4", "avx2", "avx512", "neon"];
const AVAILABLE = process.env.FUZZ_TARGETS?.split(",") ?? ["reference", ...TARGETS, ...NATIVE_TARGETS];

/** All that a caller could observe. The bits of a NaN are not among it. */
function outcomeOf(kernel, args) {
  const arrays = () => args.filter(ArrayBuffer.isView).map((array) => Array.from(array));
  try {
    return { result: kernel(...args), arrays: arrays() };
  } catch (thrown) {
    return { thrown: thrown.constructor.name, arrays: arrays() };
  }
}

describe.each(SEEDS)("random kernels from seed %d", (seed) => {
  let [cases, compiled, diagnostics] = [];
  beforeAll(async () => {
    const random = new Random(seed, "kernels");
    const sources = Array.from({ length: KERNELS }, (_, id) => randomKernel(random, `kernel${id}`));
    const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext };
    const oracle = [IMPORTS, ORACLE_PRELUDE, ...sources.map(forOracle)].join("\n");
    const project = workspace({
      // TypeScript objects to much that is legal here, such as comparing two different literals.
      "kernels.ts": ["// @ts-nocheck", IMPORTS, ...sources.map(forCompiler)].join("\n"),
      "oracle.js": ts.transpileModule(oracle, { compilerOptions }).outputText,
    });
    ({ diagnostics } = await build({
      files: [project.path("kernels.ts")],
      out: project.path("out"),
      targets: AVAILABLE,
    }));
    const lines = project.read("kernels.ts").split("\n");
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    expect(errors.map(({ message, locations: [{ line }] }) => `${message} At: ${lines[line - 1]}`)).toEqual([]);
    compiled = await project.import("out/kernels.js");
    const uncompiled = await project.import("oracle.js");
    cases = sources.flatMap((source, id) =>
      Array.from({ length: CALLS }, () => {
        const makeArguments = randomArguments(random);
        return {
          name: `kernel${id}`,
          source,
          makeArguments,
          expected: outcomeOf(uncompiled[`kernel${id}`], makeArguments()),
        };
      }),
    );
  });

  test("most calls run to their end, and every `apply` is vector code", () => {
    expect(cases.filter(({ expected }) => !expected.thrown).length).toBeGreaterThan(cases.length / 2);
    expect(diagnostics.filter(({ code }) => code === "kernel/not-vectorized")).toEqual([]);
  });

  test.for(ALL_TARGETS)("mean on %s what they mean as JavaScript", (target, { skip }) => {
    skip(!AVAILABLE.includes(target), "it cannot be built or run here");
    const kernels = Object.fromEntries(Object.entries(compiled).map(([name, kernel]) => [name, kernel.on(target)]));
    for (const { name, source, makeArguments, expected } of cases) {
      const actual = outcomeOf(kernels[name], makeArguments());
      if (!isDeepStrictEqual(actual, expected)) {
        expect(actual, `${forCompiler(source)}\ncalled with ${makeArguments().join("; ")}`).toStrictEqual(expected);
      }
    }
  });
});
