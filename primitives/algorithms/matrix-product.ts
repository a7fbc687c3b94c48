import type { ArrayOf, Float, int, Simd } from "lanesmith/simd";
import type { ArrayFunction } from "../../runtime/array/declaration.js";
import { upTo } from "./conversions.js";
import { dotAt } from "./products.js";

// A strip of `b`, two vectors wide, is copied to a panel that stays in the first-level cache. A few rows of `a` at a time
// then pass over it, with their part of the result in registers.

/** Where a matrix begins, and its steps from row to row and from column to column. */
type Layout = readonly [start: int, down: int, along: int];

const VECTORS = 2;

function pack<T extends Float>(
  V: Simd<T>,
  panel: ArrayOf<T>,
  b: ArrayOf<T>,
  [start, down, along]: Layout,
  depth: int,
  width: int,
): void {
  const strip = VECTORS * V.lanes;
  if (along === 1 && width === strip) {
    for (let p = 0; p < depth; p++)
      for (const part of upTo(VECTORS))
        V.store(panel, p * strip + part * V.lanes, V.load(b, start + p * down + part * V.lanes));
    return;
  }
  if (width < strip) for (let i = 0; i < VECTORS * depth; i++) V.store(panel, i * V.lanes, V.zero());
  for (let j = 0; j < width; j++)
    for (let p = 0; p < depth; p++) panel[p * strip + j] = b[start + j * along + p * down];
}

/** The products of some rows of `a` with the panel, stored in `c` or added to it. */
function multiplyRows<T extends Float>(
  V: Simd<T>,
  rows: int,
  [c, cStart, cDown]: readonly [ArrayOf<T>, int, int],
  a: ArrayOf<T>,
  [start, down, along]: Layout,
  panel: ArrayOf<T>,
  [depth, width]: readonly [int, int],
  adds: boolean,
): void {
  const starts = upTo(rows).map((row): int => start + row * down);
  let sums = starts.map(() => upTo(VECTORS).map(() => V.zero()));
  for (let p = 0; p < depth; p++) {
    const ys = upTo(VECTORS).map((part) => V.load(panel, p * (VECTORS * V.lanes) + part * V.lanes));
    sums = sums.map((own, row) => {
      const x = V.loadSplat(a, starts[row] + p * along);
      return own.map((sum, part) => V.mulAdd(x, ys[part], sum));
    });
  }
  for (const row of upTo(rows)) {
    for (const part of upTo(VECTORS)) {
      const index: int = cStart + row * cDown + part * V.lanes;
      const used = V.firstN(width - part * V.lanes);
      const sum = sums[row][part];
      if (width === VECTORS * V.lanes) V.store(c, index, adds ? V.add(V.load(c, index), sum) : sum);
      else V.store(used, c, index, adds ? V.add(V.load(used, c, index), sum) : sum);
    }
  }
}

/**
 * Multiplies matrices that lie one after another without gaps: those of `a` are `m` by `k`, and those of `b` are `k` by
 * `n`. Either may be stored by columns. With `adds`, the products are added to `c`.
 */
function multiply<T extends Float>(
  V: Simd<T>,
  c: ArrayOf<T>,
  a: ArrayOf<T>,
  b: ArrayOf<T>,
  panel: ArrayOf<T>,
  m: int,
  n: int,
  k: int,
  aIsByColumns: boolean,
  bIsByColumns: boolean,
  adds: boolean,
): void {
  // Only the widest targets have the registers for more.
  const rows = V.lanes * V.bits >= 512 ? 8 : 4;
  const [aDown, aAlong] = [aIsByColumns ? 1 : k, aIsByColumns ? m : 1];
  const [bDown, bAlong] = [bIsByColumns ? 1 : n, bIsByColumns ? k : 1];
  for (let matrix = 0; matrix < c.length / (m * n); matrix++) {
    const cStart: int = matrix * m * n;
    const aStart: int = matrix * m * k;
    const bStart: int = matrix * k * n;
    if (n === 1 && !aIsByColumns) {
      for (let i = 0; i < m; i++) c[cStart + i] = dotAt(V, k, a, aStart + i * k, b, bStart, adds ? c[cStart + i] : 0);
      continue;
    }
    for (let j = 0; j < n; j += VECTORS * V.lanes) {
      const width = Math.min(VECTORS * V.lanes, n - j);
      pack(V, panel, b, [bStart + j * bAlong, bDown, bAlong], k, width);
      const multiplyFrom = (i: int, count: int): void =>
        multiplyRows(
          V,
          count,
          [c, cStart + i * n + j, n],
          a,
          [aStart + i * aDown, aDown, aAlong],
          panel,
          [k, width],
          adds,
        );
      let i = 0;
      for (; i + rows <= m; i += rows) multiplyFrom(i, rows);
      for (; i < m; i++) multiplyFrom(i, 1);
    }
  }
}

/** The matrix product of the last two dimensions, broadcast over those before. One dimension is a row of `a`, or a column of `b`. */
export const matMul: ArrayFunction = {
  kind: "matrices",
  params: { a: "array", b: "array" },
  kernels: { main: { floats: multiply } },
};
