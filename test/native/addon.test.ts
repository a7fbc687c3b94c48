import { cpSync, readFileSync, rmSync, truncateSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { Worker } from "node:worker_threads";
import { build as bundle } from "esbuild";
import { beforeAll, describe, expect, test } from "vitest";
import { compile, expectSameAsSource } from "../support/kernels.js";
import { NATIVE_TARGETS } from "../support/native.js";

const SOURCE = `
export function sum(a: Float32Array): number {
  return f32.reduceAdd(f32.fold(a, f32.zero(), (s, x) => f32.add(s, x), (p, q) => f32.add(p, q)));
}
export function double(out: Int32Array, a: Int32Array): void {
  i32.map(out, a, (x) => i32.add(x, x));
}
export function loadAt(a: Uint8Array, index: int, count: int): number {
  return u8.reduceAdd(u8.load(u8.firstN(count), a, index));
}
export function fillUpTo(out: Int32Array, count: int): void {
  for (let i = 0; i < count; i++) out[i] = 7;
}
export function pun(floats: Float32Array, ints: Int32Array): number {
  ints[0] = 0;
  floats[0] = 1;
  return ints[0];
}
export function signsOfZero(out: Float64Array, n: int, x: number): void {
  out[0] = 0 - Math.abs(n);
  out[1] = (n & 0) - (Math.abs(n) >> 1);
  out[2] = 0 - Math.abs(x);
  out[3] = 0 + -n;
}
export function unfused(a: number, b: number, c: number): number {
  return a * b + c;
}
export function scalars(x: number, n: int, big: bigint, negate: boolean): bigint {
  return negate ? -big : big + BigInt((x | 0) + ((n << n) | 0));
}
export function first(a: BigUint64Array): bigint {
  return a[0];
}
export function isEmpty(a: Float64Array): boolean {
  if (a.length > 2) throw new TypeError("too long: \\"é??/\\"");
  return a.length === 0;
}
export function follow(links: Int32Array, values: Int32Array, rounds: int): number {
  let total = 0;
  for (let i = 0; i < rounds; i++) total += values[links[0]];
  return total;
}
export function distance(x: number, y: number): number {
  return Math.hypot(x, y);
}
export function $nothing(): void {}
`;

const [BEST] = NATIVE_TARGETS;
const ramp = (Type, length) => Type.from({ length }, (_, i) => i + 1);

describe.skipIf(!BEST)("an addon", () => {
  let built;
  beforeAll(async () => {
    built = await compile(SOURCE, { targets: "native", emit: true });
  });

  test("is chosen where it runs", () => {
    expect(built.compiled.sum.target).toBe(BEST);
    expect(built.project.read(`out/kernels.${BEST}.c`)).toContain(`ls_${BEST}_f32_add(`);
  });

  test("does not need glibc 2.35 for `hypot`", () => {
    expect(readFileSync(built.project.path("out/kernels.node")).includes("GLIBC_2.35")).toBe(false);
  });

  test("means what the source means", () => {
    const lengths = [0, 1, 3, 4, 15, 16, 17, 63, 64, 65, 200];
    const calls = {
      sum: lengths.map((n) => [ramp(Float32Array, n)]),
      double: [...lengths.map((n) => [new Int32Array(n), ramp(Int32Array, n)]), [new Int32Array(2), new Int32Array(3)]],
      loadAt: [-1, 0, 2, 3, 2 ** 31 - 1, -(2 ** 31)].flatMap((i) =>
        [0, 1, 3, 4].map((n) => [ramp(Uint8Array, 3), i, n]),
      ),
      fillUpTo: [[new Int32Array(3), 2]],
      signsOfZero: [0, 1].map((n) => [new Float64Array(4), n, n]),
      unfused: [[1 + 2 ** -30, 1 - 2 ** -30, -1]],
      scalars: [NaN, -1.5, 2 ** 40 + 3, 1e300].flatMap((x) => [true, false].map((flag) => [x, 33, -5n, flag])),
      first: [[BigUint64Array.of(2n ** 64n - 1n)]],
      isEmpty: [0, 1, 3].map((n) => [new Float64Array(n)]),
      distance: [
        [3, -4],
        [NaN, Infinity],
        [3 * 2 ** 600, 2 ** 602],
        [-0, 0],
      ],
      $nothing: [[]],
    };
    for (const [name, args] of Object.entries(calls)) expectSameAsSource(built, name, args, NATIVE_TARGETS);
  });

  describe.each(NATIVE_TARGETS)("on %s", (target) => {
    /** After one call, so that the wrapper goes straight to the addon. */
    const warm = (name, ...args) => {
      const kernel = built.compiled[name].on(target);
      kernel(...args);
      return kernel;
    };

    test("a failure is an error of its class, and the next call works", () => {
      const loadAt = warm("loadAt", new Uint8Array(1), 0, 1);
      expect(() => loadAt(new Uint8Array(1), 0, 2)).toThrow(RangeError);
      expect(() => loadAt(new Uint8Array(1), 0, 2)).toThrow(/^loadAt: /);
      expect(loadAt(Uint8Array.of(4, 5), 0, 2)).toBe(9);
      const whole = new Int32Array(4);
      expect(() => warm("fillUpTo", whole, 0)(whole.subarray(0, 3), 4)).toThrow(RangeError);
      expect([...whole]).toEqual([7, 7, 7, 0]);
      expect(() => warm("isEmpty", new Float64Array(1))(new Float64Array(3))).toThrow('too long: "é??/"');
    });

    test("a wrong argument is a TypeError that names the parameter", () => {
      const sum = warm("sum", new Float32Array(1));
      for (const wrong of [undefined, null, 1, [1], new Float64Array(4), new DataView(new ArrayBuffer(4))]) {
        expect(() => sum(wrong)).toThrow(/^sum: `a` must be a Float32Array/);
      }
      const scalars = warm("scalars", 1, 1, 1n, true);
      for (const n of [0.5, NaN, 2 ** 31, "1"]) expect(() => scalars(1, n, 1n, true)).toThrow(/`n` must be/);
      expect(() => scalars("1", 1, 1n, true)).toThrow(/`x` must be/);
      expect(() => scalars(1, 1, 1, true)).toThrow(/`big` must be/);
      expect(() => scalars(1, 1, 1n, 1)).toThrow(/`negate` must be/);
    });

    test("an array is taken for what it is, not for what it claims", () => {
      const sum = warm("sum", new Float32Array(1));
      expect(sum(Object.defineProperty(Float32Array.of(1, 2), "length", { value: 1e6 }))).toBe(3);
      expect(() => sum(Object.setPrototypeOf(new Uint8Array(64), Float32Array.prototype))).toThrow(TypeError);
      const disguised = Object.defineProperty(new Uint8Array(64), Symbol.toStringTag, { value: "Float32Array" });
      expect(() => sum(disguised)).toThrow(TypeError);
      expect(sum(runInNewContext("Float32Array.of(1, 2)"))).toBe(3);
      expect(sum(Float32Array.of(9, 1, 2, 3, 9).subarray(1, 4))).toBe(6);
    });

    test("a detached buffer is refused, and a resized one has its present length", () => {
      const sum = warm("sum", new Float32Array(1));
      const moved = ramp(Float32Array, 100);
      structuredClone(moved.buffer, { transfer: [moved.buffer] });
      expect(() => sum(moved)).toThrow(/`a` is detached/);

      const buffer = new ArrayBuffer(1 << 16, { maxByteLength: 1 << 17 });
      const [tracking, fixed, late] = [[], [0, 1 << 14], [1 << 15]].map((span) => new Float32Array(buffer, ...span));
      tracking.fill(1);
      expect([sum(tracking), sum(fixed), sum(late)]).toEqual([1 << 14, 1 << 14, 1 << 13]);
      buffer.resize(12);
      expect(sum(tracking)).toBe(3);
      for (const view of [fixed, late]) expect(() => sum(view)).toThrow(/has shrunk/);
      buffer.resize(1 << 17);
      expect(sum(tracking.fill(1))).toBe(1 << 15);
    });

    test("shared memory is used in place, also after it grows", () => {
      const buffer = new SharedArrayBuffer(8, { maxByteLength: 4096 });
      const shared = new Int32Array(buffer);
      const double = warm("double", shared, shared);
      buffer.grow(400);
      double(shared.fill(3), shared);
      expect([...shared]).toEqual(Array(100).fill(6));
    });

    test("arrays of different types may overlap", () => {
      const floats = new Float32Array(1);
      expect(built.compiled.pun.on(target)(floats, new Int32Array(floats.buffer))).toBe(0x3f80_0000);
    });
  });

  test("workers load it too, and one that changes an index cannot lead a kernel outside its array", async () => {
    const links = new Int32Array(new SharedArrayBuffer(8));
    const code = `import { parentPort, workerData as links } from "node:worker_threads";
      import { sum } from "./out/kernels.js";
      parentPort.postMessage([sum.target, sum(Float32Array.of(1, 2))]);
      for (;;) for (const index of [0x7000_0000, 0]) Atomics.store(links, 0, index);`;
    built.project.write("worker.js", code);
    const worker = new Worker(built.project.path("worker.js"), { workerData: links });
    try {
      expect(await new Promise((resolve, reject) => worker.on("message", resolve).on("error", reject))).toEqual([
        BEST,
        3,
      ]);
      for (let refused = 0; refused < 200; ) {
        try {
          expect(built.compiled.follow(links, Int32Array.of(1), 1000)).toBe(1000);
        } catch (thrown) {
          expect(thrown).toBeInstanceOf(RangeError);
          refused++;
        }
      }
    } finally {
      await worker.terminate();
    }
    expect(built.compiled.sum(Float32Array.of(1, 2))).toBe(3);
  });

  const editModule = (path, from, to) => built.project.write(path, built.project.read(path).replace(from, to));
  const overwriteCode = (path) =>
    built.project.write(path, readFileSync(built.project.path(path)).fill(0xcc, 4096, 9000));
  test.each([
    ["is missing", (folder) => rmSync(built.project.path(folder, "kernels.node"))],
    ["is cut short", (folder) => truncateSync(built.project.path(folder, "kernels.node"), 5000)],
    ...(process.platform === "linux" ? [["is damaged", (folder) => overwriteCode(`${folder}/kernels.node`)]] : []),
    ["cannot be loaded", (folder) => built.project.write(`${folder}/kernels.node`, "text".repeat(1e5))],
    ["belongs to another build", (folder) => editModule(`${folder}/kernels.js`, '"fingerprint": "', "$&0")],
    [
      "was built for plan9-mips",
      (folder) => editModule(`${folder}/kernels.js`, /(?<="machine": ").*(?=")/, "plan9-mips"),
    ],
  ])("that %s leaves WebAssembly to run, and says so if its target is forced", async (reason, spoil) => {
    const folder = `copy that ${reason} #1`;
    cpSync(built.project.path("out"), built.project.path(folder), { recursive: true });
    spoil(folder);
    built.project.write(
      "main.js",
      `import { sum } from "./${encodeURIComponent(folder)}/kernels.js";
      console.log(sum(Float32Array.of(1, 2)), sum.target);
      sum.on("${BEST}");`,
    );
    const { stdout, stderr } = built.project.node(["main.js"]);
    expect(stdout).toMatch(/^3 (simd128|relaxed)\n$/);
    expect(stderr).toMatch(new RegExp(`asks for "${BEST}", which cannot run here\\. kernels\\.node .*${reason}`));
  });

  test("is no part of a bundle for the browser", async () => {
    const outfile = built.project.path("bundle.js");
    await bundle({ entryPoints: [built.project.path("out/kernels.js")], bundle: true, format: "esm", outfile });
    expect(readFileSync(outfile, "utf8")).not.toMatch(/dlopen|\.node\b|node:|getBuiltinModule/);
    const { sum } = await built.project.import("bundle.js");
    expect([sum(Float32Array.of(1, 2)), sum.target]).toEqual([3, expect.stringMatching(/simd128|relaxed/)]);
  });
});
