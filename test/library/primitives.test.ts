import { describe, test } from "vitest";
import {
  ARRAY_CONSTRUCTORS,
  ELEMENT_TYPES,
  holdsBigInt,
  integerLimits,
  isFloat,
} from "../../generator/model/element-types.js";
import { compile, expectSameAsSource } from "../support/kernels.js";

const LANE_WISE = [
  ...["add", "sub", "mul", "div"].flatMap((name) => [
    `V.${name}(x, y)`,
    `V.${name}(m, x, y)`,
    `V.${name}(k, x, y)`,
    `V.${name}(x, b[3])`,
  ]),
  ...[
    "V.neg(x)",
    "V.abs(x)",
    "V.min(x, y)",
    "V.max(x, y)",
    "V.zeroUnless(m, x)",
    "V.fromInt(-3)",
    "V.load(k, a, i)",
    "V.load(m, a, i)",
  ],
  ...["equal", "notEqual", "lessThan", "lessEqual", "greaterThan", "greaterEqual"].map(
    (name) => `bit(V.${name}(x, y))`,
  ),
  ...["and", "or", "xor"].map((name) => `bit(V.${name}(m, V.equal(x, x)))`),
  ...["bit(V.not(m))", "bit(V.notEqual(k, x, y))", "bit(V.equal(m, x, x))"],
];
const ON_INTEGERS = ["V.shiftRight(x, 67)", "V.shiftRight(x, y)", "V.leadingZeros(x)"];
const ACROSS_LANES = [
  ...["reduceAdd", "reduceMul", "reduceMin", "reduceMax"].map((name) => `V.splat(V.${name}(x))`),
  ...["count", "first", "last", "all", "any", "none"].map((name) => `V.fromInt(Number(V.${name}(m)))`),
  ...[
    "V.splat(V.reduceAdd(m, x))",
    "V.fromInt(V.leadingZeros(k))",
    "bit(V.toMask(V.shiftRight(k, 1)))",
    "bit(V.firstN(i - 3))",
  ],
  ...[
    "V.iota()",
    "V.iota(b[1], b[3])",
    "V.set(b[1], b[2], b[3])",
    "V.fromInt(Number(V.equal(k, V.toIMask(V.firstN(1)))))",
  ],
];

function edgesOf(type) {
  if (isFloat(type)) return [0, -0, 1, -1.5, 1e-40, 3e38, Infinity, NaN];
  const { min, max } = integerLimits(type);
  return [0n, 1n, -1n, 7n, 100n, min, max, max / 2n + 1n].map((value) => (holdsBigInt(type) ? value : Number(value)));
}

function kernelOf(name, type, expressions) {
  const array = ARRAY_CONSTRUCTORS[type].name;
  return `export function ${name}(out: ${array}, a: ${array}, b: ${array}): void {
    const V = ${type};
    const bit = (mask: Mask<${type}>) => V.select(mask, V.fromInt(1), V.zero());
    for (let i = 0; i < a.length; i += V.lanes) {
      const [x, y] = [V.load(a, i), V.load(b, i)];
      const m = V.lessThan(x, y);
      const k = V.toIMask(m);
      ${expressions.map((code, row) => `V.store(out, ${row} * a.length + i, ${code});`).join("\n")}
      V.store(k, out, i, y);
    }
  }`;
}

describe.each(ELEMENT_TYPES)("%s", (type) => {
  test("every target agrees with the reference on each pair of edge values", async () => {
    const laneWise = [...LANE_WISE, ...(isFloat(type) ? [] : ON_INTEGERS)];
    const kernels = await compile(kernelOf("laneWise", type, laneWise) + kernelOf("acrossLanes", type, ACROSS_LANES));
    const [Type, edges] = [ARRAY_CONSTRUCTORS[type], edgesOf(type)];
    const a = Type.from(edges.flatMap(() => edges));
    const b = Type.from(edges.flatMap((edge) => edges.map(() => edge)).reverse());
    expectSameAsSource(kernels, "laneWise", [[new Type(laneWise.length * a.length), a, b]]);
    expectSameAsSource(
      kernels,
      "acrossLanes",
      [[new Type(ACROSS_LANES.length * a.length), a, b]],
      ["simd128", "relaxed"],
    );
  });
});
