import { checkRange, f32, type int, type Vec } from "lanesmith/simd";

// A tile of the product, four rows by two vectors, stays in registers while a block of `b` goes by. Each element of
// `a` that is loaded is then used twice, and each vector of `b` four times.

const TILE_ROWS = 4;
const TILE_COLUMNS = 2 * f32.lanes;

/** So many rows of `b` stay in the cache while every row of `a` passes over them. */
const BLOCK_DEPTH = 128;

/** Two vectors, side by side in a row. */
type Span = readonly [Vec<"f32">, Vec<"f32">];
type Load = (matrix: Float32Array, at: int) => Span;
type Store = (matrix: Float32Array, at: int, span: Span) => void;

function loadWhole(matrix: Float32Array, at: int): Span {
  checkRange(matrix, at, TILE_COLUMNS);
  return [f32.load(matrix, at), f32.load(matrix, at + f32.lanes)];
}

function storeWhole(matrix: Float32Array, at: int, [left, right]: Span): void {
  f32.store(matrix, at, left);
  f32.store(matrix, at + f32.lanes, right);
}

function mulAdd(factor: Vec<"f32">, span: Span, sum: Span): Span {
  return [f32.mulAdd(factor, span[0], sum[0]), f32.mulAdd(factor, span[1], sum[1])];
}

/** Writes `a · b` to `c`. All are row-major: `a` is m × k, `b` is k × n, and `c` is m × n. */
export function matmul(c: Float32Array, a: Float32Array, b: Float32Array, m: int, k: int, n: int): void {
  if (m < 0 || k < 0 || n < 0 || a.length !== m * k || b.length !== k * n || c.length !== m * n) {
    throw new RangeError("the lengths of the arrays do not fit m, k and n.");
  }

  const addTile = (row: int, column: int, from: int, load: Load, store: Store): void => {
    // Rows past the bottom edge read the last row again, and are not stored.
    const startOf = (offset: int): int => (row + offset < m ? row + offset : m - 1) * k + from;
    let [inA0, inA1, inA2, inA3] = [startOf(0), startOf(1), startOf(2), startOf(3)];
    let inB: int = from * n + column;
    const zero = f32.zero();
    let [left0, right0, left1, right1, left2, right2, left3, right3] = [zero, zero, zero, zero, zero, zero, zero, zero];

    // A loop over a tuple is unrolled, so one check of each row of `a` serves all the steps.
    const advance = (steps: readonly int[]): void => {
      for (const at of [inA0, inA1, inA2, inA3]) checkRange(a, at, steps.length);
      for (const step of steps) {
        const span = load(b, inB);
        [left0, right0] = mulAdd(f32.loadSplat(a, inA0 + step), span, [left0, right0]);
        [left1, right1] = mulAdd(f32.loadSplat(a, inA1 + step), span, [left1, right1]);
        [left2, right2] = mulAdd(f32.loadSplat(a, inA2 + step), span, [left2, right2]);
        [left3, right3] = mulAdd(f32.loadSplat(a, inA3 + step), span, [left3, right3]);
        inB += n;
      }
      inA0 += steps.length;
      inA1 += steps.length;
      inA2 += steps.length;
      inA3 += steps.length;
    };
    let remaining: int = Math.min(BLOCK_DEPTH, k - from);
    for (; remaining >= 4; remaining -= 4) advance([0, 1, 2, 3]);
    for (; remaining > 0; remaining--) advance([0]);

    const addRow = (offset: int, left: Vec<"f32">, right: Vec<"f32">): void => {
      if (row + offset >= m) return;
      const at: int = (row + offset) * n + column;
      const old = load(c, at);
      store(c, at, [f32.add(old[0], left), f32.add(old[1], right)]);
    };
    addRow(0, left0, right0);
    addRow(1, left1, right1);
    addRow(2, left2, right2);
    addRow(3, left3, right3);
  };

  const addEdgeTile = (row: int, column: int, from: int): void => {
    const masks = [f32.firstN(n - column), f32.firstN(n - column - f32.lanes)];
    const load: Load = (matrix, at) => [f32.load(masks[0], matrix, at), f32.load(masks[1], matrix, at + f32.lanes)];
    const store: Store = (matrix, at, [left, right]) => {
      f32.store(masks[0], matrix, at, left);
      f32.store(masks[1], matrix, at + f32.lanes, right);
    };
    addTile(row, column, from, load, store);
  };

  f32.map(c, c, () => f32.zero());
  const edge: int = n - (n % TILE_COLUMNS);
  for (let from = 0; from < k; from += BLOCK_DEPTH) {
    for (let row = 0; row < m; row += TILE_ROWS) {
      for (let column = 0; column < edge; column += TILE_COLUMNS) addTile(row, column, from, loadWhole, storeWhole);
    }
    if (edge < n) for (let row = 0; row < m; row += TILE_ROWS) addEdgeTile(row, edge, from);
  }
}
