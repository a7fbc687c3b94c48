import { checkRange, f32, type int, type Vec } from "lanesmith/simd";

// A tile of the product, four rows by two vectors, stays in registers while a block of `b` goes by. Each element of
// `a` that is loaded is then used twice, and each vector of `b` four times.

const TILE_ROWS = 4;

/** So many rows of `b` stay in the cache while every row of `a` passes over them. */
const BLOCK_DEPTH = 128;

/** Two vectors, side by side in a row. */
type Span = readonly [Vec<"f32">, Vec<"f32">];
type Load = (matrix: Float32Array, at: int) => Span;
type Store = (matrix: Float32Array, at: int, span: Span) => void;

function loadWhole(matrix: Float32Array, at: int): Span {
  checkRange(matrix, at, 2 * f32.lanes);
  return [f32.load(matrix, at), f32.load(matrix, at + f32.lanes)];
}

function storeWhole(matrix: Float32Array, at: int, span: Span): void {
  f32.store(matrix, at, span[0]);
  f32.store(matrix, at + f32.lanes, span[1]);
}

function accumulate(sum: Span, factor: number, span: Span): Span {
  const factors = f32.splat(factor);
  return [f32.mulAdd(factors, span[0], sum[0]), f32.mulAdd(factors, span[1], sum[1])];
}

/** Writes `a · b` to `c`. All are row-major: `a` is m × k, `b` is k × n, and `c` is m × n. */
export function matmul(c: Float32Array, a: Float32Array, b: Float32Array, m: int, k: int, n: int): void {
  if (m < 0 || k < 0 || n < 0 || a.length !== m * k || b.length !== k * n || c.length !== m * n) {
    throw new RangeError("the lengths of the arrays do not fit m, k and n.");
  }

  const addTile = (row: int, column: int, from: int, to: int, load: Load, store: Store): void => {
    // Past the bottom edge, the last row is computed again, with the same result.
    const rowAt = (offset: int): int => Math.min(row + offset, m - 1);
    const inC = (offset: int): int => rowAt(offset) * n + column;
    const inA = (offset: int): int => rowAt(offset) * k;
    const [a0, a1, a2, a3] = [inA(0), inA(1), inA(2), inA(3)];
    let [left0, right0] = load(c, inC(0));
    let [left1, right1] = load(c, inC(1));
    let [left2, right2] = load(c, inC(2));
    let [left3, right3] = load(c, inC(3));
    let inB: int = from * n + column;
    for (let p = from; p < to; p++, inB += n) {
      const span = load(b, inB);
      [left0, right0] = accumulate([left0, right0], a[a0 + p], span);
      [left1, right1] = accumulate([left1, right1], a[a1 + p], span);
      [left2, right2] = accumulate([left2, right2], a[a2 + p], span);
      [left3, right3] = accumulate([left3, right3], a[a3 + p], span);
    }
    store(c, inC(0), [left0, right0]);
    store(c, inC(1), [left1, right1]);
    store(c, inC(2), [left2, right2]);
    store(c, inC(3), [left3, right3]);
  };

  const addEdgeTile = (row: int, column: int, from: int, to: int): void => {
    const [left, right] = [f32.firstN(n - column), f32.firstN(n - column - f32.lanes)];
    const load: Load = (matrix, at) => [f32.load(left, matrix, at), f32.load(right, matrix, at + f32.lanes)];
    const store: Store = (matrix, at, span) => {
      f32.store(left, matrix, at, span[0]);
      f32.store(right, matrix, at + f32.lanes, span[1]);
    };
    addTile(row, column, from, to, load, store);
  };

  f32.map(c, c, () => f32.zero());
  for (let from = 0; from < k; from += BLOCK_DEPTH) {
    const to: int = Math.min(from + BLOCK_DEPTH, k);
    for (let row = 0; row < m; row += TILE_ROWS) {
      let column: int = 0;
      for (; column + 2 * f32.lanes <= n; column += 2 * f32.lanes)
        addTile(row, column, from, to, loadWhole, storeWhole);
      if (column < n) addEdgeTile(row, column, from, to);
    }
  }
}
