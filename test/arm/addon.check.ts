import { dot, setThreads, sqrt } from "lanesmith/array";
import { beforeAll, expect, test } from "vitest";
import { difference, randomArray, TARGETS } from "../array/support.js";
import { tryBuild } from "../support/kernels.js";

const SOURCE = `
export function product(a: bigint, b: bigint): bigint {
  return u64.extract(u64.mulCarryless(u64.splat(a), u64.splat(b)), 1);
}
export function loadAt(a: Uint8Array, index: int, count: int): number {
  return u8.reduceAdd(u8.load(u8.firstN(count), a, index));
}`;

let project;
beforeAll(async () => {
  ({ project } = await tryBuild(SOURCE, { targets: "neon+dotprod+pmull" }));
});

test("the other tests here do run on Arm, and on neon", () => {
  expect([process.arch, dot.target]).toEqual(["arm64", "neon"]);
  expect(TARGETS).toEqual(expect.arrayContaining(["relaxed", "neon"]));
});

test.each([
  ["neoverse-n1", "neon+dotprod+pmull"],
  ["cortex-a72", "neon"],
])("on a %s, an addon takes %s", (cpu, target) => {
  project.write("main.js", 'import { product } from "./out/kernels.js"; console.log(product.target, product(7n, 5n));');
  expect(project.node(["main.js"], { ARM_CPU: cpu }).stdout).toBe(`${target} 27n\n`);
});

test("a failure in a primitive is an error, and the next call works", async () => {
  const loadAt = (await project.import("out/kernels.js")).loadAt.on("neon");
  expect(() => loadAt(new Uint8Array(1), 0, 2)).toThrow(RangeError);
  expect(loadAt(Uint8Array.of(4, 5), 0, 2)).toBe(9);
});

test("an addon's threads give the bits of one", ({ onTestFinished }) => {
  const values = randomArray("f32", 600_000, 1).map(Math.abs);
  onTestFinished(() => setThreads(1));
  setThreads(3);
  expect(difference(sqrt(values), values.map(Math.sqrt))).toBeUndefined();
});
