import { beforeAll, test } from "vitest";
import { compile, expectSameAsSource } from "../support/kernels.js";

const BODIES = {
  fill: "return a.fill(p).length;",
  "fill of a part": "a.fill(7, p, q); a.fill(8, q); return 0;",
  copyWithin: "a.copyWithin(p, q); a.copyWithin(q, 1, p); return 0;",
  reverse: "return a.reverse().length;",
  "forEach that changes the array":
    "let sum = 0; a.forEach((x, i, all) => { sum += x * i; all[all.length - 1] = p; }); return sum;",
  reduce: "return a.reduce((sum, x, i) => sum + (x || i), 2 ** 31);",
  "reduce with no initial value": "return a.reduce((x, y) => x - (y || 0.5));",
  "reduce to a boolean": "return +a.reduce((isOdd, x) => isOdd !== x > p, false);",
  "tests that stop early":
    "let calls = 0; const over = (x: number) => (calls++, x > p); return a.findIndex(over) + 8 * +a.some(over) + 16 * +a.every(over) + 32 * calls;",
  "nested methods": "return a.reduce((n, x) => n + +a.some((y) => a.every((z) => !(z > x + y))), 0);",
  "a built-in function as the callback":
    "return +a.every(Number.isFinite) + 2 * +a.some(Boolean) + 4 * [p, q].map(Math.abs)[1];",
  indexOf: "return a.indexOf(p) + 8 * a.indexOf(p, q);",
  includes: "return +a.includes(p) + 2 * +a.includes(p, q);",
  "a method of a table": "return Int8Array.of(2, -1, 0).indexOf(p);",
  byteLength: "return a.byteLength;",
};

let built;
beforeAll(async () => {
  const kernels = Object.values(BODIES).map(
    (body, id) => `export function f${id}(a: Float32Array, p: number, q: number): number { ${body} }`,
  );
  built = await compile(
    `${kernels.join("\n")}
    export function bytes(a: Uint8Array, p: number): number { return a.fill(p, 1).indexOf(p) + 8 * +a.includes(p); }
    export function wide(a: BigUint64Array, p: bigint): bigint {
      return a.fill(p, 2).includes(5n) ? a.reduce((x, y) => x ^ y, 0n) : BigInt(a.indexOf(p));
    }`,
    { targets: "min" },
  );
});

const TARGETS = ["scalar", "simd128"];
const NUMBERS = [0, 2, -1, -2.5, 1.5, 2 ** 32 + 1, Number.NEGATIVE_INFINITY, Number.NaN];

test.each(Object.keys(BODIES).map((name, id) => [name, id]))("%s means what it does in JavaScript", (_, id) => {
  const arrays = [Float32Array.of(), Float32Array.of(2, 1.5, Number.NaN, -0, 2, -1)];
  const calls = arrays.flatMap((a) => NUMBERS.flatMap((p) => NUMBERS.map((q) => [a, p, q])));
  expectSameAsSource(built, `f${id}`, calls, TARGETS);
});

test("the methods take integer arrays", () => {
  const bytes = [3, 256, -1, 1.5, Number.NaN].map((p) => [Uint8Array.of(0, 1, 2), p]);
  expectSameAsSource(built, "bytes", bytes, TARGETS);
  const wide = [5n, 6n].map((p) => [BigUint64Array.of(2n ** 63n, 1n, 2n), p]);
  expectSameAsSource(built, "wide", wide, TARGETS);
});
