import { readFileSync } from "node:fs";
import binaryen from "binaryen";
import { beforeAll, describe, expect, test } from "vitest";
import { PACKAGE_ROOT } from "../../generator/model/paths.js";
import { compile, TARGETS } from "../support/kernels.js";

describe.each(TARGETS)("on %s", (target) => {
  let on;
  beforeAll(async () => {
    const { compiled } = await compile(
      `export const read = (a: Float32Array, i: number) => a[i];
      export const load = (a: Float32Array, i: number) => f32.reduceAdd(f32.load(a, i));
      export const masked = (a: Float32Array, i: int, n: int) => f32.reduceAdd(f32.load(f32.firstN(n), a, i));
      export function offByOne(a: Int32Array): void { for (let i = 0; i <= a.length; i++) a[i] = 1; }
      export function otherArray(a: Int32Array, b: Int32Array): void { for (let i = 0; i < a.length; i++) b[i] = 1; }
      export function backwards(a: Int32Array, step: int): void { for (let i = 0; i < a.length; i += step) a[i] = 1; }
      export function stale(a: Int32Array): void { for (let i = 0; i < a.length; ) { i += 3; a[i] = 1; } }
      export function downwards(a: Int32Array): void { for (let i = 1; i < a.length; i--) a[i] = 1; }
      export function wrapping(a: Int32Array, i: int): void { const j: int = i + 4; if (i >= 0 && j <= a.length) a[i] = 1; }
      export function copy(out: Float32Array, a: Float32Array): void { f32.map(out, a, (x) => x); }`,
      { targets: target },
    );
    on = compiled;
  });

  test.each([-1, 8, 1.5, NaN, 2 ** 32, -(2 ** 31), 2 ** 30])(
    "index %d throws a RangeError that names the kernel",
    (index) => {
      expect(() => on.read(new Float32Array(8), index)).toThrow(new RangeError("read: an access is outside `a`."));
      expect(() => on.load(new Float32Array(8), index)).toThrow(new RangeError("load: an access is outside `a`."));
    },
  );

  test("only the selected lanes of a masked access are checked", () => {
    expect(on.masked(Float32Array.of(1, 2, 3), 2, 1)).toBe(3);
    expect(on.masked(Float32Array.of(1), 2 ** 31 - 1, 0)).toBe(0);
    expect(on.masked(Float32Array.of(1), -1e9, 0)).toBe(0);
    expect(() => on.masked(Float32Array.of(1, 2, 3), 3, 1)).toThrow(RangeError);
  });

  test("no check that can fail is removed", () => {
    const ints = (length) => new Int32Array(length);
    expect(() => on.offByOne(ints(4))).toThrow(RangeError);
    expect(() => on.otherArray(ints(4), ints(3))).toThrow("otherArray: an access is outside `b`.");
    expect(() => on.backwards(ints(4), -1)).toThrow(RangeError);
    expect(() => on.stale(ints(4))).toThrow(RangeError);
    expect(() => on.downwards(ints(4))).toThrow(RangeError);
    expect(() => on.wrapping(ints(4), 2 ** 31 - 1)).toThrow(RangeError);
  });

  test("a loop form refuses unequal lengths before it writes", () => {
    const out = new Float32Array(8);
    expect(() => on.copy(out, new Float32Array(9).fill(1))).toThrow(/^copy: .* equal lengths/);
    expect(out).toEqual(new Float32Array(8));
  });
});

/** The text of each `(loop …)`. */
function loopsOf(binary) {
  const text = binaryen.readBinary(binary).emitText();
  return Array.from(text.matchAll(/^( *)\(loop\b.*?^\1\)/gms), ([loop]) => loop);
}

test.each(["simd128", "relaxed"])("fastDot's loop on %s is vector code with no call and no check", async (target) => {
  const source = readFileSync(`${PACKAGE_ROOT}/examples/dot.simd.ts`, "utf8").replace(/^import.*/, "");
  const { project } = await compile(source, { emit: true, targets: target });
  const loops = loopsOf(readFileSync(project.path(`out/kernels.fastDot.${target}.wasm`)));
  const [main] = loops;
  expect(main.match(/v128\.load\b/g)).toHaveLength(8);
  expect(main).toContain("offset=48");
  expect(main).toContain(target === "relaxed" ? "f32x4.relaxed_madd" : "f32x4.mul");
  expect(main.match(/\(br_if|\(if/g)).toHaveLength(1);
  expect(loops.join()).not.toMatch(/\(call/);
});
