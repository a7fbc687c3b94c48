import { f32 } from "lanesmith/simd";

const Column = f32.withLanes(4);

/** Multiplies `parent` by each 4×4 matrix of `locals`. A matrix is 16 numbers, column by column. */
export function transformAll(out: Float32Array, parent: Float32Array, locals: Float32Array): void {
  if (parent.length !== 16 || locals.length % 16 !== 0 || out.length !== locals.length) {
    throw new RangeError("A matrix has 16 numbers, and `out` has as many as `locals`.");
  }
  const columns = [0, 4, 8, 12].map((start) => Column.load(parent, start));
  for (let i = 0; i < locals.length; i += 16) {
    for (const start of [0, 4, 8, 12]) {
      const local = Column.load(locals, i + start);
      // `mulAdd` may be fused on one target and not on another. These round alike everywhere.
      const [x, y, z, w] = columns.map((column, k) => column.mul(Column.shuffle(local, local, [k, k, k, k])));
      Column.store(out, i + start, x.add(y).add(z.add(w)));
    }
  }
}
