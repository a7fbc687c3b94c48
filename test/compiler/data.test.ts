import { beforeAll, expect, test } from "vitest";
import { compile, expectSameAsSource } from "../support/kernels.js";
import { NATIVE_TARGETS } from "../support/native.js";

// Each body is compared with itself as JavaScript, over all pairs of these numbers.
const NUMBERS = [0, 1, 3, -2, 2.5, -0.5, 100, 2 ** 32 + 1, Number.NEGATIVE_INFINITY, Number.NaN];

const BODIES = {
  subarray: "const s = a.subarray(p, q); s.fill(9); return s.length;",
  "subarray with missing ends":
    "return a.subarray().length + 16 * a.subarray(p).length + 256 * a.subarray(undefined, q).length;",
  "nested subarrays": "const s = a.subarray(p).subarray(1, q); for (let i = 0; i < s.length; i++) s[i] += i; return 0;",
  "subarrays in a loop": `let total = 0;
    for (let at = 0; at < a.length; at += 5) {
      const row = a.subarray(at, at + 5);
      for (let i = 0; i < row.length; i++) total += row[i] * Math.exp(row.length);
      if (row.length >= 4) total += f32.extract(f32.load(row, 0), 0);
      total += row[0] + (row[4] ?? p);
    }
    return Math.round(total);`,
  "a subarray from a helper's block": "const s = rowOf(a, p); s.reverse(); return s.length;",
  "a subarray in a loop form": "const s = a.subarray(p, q); f32.apply(s, s, (x) => x * 2); return 0;",
  "a subarray of a table": "return PRIMES.subarray(p, q).reduce((x, y) => x + y, 0);",
  "an object":
    "const o = { p, sum: 0, inner: { q } }; for (const x of a) o.sum += x; o.inner.q++; return o.sum + o.p * o.inner.q;",
  "an object that a helper changes":
    "const o = point(p, 1), same = o; move(o, q); return same.x - same.y + point(1, 2).x;",
  "objects in a variable":
    "let z = point(0, 0); const c = point(p, q); move(point(1, 1), 1); for (let i = 0; i < 3; i++) z = { y: z.x + c.y, x: z.y * c.x }; return z.x - z.y;",
  "objects chosen at run time": "const { x, y } = p > q ? point(p, 1) : nearest(q); return x - 2 * y;",
  "spread and rest":
    "const o = { ...ORIGIN, y: p, z: q }, { x, ...rest } = o; o.y = 7; rest.z += 1; return x + rest.y * o.y - rest.z + o['z'];",
  "an assigned pattern": "let x = 0, w = 0; ({ x, y: w } = point(p, q)); return x - w;",
  "a replaced inner object":
    "const o = { at: point(p, q), n: 2 }; o.at = point(o.at.y, o.at.x + o.n); return o.at.x / o.at.y;",
  "optional fields": "return scaled({ x: p }) + scaled({ x: p, by: q });",
  "an object inside apply":
    "f32.apply(a, a, (x) => { const o = point(x, 1); move(o, 2); return o.x * o.y; }); return 0;",
};

const SHARED = `
  import type { Sized } from "./types.js";
  const PRIMES = Uint8Array.of(2, 3, 5, 7, 11);
  export const ORIGIN = { x: 1, y: 2 };
  type Point = { x: number; y: number };
  const point = (x: number, y: number): Point => ({ x, y });
  function move(o: Point, by: number) { o.x += by; o.y -= by; }
  function nearest(x: number) { if (x < 0) return ORIGIN; return point(x, x); }
  const scaled = ({ x, by = 2 }: { x: number; by?: number }) => x * by;
  function rowOf(a: Float32Array, at: number) { if (at < 50) return a.subarray(at, at + 4); throw new Error("Far."); }

  export function clamp(out: Uint8ClampedArray, x: number, n: int): number {
    out[0] = x; out[1] = n; out[2] += n; out[3]++; out.subarray(4).fill(x / 2, 0, 1);
    u8.store(u8.firstN(1), out, 5, u8.load(u8.firstN(1), out, 0));
    return Uint8ClampedArray.of(300, 2.5, -1)[n & 1];
  }
  export const firstByte = (a: Uint8Array) => a[0];

  interface Image extends Sized { data: Uint8ClampedArray; tone: { gain: number }; title: string; next?: Image }
  export function brighten(image: Readonly<Image>, { bias = image.width, on = true }: { on?: boolean; bias?: int } = {}): void {
    const { data, tone } = image;
    if (on) for (let i = 0; i < image.width; i++) data[i] = data[i] * tone.gain + bias;
  }`;

const TARGETS = ["scalar", "simd128", ...NATIVE_TARGETS.slice(-1)];

let built;
beforeAll(async () => {
  const kernels = Object.values(BODIES).map(
    (body, id) => `export function f${id}(a: Float32Array, p: number, q: number): number { ${body} }`,
  );
  const files = { "types.ts": 'import type { int } from "lanesmith/simd"; export interface Sized { width: int }' };
  built = await compile(`${SHARED}\n${kernels.join("\n")}`, { targets: TARGETS.join(" "), files });
}, 60_000);

test.each(Object.keys(BODIES).map((name, id) => [name, id]))("%s means what it does in JavaScript", (_, id) => {
  const arrays = [Float32Array.of(), Float32Array.from({ length: 12 }, (_, i) => i + 0.5)];
  const calls = arrays.flatMap((a) => NUMBERS.flatMap((p) => NUMBERS.map((q) => [a, p, q])));
  expectSameAsSource(built, `f${id}`, calls, TARGETS);
});

test("a clamped array rounds halves to even, and stops at its limits", () => {
  const xs = [...NUMBERS, 0.5, 1.5, 0.5000000000000001, 254.5, 254.51, 255.5, -0, Number.POSITIVE_INFINITY];
  const pixels = Uint8ClampedArray.of(1, 2, 3, 255, 5, 6, 7);
  const calls = xs.flatMap((x) => [-300, 0, 7, 256].map((n) => [pixels, x, n]));
  expectSameAsSource(built, "clamp", calls, TARGETS);
});

test.each(TARGETS)("clamped and wrapping arrays are not taken for each other on %s", (target) => {
  const [clamp, firstByte] = [built.compiled.clamp.on(target), built.compiled.firstByte.on(target)];
  clamp(new Uint8ClampedArray(7), 0, 0);
  expect(() => clamp(new Uint8Array(7), 0, 0)).toThrow("`out` must be a Uint8ClampedArray, not a Uint8Array.");
  expect(() => firstByte(new Uint8ClampedArray(1))).toThrow("`a` must be a Uint8Array, not a Uint8ClampedArray.");
});

test.each(TARGETS)("an object crosses as its fields on %s", (target) => {
  const brighten = built.compiled.brighten.on(target);
  const image = () => ({ data: Uint8ClampedArray.of(1, 100, 200, 9), width: 3, tone: { gain: 1.5 }, title: "" });
  for (const options of [undefined, { bias: -5 }, { on: false }]) {
    const [actual, expected] = [image(), image()];
    brighten(actual, options);
    built.uncompiled.brighten(expected, options);
    expect(actual).toEqual(expected);
  }
  expect(() => brighten({ ...image(), tone: {} })).toThrow("`image.tone.gain` must be a number, not undefined.");
  expect(() => brighten(null)).toThrow("`image.width` must be a 32-bit integer");
  expect(() => brighten({ ...image(), width: 5 })).toThrow("an access is outside `image.data`.");
});

test("the declarations describe objects", () => {
  expect(built.compiled.ORIGIN).toEqual({ x: 1, y: 2 });
  expect(built.project.read("out/kernels.d.ts")).toContain(
    "(image: { width: number; data: Uint8ClampedArray; tone: { gain: number }; title?: unknown; next?: unknown }, argument2?: { bias?: number; on?: boolean }) => void",
  );
});
