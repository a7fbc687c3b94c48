import { alloc, free } from "lanesmith/array";
import { beforeAll, describe, expect, test } from "vitest";
import { compile, TARGETS } from "../support/kernels.js";
import { NATIVE_TARGETS } from "../support/native.js";

// Inputs on which other SIMD libraries have gone wrong, through compiled kernels. Those of the math functions are
// in test/math.

const SOURCE = `
  export function min(out: Float32Array, a: Float32Array, b: Float32Array): void { f32.map(out, a, b, (x, y) => f32.min(x, y)); }
  export function max(out: Float64Array, a: Float64Array, b: Float64Array): void { f64.map(out, a, b, (x, y) => f64.max(x, y)); }
  export function floatLanes(): int { return f32.lanes; }
  export function reduceMin(a: Float32Array): number { return f32.reduceMin(f32.load(a, 0)); }
  export function shift8(a: Int8Array, n: int): void { i8.map(a, a, (x) => i8.shiftLeft(x, n)); }
  export function shift64(a: BigInt64Array, n: int): void { i64.map(a, a, (x) => i64.shiftLeft(x, n)); }
  export function toInt32(out: Int32Array, a: Float32Array): void {
    for (let i = 0; i < a.length; i += f32.lanes) {
      const inside = f32.firstN(a.length - i);
      i32.store(f32.castMask(inside, i32), out, i, f32.convert(f32.load(inside, a, i), i32));
    }
  }
  export function constantsToInt32(out: Int32Array): void {
    const converted = (x: number) => i32.extract(f32.convert(f32.splat(x), i32), 0);
    [out[0], out[1], out[2], out[3]] = [converted(NaN), converted(2 ** 31), converted(-3e9), converted(-1.9)];
  }
  export function toInt64(x: number): bigint { return i64.extract(f64.convert(f64.splat(x), i64), 0); }
  export function loadTail(out: Float32Array, a: Float32Array): void {
    for (let i = 0; i < out.length; i += f32.lanes) f32.store(out, i, f32.load(f32.firstN(a.length - i), a, i));
  }
  export function permute(out: Uint8Array, indexes: Uint8Array): void { u8.map(out, indexes, (x) => u8.permute(u8.splat(7), x)); }
  export function dot(a: Int8Array, b: Int8Array): number {
    const inside = i8.firstN(a.length);
    return i32.reduceAdd(i8.dot(i8.load(inside, a, 0), i8.load(inside, b, 0)));
  }`;

const COMPILED = [...TARGETS, ...NATIVE_TARGETS];

let kernels;
beforeAll(async () => {
  kernels = await compile(SOURCE, { targets: COMPILED });
}, 120_000);

describe.each(["reference", ...COMPILED])("on %s", (target) => {
  const run = (name, ...args) =>
    (target === "reference" ? kernels.uncompiled[name] : kernels.compiled[name].on(target))(...args);
  const written = (name, out, ...args) => {
    run(name, out, ...args);
    return Array.from(out);
  };

  test("min gives NaN for a NaN on either side", () => {
    expect(written("min", new Float32Array(2), Float32Array.of(NaN, 1), Float32Array.of(1, NaN))).toEqual([NaN, NaN]);
  });

  test("max of the two zeros is +0 in both orders", () => {
    expect(written("max", Float64Array.of(1, 1), Float64Array.of(0, -0), Float64Array.of(-0, 0))).toEqual([0, 0]);
  });

  test("reduceMin gives NaN wherever the NaN is", () => {
    const ones = new Float32Array(run("floatLanes")).fill(1);
    expect(run("reduceMin", ones)).toBe(1);
    for (const lane of ones.keys()) expect(run("reduceMin", ones.with(lane, NaN))).toBeNaN();
  });

  test("a shift count is taken modulo the lane width", () => {
    expect(written("shift8", Int8Array.of(1), 9)).toEqual([2]);
    expect(written("shift64", BigInt64Array.of(-5n), 64)).toEqual([-5n]);
  });

  test("a float saturates on its way to an integer, also where a compiler folds it", () => {
    const expected = [0, 2147483647, -2147483648, -1];
    expect(written("toInt32", new Int32Array(4).fill(9), Float32Array.of(NaN, 2 ** 31, -3e9, -1.9))).toEqual(expected);
    expect(written("constantsToInt32", new Int32Array(4).fill(9))).toEqual(expected);
  });

  test("a double just below an integer is truncated, not rounded", () => {
    expect(run("toInt64", 1022.99998194495)).toBe(1022n);
  });

  // An array from `alloc` shows WebAssembly's whole memory. `lanesmith test` puts the C targets beside a guard page.
  test("a masked load may end at the last byte of memory", () => {
    const allocated = alloc(Float32Array, 1);
    const last = new Float32Array(allocated.buffer, allocated.buffer.byteLength - 12);
    last.set([1, 2, 3]);
    expect(written("loadTail", new Float32Array(16).fill(9), last)).toEqual([1, 2, 3, ...Array(13).fill(0)]);
    last.fill(0);
    free(allocated);
  });

  test("a byte index out of range gives 0, whether or not its top bit is set", () => {
    expect(written("permute", new Uint8Array(4).fill(9), Uint8Array.of(127, 128, 255, 0))).toEqual([0, 0, 0, 7]);
  });

  test("a dot product of bytes reads both operands as signed", () => {
    expect(run("dot", Int8Array.of(1), Int8Array.of(-1))).toBe(-1);
    expect(run("dot", Int8Array.of(-128), Int8Array.of(-128))).toBe(16384);
  });
});
