// Definitions that `lanesmith test` must catch, and some that it must let pass.

const A = "(local.get $a)";
const B = "(local.get $b)";

const on = (target, implementation) => ({ definitions: [{ target, implementation }] });
const unary = { params: { a: "register" } };
const binary = { params: { a: "register", b: "register" } };
const copy = { ...unary, reference: "a", portable: "return a;" };
const sum = { ...binary, reference: "a + b", portable: "return V.add(a, b);" };
const loading = {
  params: { array: "array", index: "index" },
  bounds: "checkRange(array, index, V.lanes);",
  reference: { body: "V.laneIndexes.map((lane) => array.get(index + lane))" },
  portable: "return V.load(array, index);",
};
const lerp = {
  types: "floats",
  params: { a: "register", b: "register", t: "register" },
  portable: "return V.mulAdd(V.sub(b, a), t, a);",
};
const scaled = (factor) => on("simd128", `(f32x4.mul ${A} (f32x4.splat (f32.const ${factor})))`);
const lanes = (order) => order.map((lane) => `(f32x4.extract_lane ${lane} ${A})`);
const leftToRight = (order) =>
  on(
    "simd128",
    lanes(order).reduce((left, right) => `(f32.add ${left} ${right})`),
  );
const total = {
  ...unary,
  types: "f32",
  returns: "element",
  portable: "return V.reduceAdd(a);",
  tolerance: "reassociated",
};

/** Each with the target that must report it, and what it must say. */
export const WRONG = {
  subtracts: [{ ...sum, ...on("simd128", `(i32x4.sub ${A} ${B})`) }, "simd128", /lane \d is -?\d+, not -?\d+/],
  wrongOnRelaxed: [{ ...sum, ...on("relaxed", A) }, "relaxed", /lane \d is/],
  saturates: [
    { ...sum, types: "i8", ...on("simd128", `(i8x16.add_sat_s ${A} ${B})`) },
    "simd128",
    /is (127|-128), not/,
  ],
  doesNotWrap: [{ ...sum, types: "u8", ...on("scalar", "a + b") }, "scalar", /not a valid register/],
  negativeZeroInteger: [{ ...copy, ...on("scalar", "a === 0 ? -0 : a") }, "scalar", /not a valid register/],
  swapsLanes: [
    { ...copy, types: "u8", ...on("simd128", `(i8x16.shuffle 0 1 2 3 4 5 6 7 8 9 10 11 12 13 15 14 ${A} ${A})`) },
    "simd128",
    /lane 14 is/,
  ],
  losesNaN: [
    {
      ...binary,
      types: "f32",
      reference: "Math.min(a, b)",
      portable: "return V.min(a, b);",
      ...on("simd128", `(f32x4.pmin ${A} ${B})`),
    },
    "simd128",
    /not (NaN|-0)/,
  ],
  losesSignOfZero: [{ ...copy, types: "f64", ...on("scalar", "a + 0") }, "scalar", /is 0, not -0/],
  oneMaskWrong: [
    {
      types: "i16",
      params: { a: "mask" },
      returns: "int",
      portable: "return V.count(a);",
      ...on("simd128", `(i32.add (i32.popcnt (i16x8.bitmask ${A})) (i32.eq (i16x8.bitmask ${A}) (i32.const 0xa7)))`),
    },
    "simd128",
    /the result is 6, not 5/,
  ],
  partialMask: [
    {
      ...unary,
      returns: "mask",
      reference: "a < 0n",
      portable: "return V.lessThan(a, V.zero());",
      ...on("simd128", `(i16x8.shr_s ${A} (i32.const 15))`),
    },
    "simd128",
    /neither true nor false/,
  ],
  strayBits: [
    {
      params: { a: "imask" },
      returns: "imask",
      reference: "!a",
      portable: "return V.toIMask(V.not(V.toMask(a)));",
      ...on("simd128", `(i32.xor ${A} (i32.const -1))`),
    },
    "simd128",
    /lane 4 is true, not false/,
  ],
  oneImmediateWrong: [
    {
      params: { a: "register", lane: { role: "immediate", below: "lanes" } },
      returns: "element",
      portable: "return V.extract(a, lane);",
      ...on("simd128", `(i32.add (i32x4.extract_lane {{lane}} ${A}) (i32.eq (i32.const {{lane}}) (i32.const 2)))`),
    },
    "simd128",
    /the result is/,
  ],
  checksTooLittle: [
    { ...loading, bounds: "checkRange(array, index, 1);", ...on("simd128", "(v128.load {{address}})") },
    "simd128",
    /it does not throw/,
  ],
  writesPastTheEnd: [
    {
      params: { array: { role: "array", writable: true }, index: "index", x: "element" },
      returns: undefined,
      bounds: "checkRange(array, index, 1);",
      portable: "array[index] = x;",
      ...on(
        "simd128",
        `(i32.store {{address}} (local.get $x)) (i32.store (i32.sub (local.get $array) (i32.const 4)) (i32.const 0))`,
      ),
    },
    "simd128",
    /it writes outside `array`, at index -1/,
  ],
  traps: [{ ...copy, ...on("simd128", "(unreachable)") }, "simd128", /it ends in a trap/],
  crashes: [{ ...copy, ...on("scalar", "a === 2 ? process.exit(3) : a") }, "scalar", /it crashed \(exit code 3\)/],
  wrongExample: [
    { ...sum, examples: [{ args: [[1, 2], [3]], result: [4, 6] }] },
    "reference",
    /against its example: lane 1 is 5, not 6/,
  ],
  referenceThrows: [{ ...copy, reference: "a / a" }, "reference", /it threw: Division by zero/],
  assumesFourLanes: [
    { ...unary, returns: "int", reference: { body: "V.lanes" }, portable: "return Math.min(V.lanes, 4);" },
    "reference",
    /its portable body, at 512 bits\): the result is 4, not 16/,
  ],
  beyondUlps: [
    { ...copy, types: "f32", tolerance: { ulps: 2 }, ...scaled(1 + 2 ** -21) },
    "simd128",
    /beyond the tolerance of 2 ULP/,
  ],
  beyondRelative: [
    { ...copy, types: "f32", tolerance: { relative: 1e-4 }, ...scaled(1.0002) },
    "simd128",
    /beyond the relative/,
  ],
  beyondFused: [
    { ...copy, types: "f32", tolerance: "fused", ...scaled(1.00001) },
    "simd128",
    /beyond the tolerance `fused`/,
  ],
  dropsALane: [{ ...total, ...leftToRight([0, 1, 2]) }, "simd128", /the result is/],
  undeclaredOrder: [
    {
      ...total,
      tolerance: undefined,
      reference: { body: "pairwise(V, a, (x, y) => x + y)" },
      ...leftToRight([0, 1, 2, 3]),
    },
    "simd128",
    /the result is/,
  ],
};

export const RIGHT = {
  inheritsFused: lerp,
  declaresFused: { ...lerp, reference: "a + (b - a) * t", tolerance: "fused" },
  withinUlps: { ...copy, types: "f32", tolerance: { ulps: 2 }, ...scaled(1 + 2 ** -23) },
  withinRelative: { ...copy, types: "f32", tolerance: { relative: 1e-4 }, ...scaled(1.00005) },
  anotherOrder: { ...total, ...leftToRight([3, 0, 1, 2]) },
  checkedLoad: {
    ...loading,
    ...on("simd128", "(v128.load {{address}})"),
    examples: [
      { args: [[1, 2, 3, 4, 5], 1], result: [2, 3, 4, 5] },
      { args: [[1, 2, 3], 0], result: "RangeError" },
    ],
  },
  longExample: {
    ...sum,
    types: "ints64",
    examples: [{ args: [[1, 2, "9007199254740993"], 1], result: [2, 3, "9007199254740994"] }],
  },
  withHole: { ...copy, unsupported: [{ target: "scalar", reason: "A test." }] },
};
