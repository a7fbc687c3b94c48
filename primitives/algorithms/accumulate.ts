import type { ArrayOf, ElementType, int, Simd, Vec } from "lanesmith/simd";

// The loop of the sums of `/array`. Lanes hold partial sums for one chunk only, which is what keeps floats accurate
// and integers from wrapping. Each chunk's total is added to a JavaScript number.

/** Gives the current vector of an array, or of the row of it that begins at `start`. */
export type Read<T extends ElementType> = (array: ArrayOf<T>, start: int) => Vec<T>;

/** In vectors. With four accumulators, a lane adds 64 terms, and an `f32` loses less than 1e-6 of them. */
export const CHUNK = 256;

/** Up to this many lanes, the elements after the last whole vector are cheaper one at a time than under a mask. */
const FEW_LANES = 16;

export function requireSameLength(a: ArrayOf<ElementType>, b: ArrayOf<ElementType>): void {
  if (a.length !== b.length) throw new RangeError("the arrays must have equal lengths.");
}

export function endOfChunk(start: number, size: number, length: number): number {
  const end = Math.min(Math.max((start + size) | 0, 0), length);
  // This shows the compiler that accesses before the end need no check.
  if (end > length) throw new RangeError("a chunk is outside its array.");
  return end;
}

/**
 * Adds a term for each of `length` elements to `total`. `step` adds those of one vector to an accumulator, `finish`
 * adds up the lanes of two, and `term` is that of one element. `ignoresZeros` says that elements of 0 add nothing.
 * Four steps share a turn of the loop only if `step` `isShort`.
 */
export function accumulate<T extends ElementType, U extends ElementType>(
  V: Simd<T>,
  length: number,
  total: number,
  chunk: int,
  ignoresZeros: boolean,
  term: (index: int) => number,
  Sum: Simd<U>,
  step: (sum: Vec<U>, read: Read<T>) => Vec<U>,
  finish: (p: Vec<U>, q: Vec<U>) => number,
  isShort = true,
): number {
  const stepAt = (sum: Vec<U>, index: int): Vec<U> => step(sum, (array, start) => V.load(array, start + index));
  let result = total;
  for (let start = 0; start < length; start += chunk * V.lanes) {
    const end = endOfChunk(start, chunk * V.lanes, length);
    let i = start;
    let partial = 0;
    if (V.lanes > 1) {
      let [s0, s1, s2, s3] = [Sum.zero(), Sum.zero(), Sum.zero(), Sum.zero()];
      for (; isShort && i + 4 * V.lanes <= end; i += 4 * V.lanes) {
        s0 = stepAt(s0, i);
        s1 = stepAt(s1, i + V.lanes);
        s2 = stepAt(s2, i + 2 * V.lanes);
        s3 = stepAt(s3, i + 3 * V.lanes);
      }
      for (; i + V.lanes <= end; i += V.lanes) s0 = stepAt(s0, i);
      if (ignoresZeros && V.lanes > FEW_LANES && i < end) {
        s1 = step(s1, (array, row) => V.load(V.firstN(end - i), array, row + i));
        i = end;
      }
      partial = isShort ? finish(Sum.add(s0, s1), Sum.add(s2, s3)) : finish(s0, s1);
      // What overflows an `f32` may still fit in a number, so such a chunk is done again.
      if (Sum.type === "f32" && !Number.isFinite(partial) && Number.isFinite(result)) {
        i = start;
        partial = 0;
      }
    }
    for (; i < end; i++) partial += term(i);
    result += partial;
  }
  return result;
}
