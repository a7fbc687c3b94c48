// One call of `add` on the best C target, by where its arrays lie.
import type * as ArrayFunctions from "lanesmith/array";
import { type Contender, runContest } from "../harness.js";
import { nativePackage } from "../peers/native-package.js";
import { digestOf, fillRandom } from "../peers/workloads.js";

const SIDE = 64;
const LENGTH = SIDE * SIDE;

export async function run(): Promise<void> {
  const { arrayModule, targets } = await nativePackage();
  const [target] = targets;
  if (!target) return console.log("Skipped: no C target runs here.");
  const contender = async (
    name: string,
    make: (functions: typeof ArrayFunctions) => Float32Array[],
    asViews = false,
  ): Promise<Contender> => {
    // A program seldom mixes these, so each gets its own copy of the module for the engine to specialize.
    const functions: typeof ArrayFunctions = await import(`${arrayModule}?${name}`);
    const [add, arrays] = [functions.add.on(target), make(functions)];
    const [out, a, b] = arrays
      .map((array, seed) => fillRandom(array, seed))
      .map((data) => (asViews ? { data, shape: [SIDE, SIDE] } : data));
    return { name, run: () => add(a, b, { out }), digest: () => digestOf(arrays[0]) };
  };
  const three = (make: (position: number) => Float32Array): Float32Array[] => [0, 1, 2].map(make);
  const whole = new Float32Array(3 * LENGTH);
  const contenders = [
    await contender("separate arrays", () => three(() => new Float32Array(LENGTH))),
    await contender("subarrays of one buffer", () =>
      three((part) => whole.subarray(part * LENGTH, (part + 1) * LENGTH)),
    ),
    await contender("arrays from alloc", ({ alloc }) => three(() => alloc(Float32Array, LENGTH))),
    await contender(`${SIDE}×${SIDE} views`, () => three(() => new Float32Array(LENGTH)), true),
  ];
  await runContest({ title: `add of ${LENGTH} f32 with out, on ${target}`, contenders, tolerance: 0, rounds: 9 });
}
