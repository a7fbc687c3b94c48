import { beforeAll, describe, expect, test } from "vitest";
import { compile, TARGETS } from "../support/kernels.js";

let kernels;
beforeAll(async () => {
  kernels = await compile(`
    export function count(a: Float32Array, n: int = a.length): number { return n; }
    export function twice(x: number, y: number = x * 2): number { return y; }
    export function next(big: bigint, $big: bigint = big + 1n, last: bigint = $big + 1n): bigint { return last; }
    export function inverse(x: number, n: int): number { return 1 / x + 1 / n; }
    export function never(): int { throw new Error("not yet"); }
    export function neverBig(): bigint { throw new Error("not yet"); }`);
});

describe.each(TARGETS)("on %s", (target) => {
  const kernel = (name) => kernels.compiled[name].on(target);

  test.each([
    ["count", [], "count: `a` must be a Float32Array, not undefined."],
    ["count", [null], "count: `a` must be a Float32Array, not null."],
    ["twice", [1n], "twice: `x` must be a number, not a bigint."],
    ["next", [1], "next: `big` must be a bigint, not 1."],
    ["next", [1n, 2], "next: `$big` must be a bigint, not 2."],
  ])("a wrong argument that a default of %s uses is named (%#)", (name, args, message) => {
    expect(() => kernel(name)(...args)).toThrow(new TypeError(message));
  });

  test("defaults are computed from right arguments", () => {
    expect([kernel("count")(new Float32Array(0)), kernel("twice")(0), kernel("next")(1n)]).toEqual([0, 0, 3n]);
  });

  test("an `int` has no negative zero, and a `number` has", () => {
    expect([kernel("inverse")(1, -0), kernel("inverse")(-0, 1)]).toEqual([Infinity, -Infinity]);
  });
});

test("a kernel that always throws keeps its declared result", () => {
  const declarations = kernels.project.read("out/kernels.d.ts");
  expect(declarations).toContain("never: CompiledKernel<() => number>");
  expect(declarations).toContain("neverBig: CompiledKernel<() => bigint>");
});
