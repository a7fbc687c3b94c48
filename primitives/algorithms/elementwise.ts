import { type ArrayOf, checkRange, type ElementType, type int, type Simd, type Vec } from "lanesmith/simd";
import { type Run, upTo } from "./conversions.js";

// The loop of the element-wise functions of `/array`. The generator writes a kernel around it for each lane-wise
// primitive and element type.

/** The elements of an array that belong to the current round. */
type Load = <T extends ElementType>(V: Simd<T>, array: ArrayOf<T>) => Run<T>;
type Store = <T extends ElementType>(V: Simd<T>, array: ArrayOf<T>, run: Run<T>) => void;
type Round = (load: Load, store: Store) => void;

/** WebAssembly is given whole multiples of this many elements, which saves it the code for a partial vector. */
const PADDING = 16;

function wholeRound(size: int, start: int, round: Round, mayRepeat: boolean): void {
  const load = <T extends ElementType>(V: Simd<T>, array: ArrayOf<T>, index: int): Vec<T> =>
    !mayRepeat || index + V.lanes <= array.length ? V.load(array, index) : V.splat(array[0]);
  round(
    (V, array) => (part) => load(V, array, start + part * V.lanes),
    (V, array, run) => {
      for (const part of upTo(size / V.lanes)) V.store(array, start + part * V.lanes, run(part));
    },
  );
}

function lastRound(size: int, start: int, length: int, round: Round): void {
  round(
    (V, array) => (part) => {
      const index = start + part * V.lanes;
      return array.length > 1 ? V.load(V.firstN(length - index), array, index) : V.splat(array[0]);
    },
    (V, array, run) => {
      for (const part of upTo(size / V.lanes)) {
        const index = start + part * V.lanes;
        V.store(V.firstN(length - index), array, index, run(part));
      }
    },
  );
}

/**
 * Runs `round` for each `size` elements of `out`. An input of one element is repeated. `unroll` rounds share a turn of
 * the loop, and 0 is for a round so long that one copy of it is best.
 */
export function eachRound(
  out: ArrayOf<ElementType>,
  inputs: readonly ArrayOf<ElementType>[],
  size: int,
  unroll: int,
  isPadded: boolean,
  round: Round,
): void {
  const length = out.length;
  if (length === 0) return;
  for (const input of inputs) checkRange(input, 0, 1);
  let i = 0;
  const runUnrolled = (rounds: int): void => {
    for (const input of inputs) if (input.length < length) return;
    for (; i + rounds * size <= length; i += rounds * size) {
      for (const k of upTo(rounds)) wholeRound(size, i + k * size, round, false);
    }
  };
  if (unroll > 0 && size > 1) runUnrolled(unroll);
  const rounds = unroll > 1 && size > 1 && isPadded && 2 * size <= PADDING ? 2 : 1;
  for (; i + rounds * size <= length; i += rounds * size) {
    for (const k of upTo(rounds)) wholeRound(size, i + k * size, round, true);
  }
  if (!isPadded && size > 1 && i < length) lastRound(size, i, length, round);
}
