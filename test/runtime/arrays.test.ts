import { runInNewContext } from "node:vm";
import { alloc, free } from "lanesmith/array";
import { beforeAll, describe, expect, test } from "vitest";
import { compile, TARGETS } from "../support/kernels.js";

let kernels;
beforeAll(async () => {
  kernels = await compile(`
    export function carry(out: Int32Array, a: Int32Array): void { for (let i = 0; i < a.length; i++) out[i] = a[i] + 1; }
    export function punned(bytes: Uint8Array, words: Int32Array): number { bytes[3] = 1; return words[0]; }
    export function scalars(x: number, n: int, big: bigint, flag: boolean): boolean { return flag && x + n > Number(big); }`);
});

describe.each(TARGETS)("on %s", (target) => {
  const kernel = (name) => kernels.compiled[name].on(target);

  test.each([
    ["a subarray", () => new Int32Array(9).subarray(3, 6)],
    ["shared memory", () => new Int32Array(new SharedArrayBuffer(12))],
    ["another realm's array", () => runInNewContext("new Int32Array(3)")],
    ["an array from alloc", () => alloc(Int32Array, 3)],
    ["a view of an array from alloc", () => alloc(Int32Array, 9).subarray(3, 6)],
  ])("%s can be written and read", (_, create) => {
    const [first, second, carry] = [create(), create(), kernel("carry")];
    carry(first, Int32Array.of(1, 2, 3));
    carry(second, first);
    carry(first, second);
    expect([...first]).toEqual([4, 5, 6]);
  });

  test("arrays that overlap see each other's writes", () => {
    const x = new Int32Array(6);
    kernel("carry")(x.subarray(1), x.subarray(0, 5));
    expect([...x]).toEqual([0, 1, 2, 3, 4, 5]);
    const bytes = Buffer.alloc(16);
    expect(kernel("punned")(bytes.subarray(1), new Int32Array(bytes.buffer, 4, 1))).toBe(1);
  });

  test("short calls stay right as their lengths change, and after a long one", () => {
    const carry = kernel("carry");
    for (const length of [3, 20, 3, 300_000, 3, 0]) {
      const out = new Int32Array(length + 1).fill(-1);
      carry(out, new Int32Array(length).fill(length));
      expect([out.indexOf(-1), out.lastIndexOf(length + 1)]).toEqual([length, length - 1]);
    }
  });

  test("what was written before an error stays written", () => {
    const out = new Int32Array(2);
    expect(() => kernel("carry")(out, Int32Array.of(1, 2, 3))).toThrow(RangeError);
    expect([...out]).toEqual([2, 3]);
  });

  test("a wrong argument throws a TypeError that names the parameter, even after a direct call", () => {
    const [carry, scalars, good] = [kernel("carry"), kernel("scalars"), alloc(Int32Array, 1)];
    carry(good, good);
    expect(scalars(1.5, 2, 3n, true)).toBe(true);
    const detached = new Int32Array(1);
    structuredClone(detached.buffer, { transfer: [detached.buffer] });
    expect(() => carry(good, alloc(Float32Array, 1))).toThrow(
      new TypeError("carry: `a` must be an Int32Array, not a Float32Array."),
    );
    expect(() => carry(good)).toThrow(new TypeError("carry: `a` must be an Int32Array, not undefined."));
    expect(() => carry([1], good)).toThrow("`out` must be an Int32Array, not an Array.");
    expect(() => carry(good, detached)).toThrow("the buffer of `a` is detached");
    expect(() => scalars("1", 2, 3n, true)).toThrow("`x` must be a number, not a string.");
    expect(() => scalars(1, 2.5, 3n, true)).toThrow("`n` must be a 32-bit integer, not 2.5.");
    expect(() => scalars(1, 2, 3, true)).toThrow("`big` must be a bigint, not 3.");
  });
});

describe("alloc", () => {
  test("an array is never detached, whatever is allocated or copied later", () => {
    const first = alloc(Int32Array, 3).fill(7);
    const large = [alloc(Uint8Array, 500e6), alloc(Uint8Array, 700e6)];
    const elsewhere = new Int32Array(large[1].buffer, large[1].byteOffset, 4);
    expect(elsewhere.buffer === first.buffer).toBe(false);
    kernels.compiled.carry(elsewhere, first);
    kernels.compiled.carry(new Int32Array(5e6), new Int32Array(5e6));
    expect([...first, ...elsewhere]).toEqual([7, 7, 7, 8, 8, 8, 0]);
    large.forEach(free);
  });

  test("freed space is joined, reused and zeroed", () => {
    const parts = [0, 1, 2].map(() => alloc(Uint8Array, 2 ** 20).fill(9));
    for (const position of [0, 2, 1]) free(parts[position]);
    const whole = alloc(Uint8Array, 3 * 2 ** 20);
    expect(whole.byteOffset).toBe(parts[0].byteOffset);
    expect(whole.includes(9)).toBe(false);
  });

  test("wrong calls throw", () => {
    const array = alloc(Float32Array, 4);
    expect(() => free(array.subarray(1))).toThrow("is not an array that `alloc` returned");
    free(array);
    expect(() => free(array)).toThrow("was already freed");
    expect(() => alloc(Array, 1)).toThrow(TypeError);
    expect(() => alloc(Float32Array, -1)).toThrow(RangeError);
  });
});
