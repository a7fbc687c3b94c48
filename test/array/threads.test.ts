import { buildSync } from "esbuild";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { workspace } from "../support/workspace.js";
import { sizeOf } from "./layouts.js";
import { array, CLASSES, isBig, isFloat, randomArray, randomMask, randomSource, TARGETS } from "./support.js";
import { sharingOf, startThreads } from "./threads.js";

const { alloc, free, setThreads } = array;
/** Each has a little more than the most elements that stay on one thread. */
const SHAPES = [[270_011], [530, 500], [67, 4001], [4100, 65], [3, 90_001], [9, 110, 272]];
const MIXTURES = [
  ["f32", "f32"],
  ["f64", "f64"],
  ["f32", "i16"],
  ["f64", "f32"],
  ["u8", "i8"],
  ["i64", "i32"],
];

/** Random elements, of which there are enough for any view. Those in shared memory come from `alloc`. */
const stocks = new Map();
function stockOf(type, isShared) {
  const key = `${type} ${isShared}`;
  if (!stocks.has(key)) {
    const values = type === "mask" ? randomMask(600_000, 3) : randomArray(type, 600_000, 7);
    stocks.set(key, isShared ? sharedCopy(values) : values);
  }
  return stocks.get(key);
}

function sharedCopy(values) {
  const copy = alloc(values.constructor, values.length);
  copy.set(values);
  return copy;
}

/** Mostly row-major, and else with its axes reversed, gaps between its rows or its elements, or an axis backwards. */
function viewOf(data, shape, next) {
  const [kind, stride] = [next() % 8, []];
  let [size, offset] = [kind === 0 ? 2 : 1, next() % 5];
  for (const axis of kind < 3 && kind > 0 ? [...shape.keys()] : [...shape.keys()].reverse()) {
    stride[axis] = kind === 3 && axis === 0 ? -size : size;
    if (stride[axis] < 0) offset += size * (shape[axis] - 1);
    size *= shape[axis] + (kind === 4 ? 1 : 0);
  }
  return { data, shape, stride, offset };
}

const bytesOf = (result) => {
  const data = result?.data ?? result;
  return ArrayBuffer.isView(data) ? Buffer.from(data.buffer, data.byteOffset, data.byteLength) : data;
};

/** Gives the names of the calls whose bits change with the number of threads, and of those that threads took part in. */
async function compare(calls) {
  setThreads(1);
  const expected = calls.map(([, call]) => bytesOf(call()));
  const [changed, shared] = [[], new Set()];
  for (const count of [2, 3]) {
    await startThreads(count);
    for (const [position, [name, call]] of calls.entries()) {
      if (position % 2 !== count % 2) continue;
      const { result, isShared } = sharingOf(call);
      const [actual, wanted] = [bytesOf(result), expected[position]];
      if (!(Buffer.isBuffer(wanted) ? wanted.equals(actual) : Object.is(actual, wanted))) changed.push(name);
      if (isShared) shared.add(name);
    }
  }
  return { changed, shared: [...shared] };
}

beforeAll(async () => {
  await startThreads(2);
  for (const type of [...Object.keys(CLASSES), "mask"]) stockOf(type, true);
});
afterAll(() => setThreads(1));

describe.each(TARGETS.slice(1).filter((target) => target !== "relaxed" || process.env.THOROUGH))(
  "on %s, threads change no bit",
  (target) => {
    const f = new Proxy({}, { get: (_, name) => array[name].on(target) });

    test("of element-wise functions, with any layout, types and mask", async () => {
      const next = randomSource(1);
      const calls = Array.from({ length: 42 }, (_, round) => {
        const [shape, [type, other]] = [SHAPES[round % 6], MIXTURES[next() % 6]];
        const a = viewOf(stockOf(type, next() % 4 > 0), shape, next);
        const row = viewOf(stockOf(other, next() % 4 > 0), shape.slice(next() % 2), next);
        const column = { ...row, shape: shape.with(-1, 1), stride: undefined };
        const b = [row, row, column, 3][next() % 4];
        const where = next() % 4 === 0 ? viewOf(stockOf("mask", true), shape, next) : undefined;
        const name = isFloat(type) && next() % 2 ? "hypot" : "add";
        const Out = [undefined, Float64Array, Float32Array, Uint8ClampedArray][next() % 4];
        const layout = viewOf(undefined, shape, next);
        const call = () => {
          if (!Out) return f[name](a, b, { where });
          const data = alloc(Out, 2 * sizeOf(shape) + 95_000).fill(7);
          const { data: filled } = f[name](a, b, { where, out: { ...layout, data } });
          const copy = filled.slice();
          free(data);
          return copy;
        };
        return [`${round}: ${name} of ${type} and ${other}, [${shape}]`, call];
      });
      const halves = sharedCopy(f.cast(stockOf("f32", false), "f16"));
      const inPlace = () => {
        const own = sharedCopy(stockOf("f32", false).subarray(3));
        return f.exp(own, { out: own });
      };
      calls.push(
        ["in place", inPlace],
        ["from halves", () => f.cast(halves.subarray(1), Float64Array, { as: "f16" })],
        ["to halves", () => f.cast(stockOf("f64", true), "bf16", { out: alloc(Uint16Array, 600_000) })],
        ["a mask", () => f.lessThan(stockOf("f32", false), 0)],
      );
      const { changed, shared } = await compare(calls);
      expect(changed).toEqual([]);
      expect(shared.length).toBeGreaterThan(35);
    });

    const SECOND = {
      dot: "array",
      squaredDistance: "array",
      cosineDistance: "array",
      hamming: "array",
      jaccard: "array",
      countEqual: "value",
      indexOf: "value",
    };
    const NAMES = [
      "sum",
      "mean",
      "norm",
      "variance",
      "minOf",
      "maxOf",
      "argMin",
      "argMax",
      "any",
      "all",
      ...Object.keys(SECOND),
    ];

    test.each([
      ["whole arrays", false],
      ["axes", true],
    ])("of reductions of %s", async (_, hasAxis) => {
      const next = randomSource(2);
      const calls = Array.from({ length: 4 * NAMES.length }, (_, round) => {
        const [name, shape] = [NAMES[round % NAMES.length], SHAPES[hasAxis ? 1 + (next() % 5) : next() % 6]];
        const [type, other] = MIXTURES[/hamming|jaccard/.test(name) ? 4 + (next() % 2) : next() % 6];
        const a = viewOf(stockOf(type, next() % 5 > 0), shape, next);
        const b = viewOf(stockOf(next() % 2 ? type : other, true), shape.slice(next() % 4 ? 0 : 1), next);
        const second = { array: [b], value: [a.data[250_000]] }[SECOND[name]] ?? [];
        const where = next() % 4 === 0 ? viewOf(stockOf("mask", next() % 2 === 0), shape, next) : undefined;
        const axis = hasAxis ? next() % shape.length : undefined;
        return [`${round}: ${name} of ${type}, [${shape}] along ${axis}`, () => f[name](a, ...second, { where, axis })];
      });
      const { changed, shared } = await compare(calls);
      expect(changed).toEqual([]);
      expect(shared.length).toBeGreaterThan(hasAxis ? 35 : 55);
    });

    test("of typed arrays, rows and matrices", async () => {
      const [a, ordinary, doubles] = [stockOf("f32", true), stockOf("f32", false), stockOf("f64", true)];
      const halves = sharedCopy(f.cast(ordinary, "bf16"));
      const matrix = (data, shape, stride) => ({ data, shape, stride, offset: 9 });
      const calls = Object.entries({
        sum: () => f.sum(a),
        dot: () => f.dot(a, ordinary),
        norm: () => f.norm(halves, { as: "bf16" }),
        longs: () => f.sum(stockOf("u64", true)),
        rows: () => f.dotRows(ordinary.subarray(0, 100), a),
        "rows of halves": () => f.cosineDistanceRows(a.subarray(0, 300), halves, { as: "bf16" }),
        "scattered rows": () => f.squaredDistanceRows(a.subarray(0, 500), matrix(a, [600, 500], [1, 600])),
        matrices: () => f.matMul(matrix(ordinary, [203, 300], [1, 203]), matrix(a, [300, 150])),
        "deep matrices": () => f.matMul(matrix(doubles, [50, 1100]), matrix(a, [1100, 77], [1, 1100])),
        "a stack": () => f.matMul(matrix(a, [500, 20, 30]), matrix(a, [30, 17])),
        "one column": () => f.matMul(matrix(a, [2100, 2000], [100, 1]), matrix(a, [2000])),
      });
      expect(await compare(calls)).toEqual({
        changed: [],
        shared: expect.arrayContaining(calls.map(([name]) => name)),
      });
    });
  },
);

describe.each(TARGETS)("on %s, a long array that is reduced in parts", (target) => {
  const f = new Proxy({}, { get: (_, name) => array[name].on(target) });
  beforeAll(() => startThreads(2));

  test.each(["f32", "u8", "i64"])("of %s gives what a plain loop does", (type) => {
    const numbers = Array.from({ length: 400_000 }, (_, i) =>
      i === 300_000 ? 9 : i === 350_000 ? 0 : 1 + (i % 7) + (i >> 18),
    );
    const a = sharedCopy(CLASSES[type].from(isBig(type) ? numbers.map(BigInt) : numbers));
    const total = (term) => numbers.reduce((sum, x) => sum + term(x), 0);
    const [sum, squares] = [total((x) => x), total((x) => x * x)];
    const results = [
      f.sum(a),
      f.dot(a, a),
      f.minOf(a),
      f.maxOf(a),
      f.argMin(a),
      f.argMax(a),
      f.indexOf(a, 9),
      f.countEqual(a, 9),
      f.all(a),
      f.any(a),
    ];
    expect(results.map(Number)).toEqual([sum, squares, 0, 9, 350_000, 300_000, 300_000, 1, 0, 1]);
    expect(f.norm(a)).toBeCloseTo(Math.sqrt(squares), 9);
    expect(f.variance(a)).toBeCloseTo(squares / a.length - (sum / a.length) ** 2, 9);
    expect(f.cosineDistance(a, 1)).toBeCloseTo(1 - sum / Math.sqrt(squares * a.length), 9);
    free(a);
  });

  test("has the same bits wherever it is stored, and keeps a NaN and a huge norm", () => {
    const [shared, ordinary] = [stockOf("f64", true), stockOf("f64", false)];
    for (const name of ["sum", "norm", "variance"]) expect(f[name](shared), name).toBe(f[name](ordinary));
    const huge = new Float64Array(360_000).fill(2 ** 900);
    expect([f.norm(huge) / 2 ** 900, f.cosineDistance(huge, huge)]).toEqual([expect.closeTo(600, 9), 0]);
    huge[0] = Infinity;
    huge[300_000] = Number.NaN;
    expect([f.norm(huge), f.maxOf(huge), f.argMin(huge)]).toEqual([Number.NaN, Number.NaN, 300_000]);
  });
});

test("`alloc` gives shared memory only while there are workers, and its arrays outlive them", async () => {
  await startThreads(2);
  const shared = alloc(Float32Array, 300_000).fill(2);
  setThreads(1);
  const own = alloc(Float32Array, 300_000).fill(3);
  expect([shared.buffer, own.buffer].map(String)).toEqual(["[object SharedArrayBuffer]", "[object ArrayBuffer]"]);
  expect(array.dot(shared, own)).toBe(1_800_000);
});

test("a worker does some of the tasks, and does not keep the process alive", () => {
  const script = `
    delete process.dlopen;
    const { exp, setThreads } = await import("lanesmith/array");
    const { DONE } = await import("${new URL("../../generated/dist/runtime/array/threads/worker.js", import.meta.url)}");
    const { load } = Atomics;
    let done = false;
    Atomics.load = (signals, place) => { const state = load(signals, place); done ||= place >= 8 && state === DONE; return state; };
    setThreads(2);
    const a = new Float32Array(2 ** 20);
    for (let tries = 0; !done && tries < 3000; tries++) exp(a, { out: a.fill(0) });
    console.log(done, a.every((x) => x === 1));`;
  expect(workspace().node(["--input-type=module", "-e", script])).toMatchObject({ status: 0, stdout: "true true\n" });
});

test("without shared memory, calls run on one thread", () => {
  const script = `
    delete globalThis.SharedArrayBuffer;
    const { alloc, exp, setThreads } = await import("lanesmith/array");
    setThreads(4);
    console.log(exp(alloc(Float32Array, 2 ** 20)).every((x) => x === 1));`;
  expect(workspace().node(["--input-type=module", "-e", script]).stdout).toBe("true\n");
});

test("a bundle that does not call it has no code for threads", () => {
  const textOf = (names) => {
    const project = workspace({ "main.js": `export { ${names} } from "lanesmith/array";` });
    return buildSync({ entryPoints: [project.path("main.js")], bundle: true, format: "esm", write: false })
      .outputFiles[0].text;
  };
  expect(textOf("exp, matMul, dotRows, sum, alloc")).not.toMatch(/Atomics|Worker|inPool|Task|Shift|SharedArena/);
  expect(textOf("setThreads")).toMatch(/Atomics/);
});

test("the count is a whole number from 1", () => {
  expect(() => setThreads(0)).toThrow(new RangeError("setThreads: `count` must be an integer from 1 to 256, not 0."));
  expect(() => setThreads("2")).toThrow(TypeError);
});
