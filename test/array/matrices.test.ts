import { describe, expect, test } from "vitest";
import { at, disagreement, elementsOf, positionsOf, randomView } from "./layouts.js";
import { array, randomSource, TARGETS } from "./support.js";

function plainProduct(a, b, shape) {
  return positionsOf(shape).map((position) => {
    const [inA, inB] = [[...position], [...position]];
    let sum = 0;
    for (let p = 0; p < a.shape.at(-1); p++) {
      [inA[inA.length - 1], inB[inB.length - 2]] = [p, p];
      sum += at(a, inA) * at(b, inB);
    }
    return sum;
  });
}

test.each([
  [
    [3, 4],
    [4, 5],
    [3, 5],
  ],
  [
    [0, 4],
    [4, 5],
    [0, 5],
  ],
  [
    [3, 0],
    [0, 5],
    [3, 5],
  ],
  [
    [19, 33],
    [33, 70],
    [19, 70],
  ],
  [
    [9, 300],
    [300, 33],
    [9, 33],
  ],
  [
    [520, 3],
    [3, 9],
    [520, 9],
  ],
  [
    [2, 5],
    [5, 530],
    [2, 530],
  ],
  [
    [40, 300],
    [300, 1],
    [40, 1],
  ],
  [
    [2, 1, 3, 4],
    [5, 4, 2],
    [2, 5, 3, 2],
  ],
  [
    [700, 3, 3],
    [3, 3],
    [700, 3, 3],
  ],
])("%j times %j, in any layout and on every target", (left, right, shape) => {
  const next = randomSource(shape[0] + 1);
  for (const [p, q] of [
    ["f32", "f32"],
    ["f64", "f64"],
    ["i8", "f32"],
    ["f32", "f64"],
  ]) {
    const [a, b] = [randomView(p, left, next, true), randomView(q, right, next)];
    const expected = plainProduct(a, b, shape);
    for (const target of TARGETS) {
      const out = next() % 2 ? randomView("f32", shape, next, true) : undefined;
      const result = array.matMul.on(target)(a, b, { out });
      expect([result.shape, result.data.constructor, disagreement(elementsOf(result), expected)], target).toEqual([
        shape,
        (out ?? b).data.constructor,
        undefined,
      ]);
    }
  }
});

describe.each(TARGETS)("on %s", (target) => {
  const matMul = array.matMul.on(target);

  test("one dimension is a row or a column, and is left out of the result", () => {
    const [matrix, vector] = [{ data: Float32Array.of(1, 2, 3, 4), shape: [2, 2] }, Float32Array.of(1, 10)];
    expect([matMul(matrix, vector), matMul(vector, matrix), matMul(vector, vector)]).toMatchObject([
      { data: Float32Array.of(21, 43), shape: [2] },
      { data: Float32Array.of(31, 42), shape: [2] },
      { data: Float32Array.of(101), shape: [] },
    ]);
  });

  test("`out` may be an operand, though the product takes several tiles", () => {
    const next = randomSource(7);
    const [a, b] = [randomView("f32", [2, 520], next), randomView("f32", [520, 520], next)];
    const expected = plainProduct(a, b, [2, 520]);
    expect(disagreement(elementsOf(matMul(a, b, { out: a })), expected)).toBeUndefined();
  });
});
