import { describe, expect, test } from "vitest";
import { ARRAY_CONSTRUCTORS, bitsOf, holdsBigInt, isFloat } from "../../generator/model/element-types.js";
import { compile, expectSameAsSource, TARGETS, tryBuild } from "../support/kernels.js";
import { IS_THOROUGH, NATIVE_TARGETS } from "../support/native.js";

// Less than a register, one, and several.
const SHAPES = [
  ["u8", 4],
  ["f32", 8],
  ...(IS_THOROUGH
    ? [
        ["f32", 4],
        ["i16", 64],
        ["u32", 1],
        ["i64", 2],
        ["f64", 16],
      ]
    : []),
];
const WHERE = IS_THOROUGH ? ["scalar", "simd128", ...NATIVE_TARGETS] : ["scalar", "simd128"];

function expressionsOf(type, lanes) {
  const wide = bitsOf(type) < 64 && lanes > 1;
  return [
    ...["x.mul(y).add(x)", "V.select(m, x, V.iota())", "V.load(m, a, 1)", "V.set(a[1], a[2], a[3])", "x.reverse()"],
    ...["V.splat(x.reduceAdd())", "x.interleaveHigh(y)", "x.oddLanes(y)", "x.shiftIn(y, 1)", "x.slideUp(1)"],
    ...["m.count()", "m.first()", "m.last()", "Number(m.all())", "Number(m.any())"].map((n) => `V.fromInt(${n})`),
    "x.permute(y, V.Unsigned.iota().add(V.Unsigned.fromInt(V.lanes - 1)))",
    "x.reinterpret(u8).reverse().reinterpret(V).reinterpret(u8).reverse().reinterpret(V)",
    "V.shuffle(x, y, V.laneIndexes.map((lane) => (5 * lane + 1) % (2 * V.lanes)))",
    ...(isFloat(type) ? [] : ["x.reinterpret(u8).reverse().reinterpret(V)", "x.div(V.fromInt(7).extract(0))"]),
    ...(wide ? [`${type}.withLanes(${lanes}).Wide.narrow(x.widenHigh(), y.widenLow())`] : []),
    ...(lanes > 1 ? ["V.join(V.split(x)[1], V.split(y)[0])", "x.addSub(y)"] : []),
    ...(lanes <= 16
      ? [
          "V.transpose(V.laneIndexes.map((row) => V.load(a, row)))[V.lanes - 1]",
          "m.compress(x)",
          "x.prefixSum()",
          "x.sort()",
        ]
      : []),
  ];
}

describe.each(SHAPES)("%s.withLanes(%i)", (type, lanes) => {
  test("has one result on every target", { timeout: 300_000 }, async () => {
    const [Type, expressions] = [ARRAY_CONSTRUCTORS[type], expressionsOf(type, lanes)];
    // At 1,024 bits, all of them together would pass the limit on a kernel's size.
    const parts = lanes * bitsOf(type) > 512 ? 6 : 1;
    const kernelFor = (part) => `export function run${part}(out: ${Type.name}, a: ${Type.name}, rounds: int): int {
        let x = V.load(a, 0);
        const y = V.load(a, V.lanes);
        for (let round = 0; round < rounds; round++) x = round === 1 ? x.add(y) : x.neg();
        const m = x.lessThan(y);
        ${expressions.flatMap((code, row) => (row % parts === part ? `V.store(out, ${row} * V.lanes, ${code});` : [])).join("\n")}
        return V.lanes;
      }`;
    const all = Array.from({ length: parts }, (_, part) => part);
    const kernels = await compile(`const V = ${type}.withLanes(${lanes}); ${all.map(kernelFor).join("\n")}`, {
      targets: WHERE,
    });
    expect(kernels.report.flatMap(({ skipped }) => skipped)).toEqual([]);
    const a = Type.from({ length: 2 * lanes + 4 }, (_, i) =>
      (holdsBigInt(type) ? BigInt : Number)(((i * 37) % 101) - 40),
    );
    const out = new Type(expressions.length * lanes + 3);
    expect(kernels.uncompiled.run0(out.slice(), a, 0)).toBe(lanes);
    for (const part of all)
      expectSameAsSource(
        kernels,
        `run${part}`,
        [
          [out, a, 0],
          [out, a, 3],
          [out.subarray(4), a, 0],
        ],
        WHERE,
      );
  });
});

test("shuffles, halves and a transpose take the lanes that they name", async () => {
  const { compiled, uncompiled } = await compile(`export function run(a: Int16Array): void {
    const [Four, Two] = [i16.withLanes(4), i16.withLanes(2)];
    const rows = Four.transpose([Four.load(a, 0), Four.load(a, 4), Four.load(a, 8), Four.load(a, 12)]);
    const [low, high] = Four.split(rows[1]);
    Four.store(a, 0, Four.shuffle(rows[0], rows[3], [7, 0, 4, 2]));
    Four.store(a, 4, Four.join(high, Two.neg(low)));
    Two.map(a, a, (v) => v.add(100));
  }`);
  for (const run of [uncompiled.run, ...TARGETS.map((target) => compiled.run.on(target))]) {
    const a = Int16Array.from({ length: 17 }, (_, i) => i);
    run(a);
    expect([...a.subarray(0, 8), a[16]]).toEqual([115, 100, 103, 108, 109, 113, 99, 95, 116]);
  }
});

test("a wrong size, a mixture of sizes, and an index out of range are refused", async () => {
  const cases = [
    ["f32.withLanes(3);", "a power of two from 1 to 32, not 3"],
    ["f32.withLanes(n);", "known at compile time"],
    ["F.add(F.zero(), f32.zero());", "This vector has the target's width"],
    ["F.shuffle(F.zero(), F.zero(), [0, 1, 2, 8]);", "a constant from 0 to 7"],
    ["f32.neg(F.zero());", "This vector has a fixed size"],
    ["F.apply(new Float32Array(4), new Float32Array(4), (x) => x);", "has no `apply`"],
    ["F.zero().extract(4);", "must be from 0 to 3, not 4"],
  ];
  const kernels = cases.map(([code], k) => `export function f${k}(n: int): void { ${code} }`);
  const { diagnostics } = await tryBuild(["const F = f32.withLanes(4);", ...kernels].join("\n"));
  expect(diagnostics).toMatchObject(cases.map(([, words]) => ({ message: expect.stringContaining(words) })));
});
