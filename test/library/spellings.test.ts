import { Project } from "ts-morph";
import { expect, test } from "vitest";
import { compile, IMPORTS, tryBuild } from "../support/kernels.js";
import { workspace } from "../support/workspace.js";

test("a mask and an element combine, and f64 narrows to a named f32", async () => {
  const { compiled, uncompiled } = await compile(`
    export function masked(out: Int32Array, a: Int32Array): void {
      for (let i = 0; i < a.length; i += i32.lanes) {
        const v = i32.load(a, i);
        const large = i32.greaterThan(v, i32.splat(4));
        i32.store(out, i, i32.div(large, i32.add(i32.toIMask(large), v, 10), 2));
      }
    }
    export function narrowed(out: Float32Array, a: Float64Array): void {
      f32.store(out, 0, f64.narrow(f64.load(a, 0), f64.load(a, 2), f32));
      f64.storeNarrow(out, 4, f64.load(a, 0), f32);
    }`);
  for (const { masked, narrowed } of [compiled, uncompiled]) {
    const [ints, floats] = [new Int32Array(4), new Float32Array(6)];
    masked(ints, Int32Array.of(1, 6, 4, 9));
    narrowed(floats, Float64Array.of(0.1, 2, 1e300, -4));
    expect(ints).toEqual(Int32Array.of(1, 8, 4, 9));
    expect(floats).toEqual(Float32Array.of(0.1, 2, Infinity, -4, 0.1, 2));
  }
});

test("an imask that is used as a number is pointed to `toInt`", async () => {
  const { diagnostics } = await tryBuild("export function f(): number { return u8.toIMask(u8.firstN(1)) & 1; }");
  expect(diagnostics[0].message).toContain("`u8.toInt(mask)` gives its bits as a number");
});

const WIDTHS = `${IMPORTS}
  const v = f32.zero();
  const same: Vec<"i32"> = f32.convert(v, i32);
  const wide: Vec<"f64"> = f32.widenLow(v, f64);
  const bits: Vec<"u8"> = f32.reinterpret(v, u8);
  const bytes: Vec<"f32"> = u8.loadWiden(new Uint8Array(4), 0, f32);
  const { convert } = f32;
  const detached: Vec<"u32"> = convert(v, u32);
  // @ts-expect-error
  f32.convert(v, i8);
  // @ts-expect-error
  f32.castMask(f32.firstN(1), f64);
  // @ts-expect-error
  f32.widenLow(v, i32);
  // @ts-expect-error
  i32.narrow(same, same, u8);
  // @ts-expect-error
  u8.loadWiden(new Uint8Array(4), 0, f64);
  function roundTrip<T extends Float>(V: Simd<T>, x: Vec<T>): Vec<T> {
    // @ts-expect-error Neither float has the width of a byte.
    V.convert(x, u8);
    return V.Signed.convert(V.convert(x, V.Signed), V);
  }
  function cast<T extends ElementType, U extends ElementType>(V: Simd<T>, x: Vec<T>, to: Simd<U>): Vec<U> {
    return V.convert(x, to);
  }`;

test("the types of /simd refuse a second type of the wrong width, and let generic code through", () => {
  const compilerOptions = { strict: true, skipLibCheck: true, types: [], lib: ["es2022"], module: "nodenext" };
  const files = workspace({ "usage.ts": WIDTHS, "tsconfig.json": JSON.stringify({ compilerOptions }) });
  const project = new Project({ tsConfigFilePath: files.path("tsconfig.json") });
  expect(project.formatDiagnosticsWithColorAndContext(project.getPreEmitDiagnostics())).toBe("");
});
