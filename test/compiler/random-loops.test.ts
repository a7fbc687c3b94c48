import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { Random } from "../../generator/verify/random.js";
import { buildBeside, isLong, outcomeOf, SEEDS, testOnEachTarget } from "./random/fuzzing.js";
import { LOOP_PRELUDE, randomLoop, randomLoopArguments } from "./random/loops.js";

const [LOOPS, CALLS] = [isLong ? 200 : 30, 24];

describe.each(SEEDS)("random loops from seed %d", (seed) => {
  let [cases, built] = [];
  beforeAll(async () => {
    const random = new Random(seed, "loops");
    const loops = Array.from({ length: LOOPS }, (_, id) => ({ name: `loop${id}`, ...randomLoop(random, `loop${id}`) }));
    built = await buildBeside([LOOP_PRELUDE, ...loops.map(({ source }) => source)]);
    cases = loops.flatMap((loop) =>
      Array.from({ length: CALLS }, () => {
        const makeArguments = randomLoopArguments(random, loop);
        return {
          ...loop,
          makeArguments,
          expected: outcomeOf(built.uncompiled[loop.name], makeArguments(), loop.isFast),
        };
      }),
    );
  }, 900_000);
  afterAll(() => {
    [cases, built] = [];
  });

  test("most calls run to their end, and many of the loops run in lanes", () => {
    expect(cases.filter(({ expected }) => !expected.thrown).length).toBeGreaterThan(cases.length / 2);
    const inLanes = built.loops.filter(({ lanes }) => Object.keys(lanes).length > 0);
    expect(new Set(inLanes.map(({ kernel }) => kernel)).size).toBeGreaterThan(LOOPS / 3);
  });

  testOnEachTarget(() => ({ ...built, cases }));
});
