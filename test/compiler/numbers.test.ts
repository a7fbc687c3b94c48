import { beforeAll, expect, test } from "vitest";
import { compile, expectSameAsSource, TARGETS } from "../support/kernels.js";

const NUMBERS = [0, -0, 1, -1, 2.5, -2.5, 7, 33, 2 ** 31, -(2 ** 31), 2 ** 32 + 5, 2 ** 63, -1e30, Infinity, NaN];
const INTS = [0, 1, -1, 2, 7, -7, 33, 46_341, 2 ** 31 - 1, -(2 ** 31)];
const pairs = (values) => values.flatMap((a) => values.map((b) => [a, b]));

const EXPRESSIONS = [
  ...["+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>", ">>>", "<", "<=", "===", "!==", "&&", "||"].map(
    (op) => `a ${op} b`,
  ),
  ...[
    "-a",
    "~a",
    "!a",
    "(a * b) | 0",
    "(a / b) | 0",
    "(a % b) | 0",
    "(a + b) >>> 1",
    "a + 4 <= b",
    "!(a < b)",
    "a ** 2",
  ],
  "a << +(b > -5 ? a : b * 3)",
  "a < +(b > -5 ? a : b * 3)",
  ...[0, 1, -1, 0.5].map((exponent) => `a ** ${exponent}`),
  ...["Math.min(a, b)", "Math.max(a, b, 1)", "Math.imul(a, b)", "Math.atan2(a, b)", "a > b ? a - 1 : -b"],
  ...["abs", "round", "floor", "sign", "fround", "clz32", "sqrt", "exp"].map((name) => `Math.${name}(a)`),
];

let kernels;
beforeAll(async () => {
  const perType = (type) =>
    EXPRESSIONS.map((code, id) => `export const ${type}${id} = (a: ${type}, b: ${type}) => ${code};`);
  kernels = await compile(`${[...perType("number"), ...perType("int")].join("\n")}
    export function total(a: Int32Array): number {
      let sum = 0;
      for (let i = 0; i < a.length; i++) sum += a[i];
      return sum;
    }
    export function doubling(limit: int): number {
      let x = 1;
      while (x < limit) x *= 3;
      return x;
    }
    export function farLoop(limit: number): number {
      let last = 0;
      for (let t = 0; t < limit; t += 1e9) last = t;
      return last;
    }
    export function bigSteps(limit: int): number {
      let t = 0;
      while (t < limit) t += 1e9;
      return t;
    }
    export function grownBound(n: int): number {
      let total = 0;
      for (let i = 0; i < 3 && i < total; i++) n++;
      for (let i = 0; i < 40_000; i++) total += 60_000;
      return total;
    }
    export function awayFromBound(n: int): number {
      let x = n;
      for (let i = 0; i < 5 && x > 0; i++) x += 1000;
      return x;
    }
    export function mixed(s: BigInt64Array, u: BigUint64Array, out: BigInt64Array): number {
      out[0] = s[0] / (u[0] | 1n);
      out[1] = s[0] % (u[0] | 1n);
      out[2] = u[0] / (s[0] | 1n);
      out[3] = u[0] % (s[0] | 1n);
      return +(s[0] < u[0]) + 2 * +(u[0] <= s[0]) + 4 * +(s[0] === u[0]) + 8 * +(s[0] > 0) + 16 * +(u[0] >= -1);
    }
    export const isKey = (u: BigUint64Array, key: bigint) => u[0] === key;
    export const masked = (x: bigint) => (x * 0x9e3779b97f4a7c15n + (1n << 64n)) & ((1n << 64n) - 1n);
    export function offsets(sizes: Int32Array, marks: Uint8Array): number {
      let total = 0;
      for (const size of sizes) {
        if (total < marks.length) marks[total]++;
        total += size;
      }
      return total;
    }
    export function listLength(next: Uint32Array): number {
      let count = 0;
      for (let node = 0; node !== 0xffffffff; node = next[node]) count++;
      return count;
    }
    export function firstNegative(a: Int32Array): number {
      let first = Number.MAX_SAFE_INTEGER;
      for (let i = 0; i < a.length; i++) if (a[i] < 0) first = Math.min(first, i);
      return first < a.length ? a[first] : first;
    }
    export function strikeOut(marks: Uint8Array, prime: int): void {
      for (let j = prime * prime; j < marks.length; j += prime) marks[j] = 1;
    }
    export function clamped(a: Int32Array, row: int, width: int): number {
      let k = row * width;
      if (k < 0) k = 0;
      if (k >= a.length) k = a.length - 1;
      return a[k];
    }
    export function draws(seen: Uint8Array): number {
      let seed = 1;
      for (let i = 0; i < 20; i++) {
        seed = (seed * 1664525 + 1013904223) % 2 ** 32;
        if (seed < seen.length) seen[seed] = 1;
      }
      return seed;
    }
    export const powers = (x: bigint) => x ** 0n + x ** 5n;
    export function halves(n: int): number {
      let x = n;
      x /= 2;
      return x;
    }
    function same<int>(x: int): int { return x; }
    export function hiddenInt(x: number): number { type int = number; const y: int = same(x); return y; }
    export function wraps(n: int): number {
      let x: int = n;
      x += 1;
      return x;
    }
    export function big(a: bigint, b: bigint): bigint {
      return BigInt.asIntN(64, a * b + (a >> b) - (a << 3n) + a / (b | 1n) + (a % (b | 1n)));
    }
    export function unsigned(a: BigUint64Array): bigint {
      let most = 0n;
      for (const x of a) if (x > most) most = x;
      return most;
    }`);
});

test.each(EXPRESSIONS.map((code, id) => [code, id]))("`%s` means what it means in JavaScript", (_, id) => {
  expectSameAsSource(kernels, `number${id}`, pairs(NUMBERS));
  expectSameAsSource(kernels, `int${id}`, pairs(INTS));
});

test("a variable that is not a counter or an index stays exact", () => {
  expectSameAsSource(kernels, "total", [[new Int32Array(5).fill(2 ** 31 - 1)]]);
  expectSameAsSource(kernels, "doubling", [[2 ** 31 - 1]]);
  expectSameAsSource(kernels, "farLoop", [[6e9]]);
  for (const name of ["bigSteps", "grownBound", "awayFromBound"]) expectSameAsSource(kernels, name, [[2 ** 31 - 1]]);
  expectSameAsSource(kernels, "offsets", [[Int32Array.of(1, 2 ** 31 - 1, 2 ** 31 - 1, 2, 5), new Uint8Array(4)]]);
  expectSameAsSource(kernels, "halves", [[7]]);
});

test("an index keeps a value that is meant to pass 32 bits", () => {
  expectSameAsSource(kernels, "draws", [[new Uint8Array(4)]]);
  expectSameAsSource(kernels, "listLength", [[Uint32Array.of(2, 0xffffffff, 1)]]);
  expectSameAsSource(kernels, "firstNegative", [[Int32Array.of(1, -2, -3)], [Int32Array.of(1)]]);
});

test("a product past 32 bits does not bring an index back into range", () => {
  expectSameAsSource(
    kernels,
    "strikeOut",
    [3, 46_349, 65_536].map((prime) => [new Uint8Array(16), prime]),
  );
  expectSameAsSource(
    kernels,
    "clamped",
    pairs([1, 65_536, -65_536]).map((pair) => [Int32Array.of(1, 2, 3), ...pair]),
  );
});

test.each(TARGETS)("a variable declared `int` wraps on %s", (target) => {
  expect(kernels.compiled.wraps.on(target)(2 ** 31 - 1)).toBe(-(2 ** 31));
});

test("a local type that is named `int` is not the library's", () => {
  expectSameAsSource(kernels, "hiddenInt", [[2.5], [2 ** 40]]);
});

test("bigints keep their signs", () => {
  expectSameAsSource(kernels, "big", pairs([0n, 1n, -1n, -3n, 63n, 70n]).concat([[2n ** 62n, 5n]]));
  expectSameAsSource(kernels, "unsigned", [[BigUint64Array.of(5n, 2n ** 64n - 2n, 2n ** 63n)]]);
});

test("signed and unsigned bigints meet by value", () => {
  const calls = pairs([0n, 7n, -7n, -1n, 2n ** 63n, 2n ** 63n - 1n]).map(([s, u]) => [
    BigInt64Array.of(s),
    BigUint64Array.of(u),
    new BigInt64Array(4),
  ]);
  expectSameAsSource(kernels, "mixed", calls);
  expectSameAsSource(kernels, "isKey", [[BigUint64Array.of(2n ** 64n - 1n), 2n ** 64n - 1n]]);
  expectSameAsSource(kernels, "powers", [[0n], [-3n], [1000n]]);
  expectSameAsSource(kernels, "masked", [[1n], [-5n], [2n ** 62n]]);
});
