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
  checkRange(matrix, at, TILE_COLUMNS);
  f32.store(matrix, at, left);
  f32.store(matrix, at + f32.lanes, right);
}

/** Writes `a · b` to `c`. All are row-major: `a` is m × k, `b` is k × n, and `c` is m × n. */
export function matmul(c: Float32Array, a: Float32Array, b: Float32Array, m: int, k: int, n: int): void {
  if (m < 0 || k < 0 || n < 0 || a.length !== m * k || b.length !== k * n || c.length !== m * n) {
    throw new RangeError("the lengths of the arrays do not fit m, k and n.");
  }

  const addTile = (row: int, column: int, from: int, load: Load, store: Store): void => {
    // Rows past the bottom edge repeat the last row, and store the same result again.
    const rows = Array.from({ length: TILE_ROWS }, (_, offset): int => (row + offset < m ? row + offset : m - 1));
    const [left, right] = [rows.map(() => f32.zero()), rows.map(() => f32.zero())];
    if (from > 0) for (let r = 0; r < TILE_ROWS; r++) [left[r], right[r]] = load(c, rows[r] * n + column);
    const to: int = from + BLOCK_DEPTH < k ? from + BLOCK_DEPTH : k;
    for (let p = from, inB = from * n + column; p < to; p++, inB += n) {
      const span = load(b, inB);
      for (let r = 0; r < TILE_ROWS; r++) {
        const factor = f32.loadSplat(a, rows[r] * k + p);
        left[r] = f32.mulAdd(factor, span[0], left[r]);
        right[r] = f32.mulAdd(factor, span[1], right[r]);
      }
    }
    for (let r = 0; r < TILE_ROWS; r++) store(c, rows[r] * n + column, [left[r], right[r]]);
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

  if (k === 0) f32.map(c, c, () => f32.zero());
  const edge: int = n - (n % TILE_COLUMNS);
  for (let from = 0; from < k; from += BLOCK_DEPTH) {
    for (let row = 0; row < m; row += TILE_ROWS) {
      for (let column = 0; column < edge; column += TILE_COLUMNS) addTile(row, column, from, loadWhole, storeWhole);
    }
    if (edge < n) for (let row = 0; row < m; row += TILE_ROWS) addEdgeTile(row, edge, from);
  }
}
