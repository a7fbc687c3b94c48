import { beforeAll, describe, expect, test } from "vitest";
import { Random } from "../../generator/verify/random.js";
import { buildBeside, isLong, outcomeOf, SEEDS, testOnEachTarget } from "./random/fuzzing.js";
import { randomArguments, randomKernel } from "./random/kernels.js";

const [KERNELS, CALLS] = [isLong ? 60 : 30, 24];

describe.each(SEEDS)("random kernels from seed %d", (seed) => {
  let [cases, built] = [];
  beforeAll(async () => {
    const random = new Random(seed, "kernels");
    const sources = Array.from({ length: KERNELS }, (_, id) => randomKernel(random, `kernel${id}`));
    built = await buildBeside(sources);
    cases = sources.flatMap((source, id) =>
      Array.from({ length: CALLS }, () => {
        const [name, makeArguments] = [`kernel${id}`, randomArguments(random)];
        return { name, source, makeArguments, expected: outcomeOf(built.uncompiled[name], makeArguments()) };
      }),
    );
  });

  test("most calls run to their end, and every `apply` is vector code", () => {
    expect(cases.filter(({ expected }) => !expected.thrown).length).toBeGreaterThan(cases.length / 2);
    expect(built.diagnostics.filter(({ code }) => code === "kernel/not-vectorized")).toEqual([]);
  });

  testOnEachTarget(() => ({ ...built, cases }));
});
