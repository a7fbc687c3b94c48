import { beforeAll, expect, test } from "vitest";
import { compile, emittedCode, expectSameAsSource, observe } from "../support/kernels.js";
import { THOROUGH_TARGETS } from "../support/native.js";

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
  set: "a.set(a.subarray(p, q), 2); a.set([p, q], 1); a.set(PRIMES, q); return 0;",
  "set at any offset": "a.set(a.subarray(3, 8), p); a.subarray(4).set(a.subarray(0, 6), q); return 0;",
  "a local array in registers": `const x = new Int8Array(4);
    x.set(a.subarray(0, 3), q > 0 ? 1 : 0);
    for (let round = 0; round < 3; round++) for (let k = 0; k < 4; k++) x[k] += x[(k + 1) & 3] * p + 100;
    a.set(x, 2);
    return x[3];`,
  "a local array in memory": `let total = 0;
    for (let round = 0; round < 2; round++) {
      const few = new Uint16Array(5), many = new Float64Array(100).fill(q, 98);
      for (const x of a) { few[(x | 0) % 5] += p; many[x | 0]++; }
      total += few[1] + many[3] + many[99];
    }
    return total;`,
  "a local array from a helper's block": "const x = pairOf(p); x[1] += q; return x[0] - x[1];",
  "a local array that would unroll too far":
    "const x = new Int32Array(4); for (let i = 0; i < 99; i++) for (let j = 0; j < 99; j++) x[(i + j) & 3] += p; return x[1];",
  "local arrays from items": `const x = Float32Array.of(p, q), y = new Uint8ClampedArray([1, 2]), z = PRIMES.slice(1, 4);
    const w = Int16Array.from({ length: 40 }, (_, i) => i * p), v = Float64Array.from(x, (one, i) => one + i);
    y[0] = q; z.reverse();
    return x[0] + y[0] + y[1] + z[0] + w[39] + v[1] + PRIMES[1];`,
  "a local array in a primitive": "const x = new Float32Array(16); f32.store(x, 0, f32.splat(p)); return x[0];",
  "a local array inside apply":
    "f32.apply(a, a, (x) => { const t = new Float64Array(2); t[1] = x; return t[0] + t[1] * 2; }); return 0;",
  "the bits of a float":
    "const f = Float32Array.of(p || 0), u = new Uint32Array(f.buffer); u[0] ^= 1 << 31; return f[0] + u[0];",
  "a view of other elements":
    "const s = a.subarray(1), u = new Uint16Array(s.buffer, s.byteOffset, s.length * 2); u.fill(p & 255, q); return u.byteLength;",
  charCodeAt:
    'const i = Math.abs(p) % 4; return (i >= 0 ? DIGITS.charCodeAt(i) + "αβγδ".charCodeAt(i) : DIGITS.length) + "0".charCodeAt(0);',
  "tables that the module fills":
    "const i = p & 15; return LOGS[EXPS[i]] + SQUARES[i] + FIRST + lookUp(i) + HEADER.getUint16(i & 1) + CUBES[i];",
  "the characters of a string":
    "return CODES[p & 3] + PLACES[48 + (q & 7)] + Math.max(...CODES, ...Int8Array.of(p, q));",
  "an array that is filled at once":
    "const sums = new Array(3).fill(p); for (let k = 0; k < 3; k++) sums[k] += k * q; return sums[2];",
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

  function pairOf(x: number) { if (x < 50) return Float64Array.of(x, 1); throw new Error("Far."); }

  const DIGITS = "0123" + \`\${4}567\`;
  const EXPS = new Uint8Array(16), LOGS = new Int8Array(256).fill(-1), SQUARES = Float32Array.of(...Array.from({ length: 16 }, () => 1));
  const lookUp = (i: number) => SQUARES[i] + 1;
  let power = 1;
  for (let i = 0; i < 16; i++) { EXPS[i] = power; LOGS[power] = i; power = (power * 3) % 17; }
  const FIRST = SQUARES[3];
  function square(table: Float32Array) { table.forEach((_, i) => { table[i] = i * i; }); }
  { square(SQUARES.subarray(2)); }
  const HEADER = new DataView(EXPS.buffer, 2);
  const CUBES = (() => { const t = new Int32Array(16); for (let i = 0; i < 16; i++) t[i] = i * SQUARES[i]; return t; })();

  const CODES = Uint8Array.from("ab€d", (c) => c.charCodeAt(0)), PLACES = new Int8Array(64);
  DIGITS.split("").forEach((c, i) => { PLACES[c.charCodeAt(0)] = i; });
  for (const c of "12") PLACES[c.charCodeAt(0)] *= 3;
  for (let i = 4; i < 6; i++) PLACES[DIGITS[i].charCodeAt(0)]++;

  interface Meter { level: number; seen: { count: int; isLoud: boolean }; limit: number }
  function note({ seen }: Meter, x: number) { seen.count++; seen.isLoud ||= x > 1; }
  export function measure(meter: Meter, a: Float32Array, other: { level: number }): number {
    for (const x of a) { if (x > meter.limit) throw new RangeError("Too loud."); meter.level += (x - meter.level) / 3; note(meter, x); }
    return meter.level - other.level;
  }

  export function convert(to: Int16Array, bytes: Int8Array, wide: Float64Array, way: int): void {
    if (way === 0) to.set(bytes); else if (way === 1) bytes.set(to); else to.set(wide, 1);
  }
  export function peek(a: Uint8Array, at: number, little: boolean, out: Float64Array, big: BigInt64Array): number {
    const view = new DataView(a.buffer, a.byteOffset + 1, a.byteLength - 1);
    out.set([view.getInt8(at), view.getUint8(at), view.getInt16(at, little), view.getUint16(at), view.getUint16(at, true)]);
    out.set([view.getInt32(at, true), view.getUint32(at, little), view.getFloat32(at, little), view.getFloat64(at, little)], 5);
    big.set([view.getBigInt64(at), view.getBigUint64(at, little) >> 1n]);
    return view.byteLength;
  }
  export function poke(a: Uint8ClampedArray, at: number, little: boolean, x: number): void {
    const view = new DataView(a.buffer);
    view.setInt8(at, x); view.setUint16(at + 1, x, little); view.setInt32(at + 3, x); view.setUint32(at + 7, x, true);
    view.setFloat32(at + 11, x || 0, little); view.setFloat64(at + 15, x || 0, little); view.setBigUint64(at + 23, BigInt(x | 0), little);
  }
  export function decode(out: Float32Array, bytes: Uint8Array): void {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    for (let i = 0; i < out.length; i++) out[i] = view.getInt16(2 * i, true) / 32768;
  }
  export function encode(bytes: Uint8Array, words: Uint32Array): void {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    for (let i = 0; i < words.length; i++) view.setUint32(4 * i, words[i]);
  }
  export function invert(pixels: Uint8Array): void {
    const words = new Uint32Array(pixels.buffer, pixels.byteOffset, pixels.length / 4);
    for (let i = 0; i < words.length; i++) words[i] ^= 0xffffff;
  }
  function expect(holds: boolean, message: string) { if (!holds) throw new TypeError(message); }
  export function complain(a: BigUint64Array, x: number): void {
    for (let i = 0; i < a.length; i++) if (a[i] > 5n) throw new RangeError(\`“\${a[i]}” at \${i}, \${BigInt.asIntN(64, a[i])}: \${i > 0}\`);
    expect(x > 0, 1 + x + " is " + String(x / 3) + x);
  }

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

const TARGETS = ["scalar", "simd128", ...THOROUGH_TARGETS.slice(-1)];

let built;
beforeAll(async () => {
  const kernels = Object.values(BODIES).map(
    (body, id) => `export function f${id}(a: Float32Array, p: number, q: number): number { ${body} }`,
  );
  const files = { "types.ts": 'import type { int } from "lanesmith/simd"; export interface Sized { width: int }' };
  built = await compile(`${SHARED}\n${kernels.join("\n")}`, { targets: TARGETS.join(" "), files, emit: true });
});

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

test.each(TARGETS)("set reads each element before it overwrites it, whatever the types, on %s", (target) => {
  const run = (convert, start, way) => {
    const { buffer } = Uint8Array.from({ length: 128 }, (_, i) => (i % 8 === 7 ? 64 : 3 * i));
    const bytes = new Int8Array(buffer, start, 12);
    convert(new Int16Array(buffer, 32, 12), bytes, new Float64Array(buffer, 8 * (start % 8), 7), way);
    return new Uint8Array(buffer);
  };
  const convert = built.compiled.convert.on(target);
  for (let start = 16; start < 60; start++)
    for (const way of [0, 1, 2]) expect(run(convert, start, way)).toEqual(run(built.uncompiled.convert, start, way));
});

test("a DataView reads and writes every type, in both orders", () => {
  const bytes = Uint8Array.from({ length: 34 }, (_, i) => 200 + 37 * i);
  const places = [...NUMBERS, 26, 30].flatMap((at) => [true, false].map((little) => [at, little]));
  const reads = places.map((place) => [bytes, ...place, new Float64Array(9), new BigInt64Array(2)]);
  expectSameAsSource(built, "peek", [...reads, [new Uint8Array(0), ...reads[0].slice(1)]], TARGETS);
  const values = [-2.5, 0x89abcdef, Number.NaN];
  const writes = places.filter(([at]) => !(at > 2 ** 31));
  expectSameAsSource(
    built,
    "poke",
    writes.flatMap((place) => values.map((x) => [new Uint8ClampedArray(bytes), ...place, x])),
    TARGETS,
  );
});

test("a loop over a DataView stops at the first word that does not fit", () => {
  const words = Uint32Array.from({ length: 70 }, (_, i) => i * 0x9e3779b1);
  const buffers = [0, 63, 127, 139, 255, 280].map((length) => new Uint8Array(words.buffer).slice(0, length));
  expectSameAsSource(
    built,
    "decode",
    buffers.map((bytes) => [new Float32Array(70), bytes]),
    TARGETS,
  );
  expectSameAsSource(
    built,
    "encode",
    buffers.map((bytes) => [bytes, words]),
    TARGETS,
  );
});

test.each(TARGETS)("a view of a buffer checks where the argument lies in it on %s", (target) => {
  const [invert, poke] = [built.compiled.invert.on(target), built.compiled.poke.on(target)];
  const pixels = new Uint8Array(10);
  invert(pixels.subarray(4));
  expect([...pixels]).toEqual([0, 0, 0, 0, 255, 255, 255, 0, 0, 0]);
  expect(() => invert(pixels.subarray(1))).toThrow("`pixels` must start at a multiple of 4 bytes");
  expect(() => poke(new Uint8ClampedArray(64).subarray(1), 0, true, 1)).toThrow("`a` must span its whole buffer");
});

test.each(TARGETS)("a message shows values as JavaScript does on %s", (target) => {
  const errorOf = (complain, ...args) => {
    try {
      complain(...args);
    } catch (thrown) {
      return `${thrown}`;
    }
  };
  const none = new BigUint64Array(0);
  const calls = [[BigUint64Array.of(1n, 2n ** 64n - 1n), 1], ...[-0, -1e-7, -1e21, Number.NaN].map((x) => [none, x])];
  const errors = calls.map((args) => errorOf(built.compiled.complain.on(target), ...args));
  expect(errors).toEqual(calls.map((args) => errorOf(built.uncompiled.complain, ...args)));
  expect(errors[0]).toBe("RangeError: “18446744073709551615” at 1, -1: true");
});

test("a short local array is in registers once its loops are unrolled", () => {
  const codeOf = (name) => emittedCode(built, `f${Object.keys(BODIES).indexOf(name)}`);
  expect(codeOf("a local array in registers")).not.toContain("$_locals");
  expect(codeOf("a local array in memory")).toContain("$_locals");
});

test("a DataView reads a word with one load", () => {
  expect(emittedCode(built, "peek")).toContain("i32.load align=1");
  expect(emittedCode(built, "poke")).toContain("i32.store align=1");
});

test.each(TARGETS)("what a kernel assigns to an object stays there, even after an error, on %s", (target) => {
  const measure = built.compiled.measure.on(target);
  const observeMeter = (kernel, samples) => {
    const meter = { level: 1, seen: { count: 2, isLoud: false }, limit: 5 };
    return { meter, ...observe(kernel, [meter, Float32Array.from(samples), { level: 2 }]) };
  };
  for (const samples of [[], [0.5], [0.5, 3, 1], [2, 9, 1]])
    expect(observeMeter(measure, samples)).toEqual(observeMeter(built.uncompiled.measure, samples));
  const { meter } = observeMeter(measure, [2, 9]);
  expect(meter.seen).toEqual({ count: 3, isLoud: true });
  expect(() => measure(meter, new Float32Array(1), meter)).toThrow("`meter` and `other` must be different objects");
});
