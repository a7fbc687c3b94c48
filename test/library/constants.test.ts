import { beforeAll, expect, test } from "vitest";
import { ARRAY_CONSTRUCTORS, holdsBigInt, integerLimits } from "../../generator/model/element-types.js";
import { compile, emittedCode, expectSameAsSource } from "../support/kernels.js";

// What the generated tests cannot reach: the paths that only constant arguments take, and every width of a field.

const TYPES = ["i8", "u16", "i32", "u64", "i64"];

function divisorsOf(type) {
  const { min, max } = integerLimits(type);
  return [0n, 1n, 7n, 64n, max, ...(min < 0n ? [-1n, -10n, min] : [max / 2n + 2n])];
}

const dividing = (type) =>
  `export function divide${type}(out: ${ARRAY_CONSTRUCTORS[type].name}, a: typeof out): void {
  for (let i = 0; i < a.length; i += ${type}.lanes) {
    const v = ${type}.load(a, i);
    ${divisorsOf(type)
      .flatMap((divisor) => ["div", "mod"].map((name) => `v.${name}(${divisor}${holdsBigInt(type) ? "n" : ""})`))
      .map((code, row) => `${type}.store(out, ${row} * a.length + i, ${code});`)
      .join("\n")}
  }
}`.replace("typeof out", ARRAY_CONSTRUCTORS[type].name);

const packing = (
  type,
) => `export function pack${type}(out: ${ARRAY_CONSTRUCTORS[type].name}, bytes: Uint8Array, width: int): void {
  for (let i = 0; i < out.length; i += ${type}.lanes) {
    const v = ${type}.loadPacked(bytes, 5 + i * width, width);
    ${type}.store(out, i, v);
    ${type}.storePacked(bytes, 5 + i * width, width, v.not());
  }
}`;

const ORDER = `export function order(a: Float32Array): number {
  let v = f32.splat(a[0]);
  return v.sub((v = f32.splat(a[1]))).mul(v).extract(0);
}
export function byMethods(a: Float32Array): void { f32.map(a, a, (v) => v.mul(v).add(v)); }
export function byNames(a: Float32Array): void { f32.map(a, a, (v) => f32.add(f32.mul(v, v), v)); }
export function parts(a: Float32Array): number {
  const [[fraction, exponent], [sin, cos]] = [f32.splat(a[0]).frexp(), f32.sinCos(f32.splat(a[1]))];
  return fraction.ldexp(exponent.add(1)).add(sin).sub(cos).extract(0);
}`;

let kernels;
beforeAll(async () => {
  const source = [...TYPES.map(dividing), ...["u8", "u16", "u32"].map(packing), ORDER].join("\n");
  kernels = await compile(source, { emit: true });
});

test.each(TYPES)("%s division by a constant is that by a vector, with no division", (type) => {
  const { min, max } = integerLimits(type);
  const values = [min, max, max / 2n, 0n, 70n, -70n, 63n, (max / 7n) * 7n].flatMap((x) => [x - 1n, x, x + 1n, x + 6n]);
  const Type = ARRAY_CONSTRUCTORS[type];
  const a = Type.from(values, (x) => (holdsBigInt(type) ? x : Number(x)));
  expectSameAsSource(kernels, `divide${type}`, [[new Type(2 * divisorsOf(type).length * a.length), a]]);
  expect(emittedCode(kernels, `divide${type}`)).not.toMatch(/call \$\w+\.(div|mod)/);
});

test.each([
  ["u8", 8],
  ["u16", 16],
  ["u32", 32],
])("%s is packed at every width, up to the last byte", (type, bits) => {
  const calls = Array.from({ length: bits + 2 }, (_, width) => [
    new ARRAY_CONSTRUCTORS[type](48),
    Uint8Array.from({ length: 6 * width + 1 }, (_, i) => 151 * i + 77),
    width,
  ]);
  expectSameAsSource(kernels, `pack${type}`, calls);
});

test("a method reads its receiver before its arguments, and gives the code of the plain call", () => {
  for (const { order } of [kernels.compiled, kernels.uncompiled]) expect(order(Float32Array.of(5, 2))).toBe(6);
  const callsIn = (name) =>
    emittedCode(kernels, name)
      .match(/call \$f32\.\w+/g)
      .sort();
  expect(callsIn("byMethods")).toEqual(callsIn("byNames"));
});

test("a primitive with several results gives a tuple", () => {
  for (const { parts } of [kernels.compiled, kernels.uncompiled]) expect(parts(Float32Array.of(48, 0))).toBe(95);
});
