import { beforeAll, expect, test } from "vitest";
import { compile, emittedCode, expectSameAsSource, IMPORTS } from "../support/kernels.js";
import { placesOf } from "../support/workspace.js";

const SOURCE = `function pick<T extends Float>(V: Simd<T>, v: Vec<T>, mode: int, isFast: boolean): Vec<T> {
  if (V.lanes > 2 && mode === 1) return isFast ? V.add(v, v) : V.sqrt(v);
  switch (V.type) { case "f32": return V.div(v, v); default: return V.mul(v, v); }
}
export const narrow = (x: number) => f32.extract(pick(f32, f32.splat(x), 1, true), 0);
export const wide = (x: number) => f64.extract(pick(f64, f64.splat(x), 1, true), 0);
export const cheapArms = (a: Float32Array) => f32.apply(a, a, (x) => (x > 0 ? x ** 2 : x ** 3 + 1));
export const dearArm = (a: Float32Array) => f32.apply(a, a, (x) => (x > 20 ? x : Math.exp(x)));
export function decay(a: Float32Array, rate: number): void {
  f32.apply(a, a, (x) => { const twice = rate * 2; return x * Math.exp(-twice); });
}
export function counters(a: Int32Array, n: int, block: int): void {
  for (let start = 0; start < n; start += block) for (let i = start; i < a.length; i++) a[i] = 1;
  for (let k = n; k-- > 0; ) a[0]++;
}
export function pixel(a: Uint8Array, y: int, width: int): number { let p = y * width + 1; return a[p++] + a[p]; }
export const escapeTime = (a: Float32Array) => f32.apply(a, a, (x) => { let n = 0; for (; n < 9 && x < 4; n++) x *= x; return n; });
export function byName(a: BigInt64Array): void { i64.store(a, 0, i64.add(i64.div(i64.load(a, i64.lanes), a[0]), 1n)); }
export function asCallback(a: BigInt64Array): void { i64.map(a, a, a, i64.div as (x: Vec<i64>, y: Vec<i64>) => Vec<i64>); }`;

let kernels;
beforeAll(async () => {
  kernels = await compile(SOURCE, { emit: true });
});

const codeOf = (name) => emittedCode(kernels, name);
const callsIn = (name) => [...new Set(codeOf(name).match(/(?<=call \$)f\d\d\.\w+/g))];

test("a generic function is specialized, and its branches on constants and `V.lanes` leave no code", () => {
  expect(callsIn("narrow").sort()).toEqual(["f32.add", "f32.extract", "f32.splat"]);
  expect(callsIn("wide").sort()).toEqual(["f64.extract", "f64.mul", "f64.splat"]);
  expect(codeOf("narrow") + codeOf("wide")).not.toMatch(/\((if|br|block|select)/);
});

test("apply blends cheap arms without a branch, and small powers are products", () => {
  expect(callsIn("cheapArms")).toEqual(expect.arrayContaining(["f32.select", "f32.mul"]));
  const [beforeTail] = codeOf("cheapArms").split("$f32.firstN");
  expect(beforeTail).not.toMatch(/f32\.(any|pow|extract)/);
});

test("apply skips an expensive arm that no lane takes", () => {
  const guarded = codeOf("dearArm").match(
    /\(if\s+\(call \$f32\.any [^\n]*\s+\(then\s+\(local\.set \S+ \(call \$f32\.exp\b/g,
  );
  expect(guarded).toHaveLength(codeOf("dearArm").match(/call \$f32\.exp\b/g).length);
});

test("apply unrolls a cheap function only", () => {
  expect(codeOf("cheapArms").match(/call \$f32\.store\b/g)).toHaveLength(5);
  expect(codeOf("dearArm").match(/call \$f32\.store\b/g)).toHaveLength(1);
});

test("a Math call that a loop does not change is made before it", () => {
  const loops = codeOf("decay").match(/^( *)\(loop\b.*?^(?!\1 )/gms);
  expect(loops.join().match(/f32\.store\b/g)).toHaveLength(5);
  expect(loops.join()).not.toContain("Math.exp");
  expectSameAsSource(kernels, "decay", [[new Float32Array(23).fill(2), 0.3]]);
});

test("counters and indexes stay in 32 bits", () => {
  expect(codeOf("counters")).not.toContain("f64");
});

test("an index that is a product is computed in integers", () => {
  expect(codeOf("pixel")).toContain("i32.mul");
  expect(codeOf("pixel")).not.toMatch(/trunc|f64\.(min|max)/);
});

test("apply does not wrap a counter that cannot leave 32 bits", () => {
  expect(callsIn("escapeTime")).toContain("f32.add");
  expect(callsIn("escapeTime")).not.toContain("f32.trunc");
});

test("a primitive that goes lane by lane is warned of once, where it is used, with the targets", () => {
  const placeOf = (text) => {
    const before = (IMPORTS + SOURCE).split(text)[0].split("\n");
    return [`${before.length}:${before.at(-1).length + 1}`];
  };
  const warning = (name) =>
    `\`${name}\` goes lane by lane on relaxed and simd128, so it may be no faster there than a scalar loop.`;
  expect(kernels.diagnostics.map((one) => [one.severity, one.message, placesOf(one)])).toEqual([
    ["warning", warning("i64.div"), placeOf("i64.div")],
    ["warning", warning("i64.div"), placeOf("i64.map")],
  ]);
});
