import {
  add,
  alloc,
  and,
  cast,
  countEqual,
  dot,
  dotRows,
  exp,
  filter,
  forEachBlock,
  free,
  matMul,
  override,
  prefixSum,
  select,
  shiftLeft,
  sort,
  sub,
  sum,
  take,
  topK,
  unpackBits,
  variance,
} from "lanesmith/array";
import { describe, expect, test } from "vitest";
import { TARGETS } from "./support.js";

const floats = (length) => new Float32Array(length).fill(1);
const view = (shape, rest) => ({ data: floats(6), shape, ...rest });

function detached() {
  const array = floats(4);
  structuredClone(array.buffer, { transfer: [array.buffer] });
  return array;
}

describe("a bad call throws, naming the argument, and writes nothing", () => {
  test.each([
    [(out) => and(floats(4), new Int32Array(4), { out }), TypeError, "and: `b` must be Float32Array, not Int32Array."],
    [
      () => add(floats(4), 1, { out: new Int32Array(4) }),
      TypeError,
      "add: `out` must be Float32Array, not Int32Array.",
    ],
    [(out) => add(floats(4), floats(1), { out }), RangeError, "`a` has length 4, and `b` has length 1."],
    [(out) => add(floats(3), 1, { out }), RangeError, "`a` has length 3, and `out` has length 4."],
    [(out) => add(floats(4), 1, { out, where: new Uint8Array(5) }), RangeError, "`where` has length 5"],
    [(out) => add(floats(4), 1, { out, where: floats(4) }), TypeError, "`where` must be Uint8Array"],
    [
      (out) => add(view([2, 3]), floats(4), { out }),
      RangeError,
      "do not broadcast: `a` has shape [2, 3], and `b` has length 4.",
    ],
    [(out) => add(view([2, 1]), floats(4), { out }), RangeError, "`out` is too small: `a` has shape [2, 1]"],
    [(out) => add(1, view([4], { stride: [2] }), { out }), RangeError, "the view `b` is outside its data"],
    [(out) => add(view([4], { stride: [-1], offset: 2 }), 1, { out }), RangeError, "from index -1 to 2"],
    [(out) => add(view([4], { stride: [0.5] }), 1, { out }), TypeError, "`a.stride` must be"],
    [(out) => add(view([-4]), 1, { out }), TypeError, "`a.shape` must be"],
    [
      (out) => add(floats(4), 1, { out: { data: out, shape: [4], stride: [0] } }),
      RangeError,
      "`out` has a stride of 0",
    ],
    [(out) => add({ data: [1], shape: [1] }, 1, { out }), TypeError, "`a.data` must be a typed array, not an Array."],
    [(out) => add(floats(4), detached(), { out }), TypeError, "the buffer of `b` is detached"],
    [(out) => add([1, 2, 3, 4], 1, { out }), TypeError, "`a` must be a typed array or a view, not an Array."],
    [(out) => add(floats(4), 1n, { out }), TypeError, "`b` must be a number, not a bigint."],
    [(out) => add(floats(4), "1", { out }), TypeError, "`b` must be a typed array or a view, not a string."],
    [(out) => add(floats(4), 1, out), TypeError, "`options` must be { out, where }, not a Float32Array."],
    [(out) => add(floats(4), 1, { out, mask: new Uint8Array(4) }), TypeError, "there is no option `mask`"],
    [(out) => add(floats(4), 1, { output: out }), TypeError, "there is no option `output`"],
    [
      (out) => filter(floats(9), new Uint8Array(9).fill(1), { out }),
      RangeError,
      "`out` has length 4, but 9 elements are kept.",
    ],
    [() => add(1, 2), TypeError, "nothing says what the element type is"],
    [() => add(new Uint8Array(4), 300), RangeError, "`b` is 300, which no element of Uint8Array can be."],
    [() => add(new Int32Array(4), 0.5), RangeError, "`b` is 0.5"],
    [() => exp(new Int32Array(4)), TypeError, "cannot be Int32Array. It takes Float32Array, Float64Array."],
    [() => sum(new DataView(new ArrayBuffer(4))), TypeError, "not a DataView"],
    [() => sum(detached()), TypeError, "the buffer of `a` is detached"],
    [() => sum(), TypeError, "sum: `a` must be a typed array or a view, not undefined."],
    [() => dot(floats(4), floats(5)), RangeError, "dot: the lengths differ"],
    [
      () => sum(view([2, 3]), { axis: 2 }),
      RangeError,
      "`axis` is 2, but must name different axes of the shape [2, 3].",
    ],
    [() => sum(view([2, 3]), { axis: [1, -1] }), RangeError, "`axis` is 1,-1"],
    [() => sum(view([2, 3]), { axis: 0.5 }), TypeError, "`axis` must be one or more integers, not 0.5."],
    [() => sum(view([2, 3]), { axis: 0, keepDims: 1 }), TypeError, "`keepDims` must be a boolean, not 1."],
    [(out) => sum(view([2, 3]), { axis: 0, out }), RangeError, "the result has shape [3], and `out` has length 4."],
    [() => sum(floats(4), { ddof: 1 }), TypeError, "there is no option `ddof`"],
    [() => variance(floats(4), { ddof: "1" }), TypeError, "`ddof` must be a number, not a string."],
    [(out) => prefixSum(floats(4), { axis: [0], out }), TypeError, "`axis` must be an integer, not an Array."],
    [(out) => sort(floats(5), { out }), RangeError, "`out` has length 4, but the result has length 5."],
    [() => topK(floats(4), -1), RangeError, "`k` must be an integer of 0 or more, not -1."],
    [(out) => take(floats(9), Int32Array.of(0, 1, 9, 2), { out }), RangeError, "has 9 at 2, but `a` has 9 elements."],
    [(out) => take(floats(9), BigInt64Array.of(0n, 1n, 2n, 2n ** 32n), { out }), RangeError, "has 4294967296 at 3"],
    [(out) => take(floats(9), floats(4), { out }), TypeError, "`indexes` must be integers, not Float32Array."],
    [() => matMul(view([2, 3]), view([2, 3])), RangeError, "the rows of `a` are not as long as the columns of `b`"],
    [() => matMul(view([2, 1, 1]), view([3, 1, 1])), RangeError, "the shapes do not broadcast"],
    [() => matMul(new Int32Array(1), new Int32Array(1)), TypeError, "`a` cannot be Int32Array."],
    [() => dot(floats(4), floats(4), { as: "f16" }), TypeError, "and is for a Uint16Array."],
    [() => dot(new Uint16Array(4), 1, { as: "f8" }), TypeError, '`as` must be "f16" or "bf16"'],
    [(out) => cast(floats(4), "f16", { out }), TypeError, "`out` must be Uint16Array, not Float32Array."],
    [(out) => forEachBlock([floats(5)], [out], () => {}), RangeError, "`inputs[0]` has length 5"],
    [(out) => forEachBlock([out], [], () => {}, { type: Int8Array }), TypeError, "`inputs[0]` cannot be Float32Array"],
    [() => dotRows(floats(4), floats(9)), RangeError, "`rows` has length 9"],
    [() => countEqual(floats(4)), TypeError, "`value` must be a number, not undefined."],
    [() => cast(floats(4), Array), TypeError, "`type` must be a typed array class such as Float32Array, not Array."],
    [() => unpackBits(new Uint8Array(1), 9), RangeError, "`length` must be an integer from 0 to 8, not 9."],
    [() => sum.on("mmx"), Error, 'sum: `on` asks for "mmx"'],
  ])("%s", (call, ErrorClass, message) => {
    for (const out of [new Float32Array(4), alloc(Float32Array, 4)]) {
      expect(() => call(out)).toThrow(ErrorClass);
      expect(() => call(out)).toThrow(message);
      expect([...out]).toEqual([0, 0, 0, 0]);
    }
  });
});

test("any operand may be a scalar", () => {
  expect(sub(10, Int16Array.of(1, 2))).toEqual(Int16Array.of(9, 8));
  expect(add(BigInt64Array.of(1n), 2)).toEqual(BigInt64Array.of(3n));
  expect(select(Uint8Array.of(7, 0), 1, 2, { out: new Float64Array(2) })).toEqual(Float64Array.of(1, 2));
  expect(select(false, 1, Int8Array.of(5))).toEqual(Int8Array.of(5));
  expect(shiftLeft(1, Uint8Array.of(1, 7))).toEqual(Uint8Array.of(2, 128));
});

test("a count that is an element but no 32-bit integer is taken at any length", () => {
  for (const length of [0, 4, 40_000]) {
    expect(shiftLeft(new BigInt64Array(length).fill(1n), 3n).lastIndexOf(8n)).toBe(length - 1);
    expect(shiftLeft(new Uint32Array(length).fill(1), 2 ** 31 + 1).lastIndexOf(2)).toBe(length - 1);
  }
});

test("`on` takes no more memory each time, though the kernel has constant tables", () => {
  const [a, mask] = [alloc(Float32Array, 100), new Uint8Array(100)];
  const addressAfterCall = () => {
    filter.on("simd128")(a, mask);
    const next = alloc(Uint8Array, 256);
    free(next);
    return next.byteOffset;
  };
  expect(addressAfterCall()).toBe(addressAfterCall());
});

test("a function tells its name and its target", () => {
  expect([add.name, add.target, add.on("scalar").target, dot.on("simd128").target]).toEqual([
    "add",
    TARGETS.at(-1).split("+")[0],
    "scalar",
    "simd128",
  ]);
});

describe("overrides", () => {
  const asked = [];
  class Base {
    constructor(answer) {
      this.answer = answer;
    }
    [override](called, operands, options) {
      asked.push(this.constructor.name);
      return this.answer && { answer: this.answer, called, operands, options };
    }
  }
  class Derived extends Base {}
  class Other {
    [override]() {
      asked.push("Other");
    }
  }

  test("an operand is asked on either side, and as `out`", () => {
    const [own, a, options] = [new Base("yes"), floats(2), { where: new Uint8Array(2) }];
    expect(add(a, own, options)).toEqual({ answer: "yes", called: add, operands: [a, own], options });
    expect([dot(own, a), sum(own), add(a, a, { out: own })].map(({ called }) => called)).toEqual([dot, sum, add]);
  });

  test("so is a typed array that has the method", () => {
    class Tagged extends Float32Array {
      [override]({ name }) {
        return name;
      }
    }
    expect([sum(new Tagged(4)), add(floats(4), new Tagged(4)), exp(floats(4), { out: new Tagged(4) })]).toEqual([
      "sum",
      "add",
      "exp",
    ]);
  });

  test("a subclass is asked before its base, and one that declines leaves it to the next", () => {
    expect(add(new Base("base"), new Derived("derived")).answer).toBe("derived");
    expect(add(new Base("base"), new Derived()).answer).toBe("base");
  });

  test("each class is asked once, from the left, and if all decline that is a TypeError", () => {
    asked.length = 0;
    expect(() => select(new Other(), new Base(), new Derived(), { out: new Base() })).toThrow(
      new TypeError("select: every operand that overrides it declined: an Other and a Derived and a Base."),
    );
    expect(asked).toEqual(["Other", "Derived", "Base"]);
  });
});
