import type { TypedArray } from "lanesmith/array";
import type { Contest } from "./harness.js";

export interface Workload {
  readonly title: string;
  contestAt(length: number): Contest;
}

const array: object = await import("lanesmith/array");

const CLASSES = { u8: Uint8Array, i16: Int16Array, i32: Int32Array, f32: Float32Array, f64: Float64Array };
type Type = keyof typeof CLASSES;

/** A call, the types to time it on, and the statements that a careful person would write in its place. */
type Case = readonly [call: string, types: readonly Type[], plain: string];

const ALL: readonly Type[] = ["u8", "i32", "f32", "f64"];
const FLOATS: readonly Type[] = ["f32", "f64"];
const INTS: readonly Type[] = ["u8", "i32"];

const loop = (body: string): string => `for (let i = 0; i < a.length; i++) { ${body} }`;
const fold = (start: string, body: string, result = "s"): string => `let ${start}; ${loop(body)} return ${result};`;
const map = (call: string, types: readonly Type[], element: string): Case => [
  call.replace(/\)$/, ", { out })"),
  types,
  `${loop(`out[i] = ${element};`)} return out;`,
];
const test = (call: string, types: readonly Type[], condition: string): Case => [
  call.replace(/\)$/, ", { out: flags })"),
  types,
  `${loop(`flags[i] = ${condition} ? 1 : 0;`)} return flags;`,
];
const POPCOUNT =
  "x -= (x >> 1) & 0x55555555; x = (x & 0x33333333) + ((x >> 2) & 0x33333333); x = Math.imul((x + (x >> 4)) & 0xf0f0f0f, 0x1010101) >> 24;";

const CASES: readonly Case[] = [
  map("add(a, b)", ALL, "a[i] + b[i]"),
  map("mul(a, 2)", ALL, "a[i] * 2"),
  map("div(a, b)", ALL, "a[i] / b[i]"),
  map("mod(a, b)", ALL, "a[i] % b[i]"),
  map("neg(a)", ALL, "-a[i]"),
  map("abs(a)", FLOATS, "Math.abs(a[i])"),
  map("min(a, b)", ALL, "Math.min(a[i], b[i])"),
  map("clamp(a, 20, 70)", ALL, "Math.min(Math.max(a[i], 20), 70)"),
  map("mulAdd(a, b, a)", FLOATS, "a[i] * b[i] + a[i]"),
  map("addSat(a, b)", ["u8", "i16"], "Math.min(a[i] + b[i], 255)"),
  map("select(mask, a, b)", ALL, "mask[i] ? a[i] : b[i]"),
  map("xor(a, b)", INTS, "a[i] ^ b[i]"),
  map("shiftRight(a, 3)", INTS, "a[i] >> 3"),
  map("shiftLeft(a, small)", INTS, "a[i] << small[i]"),
  map("leadingZeros(a)", ["i32"], "Math.clz32(a[i])"),
  map("pow(a, 2)", FLOATS, "a[i] ** 2"),
  map("pow(a, small)", FLOATS, "a[i] ** small[i]"),
  ...["sqrt", "floor", "exp", "log", "sin", "tanh"].map((name) => map(`${name}(b)`, FLOATS, `Math.${name}(b[i])`)),
  test("lessThan(a, b)", ALL, "a[i] < b[i]"),
  test("isNaN(a)", FLOATS, "a[i] !== a[i]"),
  ["cast(a, Float64Array, { out: doubles })", ALL, `${loop("doubles[i] = a[i];")} return doubles;`],
  ["cast(a, Uint8Array, { out: flags })", FLOATS, `${loop("flags[i] = a[i];")} return flags;`],
  ["add(a, b, { out, where: mask })", ALL, `${loop("if (mask[i]) out[i] = a[i] + b[i];")} return out;`],
  ["sum(a)", ALL, fold("s = 0", "s += a[i];")],
  ["sum(a, { where: mask })", ALL, fold("s = 0", "if (mask[i]) s += a[i];")],
  ["mean(a)", FLOATS, fold("s = 0", "s += a[i];", "s / a.length")],
  ["maxOf(a)", ALL, fold("s = a[0]", "if (a[i] > s) s = a[i];")],
  ["argMin(a)", ALL, fold("s = 0, least = a[0]", "if (a[i] < least) { least = a[i]; s = i; }")],
  ["dot(a, b)", [...ALL, "i16"], fold("s = 0", "s += a[i] * b[i];")],
  ["squaredDistance(a, b)", ALL, fold("s = 0", "const gap = a[i] - b[i]; s += gap * gap;")],
  [
    "cosineDistance(a, b)",
    ALL,
    fold(
      "s = 0, p = 0, q = 0",
      "const x = a[i], y = b[i]; s += x * y; p += x * x; q += y * y;",
      "1 - s / Math.sqrt(p * q)",
    ),
  ],
  ["hamming(a, b)", INTS, fold("s = 0", `let x = a[i] ^ b[i]; ${POPCOUNT} s += x;`)],
  ["countEqual(a, 7)", ALL, fold("s = 0", "if (a[i] === 7) s++;")],
  ["indexOf(a, 111)", ALL, fold("s = -1", "if (a[i] === 111) return i;")],
  ["filter(a, mask, { out })", ALL, fold("s = 0", "if (mask[i]) out[s++] = a[i];", "out.subarray(0, s)")],
  [
    "filterBetween(a, 20, 70, { out })",
    ALL,
    fold("s = 0", "const x = a[i]; if (x >= 20 && x <= 70) out[s++] = x;", "out.subarray(0, s)"),
  ],
  ["prefixSum(a, { out })", ALL, fold("s = 0", "out[i] = s += a[i];", "out")],
  [
    "packBits(mask, { out: bits })",
    ["u8"],
    `bits.fill(0); ${loop("bits[i >> 3] |= mask[i] << (i & 7);")} return bits;`,
  ],
  ["unpackBits(bits, a.length, { out })", ["u8"], `${loop("out[i] = (bits[i >> 3] >> (i & 7)) & 1;")} return out;`],
  [
    "dotRows(query, a, { out: scores })",
    ALL,
    `for (let row = 0; row < scores.length; row++) {
      let s = 0;
      for (let i = 0; i < query.length; i++) s += query[i] * a[row * query.length + i];
      scores[row] = s;
    }
    return scores;`,
  ],
];

const ROW_LENGTH = 64;

function dataFor(type: Type, length: number): Record<string, TypedArray> {
  const Class: new (length: number) => Exclude<TypedArray, BigInt64Array | BigUint64Array> = CLASSES[type];
  let state = 1;
  const below = (limit: number): number => {
    state = (state * 48_271) % 2_147_483_647;
    return state % limit;
  };
  const fraction = (): number => (type.startsWith("f") ? below(8) / 8 : 0);
  return {
    a: new Class(length).map(() => below(97) + fraction()),
    b: new Class(length).map(() => 1 + below(80) + fraction()),
    small: new Class(length).map(() => below(7) + fraction()),
    query: new Class(ROW_LENGTH).map(() => below(97)),
    mask: new Uint8Array(length).map(() => below(2)),
    bits: new Uint8Array(length / 8).map(() => below(256)),
    out: new Class(length),
    flags: new Uint8Array(length),
    doubles: new Float64Array(length),
    scores: new Float64Array(length / ROW_LENGTH),
  };
}

let functionCount = 0;

/** Each loop is compiled from its own text, so that the engine specializes it for one class of array. */
function compiled(body: string, values: Record<string, unknown>): () => unknown {
  const run = new Function(...Object.keys(values), `/* ${functionCount++} */ ${body}`);
  const args = Object.values(values);
  // Arguments, not constants: a loop over constant arrays is faster than any that a program would have.
  const names = args.map((_, position) => `args[${position}]`);
  return new Function("run", "args", `/* ${functionCount++} */ return () => run(${names});`)(run, args);
}

function digest(result: unknown): number {
  const values = typeof result === "number" ? [result] : Object.values(result ?? {});
  return values.reduce((sum, x) => sum + Math.abs(x), 0);
}

export function workloads(): Workload[] {
  return CASES.flatMap(([call, types, plain]) => {
    const name = call.slice(0, call.indexOf("("));
    return types.map((type) => {
      const title = `${call.replace(/, \{ out(: \w+)? \}|out, /, "")} ${type}`;
      const contestAt = (length: number): Contest => ({
        title,
        tolerance: 1e-4,
        contenders: [
          { name: "plain", run: compiled(plain, dataFor(type, length)), digest },
          {
            name: "lanesmith",
            run: compiled(`return ${call};`, { ...dataFor(type, length), [name]: Reflect.get(array, name) }),
            digest,
          },
        ],
      });
      return { title, contestAt };
    });
  });
}
