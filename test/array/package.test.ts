import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { Project, ts } from "ts-morph";
import { expect, test } from "vitest";
import { generate } from "../../generator/index.js";
import { workspace } from "../support/workspace.js";

test("a bundle with only `dot` has no other function, and is at most 16 KB gzipped", () => {
  const project = workspace({ "main.js": 'export { dot } from "lanesmith/array";' });
  const options = { entryPoints: [project.path("main.js")], bundle: true, minify: true, format: "esm", write: false };
  const [{ text }] = buildSync(options).outputFiles;
  expect(text).toContain('"dotLimbs"');
  expect(text).not.toMatch(/eachAdd|cosine|filterBetween|dlopen/);
  expect(gzipSync(text).length).toBeLessThanOrEqual(16_000);
});

test("nothing is compiled before a call, and without WebAssembly the functions still work", () => {
  const script = `
    let modules = 0;
    WebAssembly.Module = new Proxy(WebAssembly.Module, { construct: (Module, args) => (modules++, new Module(...args)) });
    if (process.argv[1] === "absent") delete globalThis.WebAssembly;
    delete process.getBuiltinModule; // No addon is loaded, even where one is installed.
    const { alloc, exp, sum } = await import("lanesmith/array");
    const before = modules;
    const a = alloc(Float32Array, 50_000);
    console.log(before, sum(exp(a), { where: new Uint8Array(50_000).fill(1, 10) }), modules < 9, sum.target === "scalar");`;
  const run = (mode) => workspace().node(["--input-type=module", "-e", script, mode]).stdout.trim();
  expect([run("present"), run("absent")]).toEqual(["0 49990 true false", "0 49990 true true"]);
});

const CUSTOM = `family: custom
primitives:
  - name: lerp
    summary: Goes the fraction \`t\` of the way from \`a\` to \`b\`.
    types: floats
    params: { a: register, b: register, t: register }
    returns: register
    portable: return V.add(V.mul(V.sub(b, a), t), a);
  - name: scale
    summary: Multiplies by an element, and may negate.
    types: floats
    params: { v: register, by: element, negates: { role: boolean, default: false } }
    returns: register
    portable: "return V.mul(negates ? V.neg(v) : v, by);"
  - name: hasSignBit
    summary: Whether the top bit is set.
    types: floats
    params: { v: register }
    returns: mask
    portable: return V.Signed.castMask(V.Signed.lessThan(V.reinterpret(v, V.Signed), V.Signed.zero()), V);
  - name: raise
    summary: Adds a step.
    priority: 1
    types: floats
    params: { v: register, step: register }
    returns: register
    portable: return V.add(v, step);
  - name: raise
    functor: raiseByInt
    summary: The same with one step, for fewer types.
    types: [f64]
    params: { v: register, step: int }
    returns: register
    portable: return V.add(v, V.fromInt(step));
  - name: mark
    summary: An element in the selected lanes, and 0 in the others.
    types: floats
    params: { mask: mask, x: element }
    returns: register
    reference: "mask ? x : 0"
    portable: return V.zeroUnless(mask, V.splat(x));
  - name: isPositiveInt
    summary: Has no operand that says which type is meant.
    types: floats
    params: { v: { role: register, of: Signed } }
    returns: mask
    portable: return V.Signed.castMask(V.Signed.greaterThan(v, V.Signed.zero()), V);
  - name: centred
    summary: Takes the sum of the lanes from each.
    types: floats
    params: { v: register }
    returns: register
    portable: return V.sub(v, V.reduceAdd(v));
`;

test("a custom primitive gets a function if its portable body is lane-wise", async () => {
  const project = workspace({ "defs/custom.yaml": CUSTOM });
  const options = { dirs: [project.path("defs")], targets: "min", types: "f32", primitives: "custom" };
  expect((await generate({ ...options, out: project.path("out") })).diagnostics).toEqual([]);
  const custom = await project.import("out/dist/array.js");
  expect(Object.keys(custom)).not.toContain("centred");
  expect(Object.keys(custom)).not.toContain("isPositiveInt");
  expect(custom.raise(Float32Array.of(1), 2)).toEqual(Float32Array.of(3));
  expect(custom.mark(Uint8Array.of(1, 0), 0.5, { out: new Float32Array(2) })).toEqual(Float32Array.of(0.5, 0));
  expect(() => custom.mark(Uint8Array.of(1), 2)).toThrow("nothing says what the element type is. Give `out`.");
  for (const target of ["scalar", "simd128"]) {
    const [lerp, scale, hasSignBit] = [custom.lerp, custom.scale, custom.hasSignBit].map((f) => f.on(target));
    const a = Float32Array.from({ length: 99 }, (_, i) => i - 9);
    expect(lerp(a, 1, 0.5)).toEqual(a.map((x) => (x + 1) / 2));
    expect([scale(a, 2), scale(a, 2, true)]).toEqual([a.map((x) => 2 * x), a.map((x) => -2 * x)]);
    expect(hasSignBit(a.with(20, -0), { where: new Uint8Array(99).fill(1, 8) })).toEqual(
      new Uint8Array(99).with(8, 1).with(20, 1),
    );
    expect(() => scale(a, a)).toThrow("scale: `by` must be a number, not a Float32Array.");
  }
});

test("a package of 64-bit integers alone has their sums, and says which conversions it lacks", async () => {
  const project = workspace();
  expect((await generate({ targets: "scalar", types: "i64", out: project.path("out") })).diagnostics).toEqual([]);
  const { cast, cosineDistanceRows, dot, dotRows, mean, sum } = await project.import("out/dist/array.js");
  const a = BigInt64Array.of(1n, 2n, 3n);
  expect([sum(a), mean(a), dot(a, a), dotRows(a, a)[0], cosineDistanceRows(a, a)[0]]).toEqual([6n, 2, 14n, 14, 0]);
  expect(sum.target).toBe("scalar");
  expect(() => cast(a, Float32Array)).toThrow("no conversion of `a` from BigInt64Array to Float32Array.");
});

const TYPED = `
import { add, argMin, cast, countEqual, dot, dotRows, exp, filter, hamming, lessThan, matMul, mean, any, argSort, topK, variance, prefixSum, forEachBlock, override, select, shiftLeft, sum, type View } from "lanesmith/array";
type Same<A, B> = [A] extends [B] ? ([B] extends [A] ? (0 extends 1 & A ? never : true) : never) : never;
declare function is<Expected>(): <Actual>(value: Actual, proof: Same<Actual, Expected>) => void;
declare const shared: Float32Array<SharedArrayBuffer>, view: View<Float32Array>, longs: BigInt64Array, mask: Uint8Array;
declare class Bytes extends Uint8Array { extra: string }
declare const bytes: Bytes;
const floats = new Float32Array(4);
class Unit { [override](): Unit | undefined { return this; } }

is<Float32Array<ArrayBuffer>>()(add(floats, floats), true);
is<Float32Array<ArrayBuffer>>()(add(1, shared), true);
is<Float32Array<ArrayBuffer>>()(add(floats, shared, { where: mask }), true);
is<Uint8Array<ArrayBuffer>>()(add(bytes, mask), true);
is<Float32Array<SharedArrayBuffer>>()(add(floats, 1, { out: shared }), true);
is<Float32Array<ArrayBuffer>>()(add(view, floats).data, true);
is<View<Float32Array>>()(exp(floats, { out: view }), true);
is<BigInt64Array<ArrayBuffer>>()(shiftLeft(add(longs, 1n), 3), true);
is<Uint8Array<ArrayBuffer>>()(lessThan(floats, 0), true);
is<Float32Array<ArrayBuffer>>()(select(mask, 0, floats), true);
is<Float64Array<ArrayBuffer>>()(cast(floats, Float64Array), true);
is<Int8Array<ArrayBuffer>>()(cast(view, Int8Array).data, true);
is<number>()(dot(floats, shared, { where: mask }) + sum(view) + argMin(longs) + countEqual(bytes, 1) + hamming(bytes, mask), true);
is<bigint>()(sum(longs), true);
is<Float32Array<ArrayBuffer>>()(filter(shared, mask), true);
is<number>()(dotRows(floats, view)[0], true);
is<Unit>()(add(floats, new Unit()), true);
is<string>()(add.on("scalar").target, true);
is<number>()(sum.on("scalar")(floats), true);
is<Float64Array<ArrayBuffer>>()(add(floats, new Float64Array(4)), true);
is<Int16Array<ArrayBuffer>>()(add(mask, new Int8Array(4)), true);
is<Uint8ClampedArray<ArrayBuffer>>()(add(new Uint8ClampedArray(4), floats, { out: new Uint8ClampedArray(4) }), true);
is<number>()(dot(floats, longs) + dot(floats, 2) + variance(mask, { ddof: 1 }), true);
is<bigint>()(dot(mask, longs), true);
is<boolean>()(any(mask), true);
is<Float32Array<ArrayBuffer>>()(sum(view, { axis: -1 }).data, true);
is<Float64Array<ArrayBuffer>>()(mean(longs, { keepDims: true }).data, true);
is<Int32Array<ArrayBuffer>>()(argMin(view, { axis: [0, 1] }).data, true);
is<Float32Array<SharedArrayBuffer>>()(sum(view, { axis: 0, out: shared }), true);
is<Float32Array<ArrayBuffer>>()(prefixSum(view, { axis: 0 }).data, true);
is<Float32Array<ArrayBuffer>>()(matMul(view, floats).data, true);
is<Int32Array<ArrayBuffer>>()(argSort(floats), true);
is<BigInt64Array<ArrayBuffer>>()(topK(longs, 3).values, true);
is<number>()(dot(floats, cast(floats, "f16"), { as: "f16" }), true);
is<Float32Array<ArrayBuffer>>()(cast(cast(floats, "bf16"), Float32Array, { as: "bf16" }), true);
forEachBlock([mask, view, 1], [floats], ([x], [y]) => is<Float32Array>()(x ?? y, true));
// @ts-expect-error: floats are not stored in integers
add(floats, floats, { out: mask });
// @ts-expect-error: a bigint for floats
add(floats, 1n);
// @ts-expect-error: math is for floats
exp(mask);
// @ts-expect-error: not a typed array
sum([1, 2]);
`;

test("the types follow the element types and the options", () => {
  const project = workspace({ "main.ts": TYPED });
  const compilerOptions = {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
    lib: ["lib.es2022.d.ts"],
    types: [],
  };
  const program = new Project({ compilerOptions });
  program.addSourceFileAtPath(project.path("main.ts"));
  const faults = program.getPreEmitDiagnostics().map((fault) => {
    const text = ts.flattenDiagnosticMessageText(fault.compilerObject.messageText, "\n");
    return `${fault.getSourceFile()?.getBaseName()}:${fault.getLineNumber()} ${text}`;
  });
  expect(faults).toEqual([]);
});
