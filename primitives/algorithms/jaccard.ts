import type { ArrayOf, Integer, int, Simd } from "lanesmith/simd";
import type { ArrayFunction } from "../../runtime/array/declaration.js";
import { requireSameLength } from "./accumulate.js";
import { countColumnBits } from "./bit-columns.js";
import { type Block, isLast, PLANE } from "./columns.js";
import { scoreRows } from "./products.js";
import { countBits, differingBits } from "./sums.js";

function bitsInEither<T extends Integer>(V: Simd<T>, a: ArrayOf<T>, b: ArrayOf<T>, row: int, total: number): number {
  return countBits(V, a, b, row, total, (x, y) => V.or(x, y));
}

function jaccardAt<T extends Integer>(V: Simd<T>, a: ArrayOf<T>, b: ArrayOf<T>, row: int): number {
  return differingBits(V, a, b, row, 0) / Math.max(bitsInEither(V, a, b, row, 0), 1);
}

function jaccardOf<T extends Integer>(V: Simd<T>, a: ArrayOf<T>, b: ArrayOf<T>): number {
  requireSameLength(a, b);
  return jaccardAt(V, a, b, 0);
}

function jaccardSoFar<T extends Integer>(V: Simd<T>, a: ArrayOf<T>, b: ArrayOf<T>, counts: Float64Array): number {
  requireSameLength(a, b);
  counts[0] = differingBits(V, a, b, 0, counts[0]);
  counts[1] = bitsInEither(V, a, b, 0, counts[1]);
  return counts[0] / Math.max(counts[1], 1);
}

function jaccardColumns<T extends Integer>(
  V: Simd<T>,
  state: Float64Array,
  a: ArrayOf<T>,
  b: ArrayOf<T>,
  ...block: Block
): void {
  countColumnBits(V, state, a, b, block, [(x, y) => V.xor(x, y), (x, y) => V.or(x, y)]);
  if (isLast(block)) for (let i = 0; i < block[0]; i++) state[i] /= Math.max(state[PLANE + i], 1);
}

/** The Jaccard distance: of the bits that are set in either, the share that is not set in both. 0 if none is set. */
export const jaccard: ArrayFunction = {
  kind: "statistic",
  params: { a: "array", b: "array" },
  start: 0,
  state: [0, 0],
  join: (p, q) => [p[0] + q[0], p[1] + q[1]],
  kernels: { main: { ints: jaccardOf }, blocks: { ints: jaccardSoFar }, columns: { ints: jaccardColumns } },
};

function jaccardOfRows<T extends Integer>(V: Simd<T>, out: Float64Array, query: ArrayOf<T>, rows: ArrayOf<T>): void {
  scoreRows(out, query.length, (row) => jaccardAt(V, query, rows, row));
}

/** `jaccard(query, row)` for each row. The rows are one after another in a typed array, or a view of two dimensions. */
export const jaccardRows: ArrayFunction = {
  kind: "rows",
  params: { query: "array", rows: "array" },
  pair: jaccard,
  kernels: { main: { ints: jaccardOfRows } },
};
