import { build as bundle } from "esbuild";
import { alloc, override, setThreads } from "lanesmith/array";
import lanesmith from "lanesmith/esbuild";
import { Project, ts } from "ts-morph";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { installedTargets } from "../../generated/dist/runtime/native.js";
import { compile, TARGETS, tryBuild } from "../support/kernels.js";
import { NATIVE_TARGETS } from "../support/native.js";
import { at, positionsOf, randomView } from "./layouts.js";
import { difference, randomArray, randomMask, randomSource, resident, strided } from "./support.js";
import { sharingOf, startThreads } from "./threads.js";

const MAKERS = 'import { elementwise, reduction } from "lanesmith/simd";\n';
const SOURCE = `${MAKERS}
/** A smooth maximum of x and 0. */
export const softplus = elementwise([f32, f64], (x, beta) => Math.log1p(Math.exp(beta * x)) / beta);
export const manhattan = reduction([f32, f64, u8], 0, (sum, x, y) => sum + Math.abs(x - y), (p, q) => p + q);
export const blend = elementwise([f32, f64, i16], (x, y, t) => (t > 0 ? x - y : x + y));
export const five = elementwise([f64], (a, b, c, d, e) => a + b * c - d * e);
export const peak = reduction([f32], -Infinity, (most, x, y, z) => Math.max(most, x + y * z), Math.max);
const scaling = (by: number) => elementwise([f32], (x) => x * by);
export const triple = scaling(3);
export const root = elementwise([f64], Math.sqrt);
export const halvings = elementwise([f32], (x) => {
  if (x < 0) throw new RangeError("it is negative.");
  let count = 0;
  for (let rest = x; rest !== 1; rest /= 2) count++;
  return count;
});
export const positives = reduction([f32, u8], 0, (sum, x) => {
  if (x <= 0) throw new RangeError("it is not positive.");
  return sum + x;
}, (p, q) => p + q);
export const halved = elementwise([i16], (x) => {
  if (x % 2 !== 0) throw new TypeError(\`\${x} is odd.\`);
  return x / 2;
});
export const first = (a: Float32Array): number => a[0];
export const lengthOf = (a: Float32Array): number => a.length;
const PRIMES = Float32Array.of(2, 3, 5);
export const sineOfPrime = (a: Float32Array): number => Math.sin(PRIMES[a[0]]);`;

const LENGTHS = [0, 1, 5, 33, 1000, 40_001];
const C_TARGETS = NATIVE_TARGETS.slice(0, 1);
let built;

beforeAll(async () => {
  built = await compile(SOURCE, { targets: [...TARGETS, ...C_TARGETS] });
});

describe.each([...TARGETS, ...C_TARGETS, "uncompiled"])("on %s", (target) => {
  const on = (name) => (target === "uncompiled" ? built.uncompiled[name] : built.compiled[name].on(target));

  test.each(["f32", "f64", "i16"])("an element-wise function of %s takes any operands", (type) => {
    for (const length of LENGTHS) {
      const [x, y, t] = [1, 2, 3].map((seed) => randomArray(type, length, seed));
      const expected = x.map((_, i) => (t[i] > 0 ? x[i] - y[i] : x[i] + y[i]));
      expect(difference(on("blend")(x, y, t), expected)).toBeUndefined();
      expect(difference(on("blend")(strided(x), resident(y), t).data, expected)).toBeUndefined();
      expect(
        difference(
          on("blend")(2, y, 1),
          y.map((one) => 2 - one),
        ),
      ).toBeUndefined();
      const [where, out] = [randomMask(length, 4), resident(x)];
      expect(on("blend")(out, y, t, { out, where })).toBe(out);
      expect(
        difference(
          out,
          expected.map((one, i) => (where[i] ? one : x[i])),
        ),
      ).toBeUndefined();
    }
  });

  test("views broadcast, and an `out` may overlap", () => {
    const column = { data: Float64Array.of(1, 2), shape: [2, 1] };
    expect(on("five")(column, Float64Array.of(1, 2, 3), 10, 1, 0.5)).toMatchObject({
      data: Float64Array.of(10.5, 20.5, 30.5, 11.5, 21.5, 31.5),
      shape: [2, 3],
    });
    const all = Float32Array.from({ length: 201 }, (_, i) => i);
    on("triple")(all.subarray(0, 200), { out: all.subarray(1) });
    expect(all).toEqual(Float32Array.from({ length: 201 }, (_, i) => Math.max(0, 3 * (i - 1))));
    expect(on("root")(Float64Array.of(9))).toEqual(Float64Array.of(3));
  });

  test("a reduction takes axes, and operands of several types promote", () => {
    const next = randomSource(5);
    for (const [type, other] of [
      ["f32", "f32"],
      ["f64", "i16"],
      ["u8", "u8"],
      ["f32", "i8"],
    ]) {
      const [a, b] = [randomView(type, [70, 19], next, true), randomView(other, [19], next)];
      const gaps = positionsOf([70, 19]).map((place) => Math.abs(at(a, place) - at(b, place)));
      const sums = [new Array(19).fill(0), new Array(70).fill(0)];
      for (const [i, gap] of gaps.entries())
        for (const axis of [0, 1]) sums[axis][axis ? Math.floor(i / 19) : i % 19] += gap;
      const Result = type === "f32" ? Float32Array : Float64Array;
      for (const axis of [0, 1]) expect(on("manhattan")(a, b, { axis }).data).toEqual(Result.from(sums[axis]));
    }
    expect(on("blend")(Int8Array.of(-100), Uint8Array.of(200), 1)).toEqual(Int16Array.of(-300));
  });

  test("a reduction along an axis sees no element that `where` leaves out", () => {
    for (const type of ["f32", "u8"]) {
      const [where, shape] = [randomMask(40 * 37, 8), [40, 37]];
      const data = randomArray(type, 40 * 37, 1).map((_, i) => (where[i] ? 1 + (i % 5) : 0));
      const sums = Array.from({ length: 37 }, (_, column) =>
        data.reduce((sum, x, i) => sum + (i % 37 === column ? x : 0), 0),
      );
      expect([...on("positives")({ data, shape }, { axis: 0, where: { data: where, shape } }).data]).toEqual(sums);
      expect(() => on("positives")({ data, shape }, { axis: 0 })).toThrow("it is not positive.");
    }
  });

  test.skipIf(["scalar", "uncompiled"].includes(target))(
    "threads share large calls, and an error in any part reaches the caller",
    async () => {
      const [noise, where] = [randomArray("f32", 300_000, 1), randomMask(300_000, 2)];
      const table = { data: noise, shape: [500, 600] };
      const reductions = [
        () => on("manhattan")(noise, 1),
        () => on("manhattan")(table, 1, { axis: 0 }).data,
        () => on("peak")(table, table, 2, { axis: 1 }).data,
      ];
      const expected = reductions.map((call) => ({ result: call(), isShared: true }));
      await startThreads(2);
      onTestFinished(() => setThreads(1));
      table.data = resident(noise);
      expect(reductions.map(sharingOf)).toEqual(expected);
      const [x, shorts] = [alloc(Float32Array, 300_000), alloc(Int16Array, 300_000)];
      for (const place of [0, 70_000, 160_000, 299_999]) {
        x.fill(4)[place] = -1.5;
        expect(() => on("positives")(x)).toThrow("it is not positive.");
        shorts.fill(4)[place] = -7;
        expect(() => on("halved")(shorts, { out: shorts })).toThrow(new TypeError("-7 is odd."));
        expect(() => on("halvings")(x, { out: x })).toThrow("it is negative.");
      }
      x.set(noise.map((_, i) => (where[i] ? 4 : -1)));
      const { result, isShared } = sharingOf(() => on("halvings")(x, { out: x, where }));
      expect([
        difference(
          result,
          noise.map((_, i) => (where[i] ? 2 : -1)),
        ),
        isShared,
      ]).toEqual([undefined, true]);
    },
  );

  test("math has the same bits at every length", () => {
    const x = randomArray("f32", 999, 5);
    const all = on("softplus")(x, 2);
    for (const [i, one] of all.entries()) expect(one / (Math.log1p(Math.exp(2 * x[i])) / 2)).toBeCloseTo(1, 5);
    expect(on("softplus")(x.subarray(7, 10), 2)).toEqual(all.subarray(7, 10));
  });

  test("the function sees no element that is past the end, or that `where` leaves out", () => {
    for (const length of LENGTHS.slice(1)) {
      const x = alloc(Float32Array, length).fill(8);
      expect(difference(on("halvings")(x), new Float32Array(length).fill(3))).toBeUndefined();
      const where = randomMask(length, 6);
      const mixed = x.map((one, i) => (where[i] ? one : -(i % 2)));
      expect(
        difference(
          on("halvings")(mixed, { where }),
          x.map((_, i) => (where[i] ? 3 : 0)),
        ),
      ).toBeUndefined();
      expect(() => on("halvings")(x.with(-1, -1))).toThrow(/^(halvings: )?it is negative/);
    }
  });

  test.each(["f32", "f64", "u8"])("a reduction of %s takes any operands", (type) => {
    for (const length of LENGTHS) {
      const [x, y] = [1, 2].map((seed) => randomArray(type, length, seed).map(Math.round));
      const where = randomMask(length, 3);
      const total = (term) => x.reduce((sum, _, i) => sum + term(i), 0);
      expect(on("manhattan")(x, y)).toBe(total((i) => Math.abs(x[i] - y[i])));
      expect(on("manhattan")(strided(x), resident(y))).toBe(total((i) => Math.abs(x[i] - y[i])));
      expect(on("manhattan")(1, y)).toBe(total((i) => Math.abs(1 - y[i])));
      expect(on("manhattan")(x, y, { where })).toBe(total((i) => (where[i] ? Math.abs(x[i] - y[i]) : 0)));
    }
  });

  test("a reduction starts at its identity, and a long sum stays accurate", () => {
    const x = Float32Array.of(-5, -1, -3);
    expect([on("peak")(x, x, 1), on("peak")(x, x, x, { where: new Uint8Array(3) })]).toEqual([-2, -Infinity]);
    expect(on("manhattan")(new Float32Array(2e6).fill(0.1), 0) / 2e5).toBeCloseTo(1, 5);
  });

  test("an operand can override it, and a wrong one is named", () => {
    const own = { [override]: (called, operands) => [called, operands] };
    expect(on("softplus")(1, own)).toEqual([on("softplus"), [1, own]]);
    expect(() => on("softplus")(new Int32Array(2), 1)).toThrow(
      /`[xa]` cannot be Int32Array. It takes Float32Array, Float64Array/,
    );
    expect(() => on("manhattan")(new Float32Array(2), new Float32Array(3))).toThrow(RangeError);
    expect(on("manhattan").target).toBe(target === "uncompiled" ? "reference" : target);
  });
});

test("a kernel works in the memory that workers share, whatever it imports", async () => {
  await startThreads(2);
  onTestFinished(() => setThreads(1));
  const a = alloc(Float32Array, 7).fill(2);
  const results = ["first", "lengthOf", "sineOfPrime"].map((name) => built.compiled[name].on("simd128")(a));
  expect([String(a.buffer), ...results]).toEqual(["[object SharedArrayBuffer]", 2, 7, Math.sin(5)]);
});

const POOLS = `import { once } from "node:events";
import { readdirSync } from "node:fs";
import { isMainThread, parentPort, Worker } from "node:worker_threads";
import { setThreads } from "lanesmith/array";
import { manhattan } from "./out/kernels.js";

const ones = new Float32Array(2 ** 20).fill(1);
const work = () => { if (manhattan(ones, 3) !== 2 ** 21) process.abort(); };
const threads = () => readdirSync("/proc/self/task").length;
// Without WebAssembly, the only new threads are the addon's.
delete globalThis.SharedArrayBuffer;
setThreads(3);
if (isMainThread) {
  const before = threads();
  // The system lists a thread for a moment after it has been joined.
  const left = async () => {
    for (let tries = 0; threads() > before && tries < 500; tries++) await new Promise((resolve) => setTimeout(resolve, 10));
    return threads() - before;
  };
  const counts = [1, 2].map(() => (work(), threads() - before));
  setThreads(1);
  counts.push(await left());
  // The workers are ended in the middle of their calls.
  const workers = [1, 2].map(() => new Worker(new URL(import.meta.url)));
  await Promise.all(workers.map(async (worker) => (await once(worker, "message"), worker.terminate())));
  counts.push(await left());
  setThreads(2);
  work();
  console.log(manhattan.target, counts.join());
} else {
  work();
  parentPort.postMessage("busy");
  for (;;) work();
}`;

test.skipIf(C_TARGETS.length === 0 || process.platform !== "linux")(
  "an addon's pool lasts from call to call, ends with its worker, and does not keep the process alive",
  () => {
    built.project.write("pools.js", POOLS);
    // The number is spread by a kernel of the library, whose addon has a pool too, if it is installed.
    const helpers = installedTargets().length > 0 ? 4 : 2;
    const stdout = `${C_TARGETS[0]} ${helpers},${helpers},0,0\n`;
    expect(built.project.node(["pools.js"])).toMatchObject({ status: 0, stdout });
  },
);

test("the report lists them beside the kernels", () => {
  expect(built.diagnostics).toEqual([]);
  expect(built.report.find(({ name }) => name === "softplus").targets).toEqual([...C_TARGETS, ...TARGETS.toReversed()]);
  expect(built.compiled.softplus.name).toBe("softplus");
  expect(built.project.read("out/kernels.d.ts")).toContain("A smooth maximum");
});

test("a plug-in compiles them, and a bundle has only those that are used", async () => {
  const { project } = built;
  project.write("own.simd.ts", `import { f32, f64, u8, i16 } from "lanesmith/simd";\n${SOURCE}`);
  project.write(
    "main.js",
    'import { triple } from "./own.simd.ts"; console.log(triple(Float32Array.of(2))[0], triple.target);',
  );
  const options = {
    entryPoints: [project.path("main.js")],
    outfile: project.path("bundle.js"),
    bundle: true,
    format: "esm",
  };
  await bundle({ ...options, plugins: [lanesmith({ targets: "min" })] });
  expect(project.node(["bundle.js"]).stdout).toBe("6 simd128\n");
  expect(project.read("bundle.js")).not.toContain("softplus");
});

test.each([
  ["export const f = elementwise([i64 as never], (x) => x);", "It cannot have `i64` or `u64`"],
  ["export const f = elementwise([f32], (x, y = 1) => x + y);", "each as a plain parameter with no default"],
  ["export const f = reduction([f32], 0, (sum) => sum, (p) => p);", "a total and then from 1 to 12 elements"],
  ["export const f = elementwise([f32], (x) => x + Math.random());", "Math.random"],
  [
    "const f = elementwise([f32], (x) => x); export const g = (a: Float32Array): void => { f(a); };",
    "cannot call an array function",
  ],
])("%s is refused at its line", async (line, message) => {
  const { diagnostics } = await tryBuild(MAKERS + line);
  expect(diagnostics).toMatchObject([{ message: expect.stringContaining(message), locations: [{ line: 3 }] }]);
});

const TYPED = `
import type { View } from "lanesmith/array";
type Same<A, B> = [A] extends [B] ? ([B] extends [A] ? (0 extends 1 & A ? never : true) : never) : never;
declare function is<Expected>(): <Actual>(value: Actual, proof: Same<Actual, Expected>) => void;
declare const shared: Float32Array<SharedArrayBuffer>, view: View<Float32Array>, mask: Uint8Array;
const [floats, doubles] = [new Float32Array(4), new Float64Array(4)];
is<Float32Array<ArrayBuffer>>()(softplus(floats, 2), true);
is<Float64Array<ArrayBuffer>>()(softplus(1, doubles), true);
is<Float32Array<ArrayBuffer>>()(softplus(floats, shared, { where: mask }), true);
is<Float32Array<SharedArrayBuffer>>()(softplus(floats, 1, { out: shared }), true);
is<Float32Array<ArrayBuffer>>()(softplus.on("scalar")(view, floats).data, true);
is<number>()(manhattan(floats, view) + manhattan(mask, 1, { where: mask }), true);
is<Float64Array<ArrayBuffer>>()(softplus(floats, doubles), true);
is<Float64Array<ArrayBuffer>>()(softplus(floats, 1, { out: doubles }), true);
is<number>()(manhattan(floats, doubles, { where: mask }), true);
is<Float32Array<ArrayBuffer>>()(manhattan(view, floats, { axis: 0 }).data, true);
// @ts-expect-error: floats are not stored in integers
softplus(floats, 1, { out: mask });
// @ts-expect-error: a type that it lacks
softplus(mask, 1);
// @ts-expect-error: too few operands
softplus(floats);`;

test.each(["./kernels.js", "./out/kernels.js"])("the types from %s follow the operands", (from) => {
  built.project.write("typed.ts", `import { manhattan, softplus } from "${from}";${TYPED}`);
  const compilerOptions = {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
    lib: ["lib.es2022.d.ts"],
    types: [],
  };
  const program = new Project({ compilerOptions });
  program.addSourceFileAtPath(built.project.path("typed.ts"));
  const faults = program.getPreEmitDiagnostics().map((fault) => {
    return `${fault.getLineNumber()} ${ts.flattenDiagnosticMessageText(fault.compilerObject.messageText, "\n")}`;
  });
  expect(faults).toEqual([]);
});
