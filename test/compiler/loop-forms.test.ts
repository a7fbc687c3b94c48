import { beforeAll, test } from "vitest";
import { compile, expectSameAsSource } from "../support/kernels.js";

const LENGTHS = Array.from({ length: 201 }, (_, length) => length);
const filled = (Type, length, seed) => Type.from({ length }, (_, i) => ((i * 37 + seed * 11) % 23) - 7);

let kernels;
beforeAll(async () => {
  kernels = await compile(`
    export function map1(out: Uint8Array, a: Uint8Array): void { u8.map(out, a, (x) => u8.add(x, 3)); }
    export function map4(out: Float64Array, a: Float64Array, b: Float64Array, c: Float64Array, d: Float64Array): void {
      f64.map(out, a, b, c, d, (x, y, z, w) => f64.sub(f64.mulAdd(x, y, z), w));
    }
    export function fold3(a: Int16Array, b: Int16Array, c: Int16Array): number {
      return i16.reduceAdd(i16.fold(a, b, c, i16.zero(), (s, x, y, z) => i16.add(i16.mulAdd(x, y, s), i16.add(z, 1)), i16.add));
    }
    function product<T extends Float>(V: Simd<T>, a: ArrayOf<T>) {
      return V.reduceMul(V.fold(a, V.fromInt(1), (p, x) => V.mul(p, V.select(V.lessThan(x, V.zero()), V.fromInt(-1), V.fromInt(1))), V.mul));
    }
    export function signs(a: Float32Array, b: Float64Array): number { return product(f32, a) * 2 + product(f64, b); }`);
});

const callsOf = (...types) => LENGTHS.map((length) => types.map((Type, seed) => filled(Type, length, seed)));

test("map gives the source's results at every length", () => {
  expectSameAsSource(kernels, "map1", callsOf(Uint8Array, Uint8Array));
  expectSameAsSource(kernels, "map4", callsOf(...Array(5).fill(Float64Array)));
});

test("fold gives the source's results at every length, and the tail's empty lanes add nothing", () => {
  expectSameAsSource(kernels, "fold3", callsOf(Int16Array, Int16Array, Int16Array));
  expectSameAsSource(kernels, "signs", callsOf(Float32Array, Float64Array));
});
