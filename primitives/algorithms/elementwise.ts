import { type ArrayOf, checkRange, type ElementType, type int, type Simd, type Vec } from "lanesmith/simd";
import { type Run, upTo } from "./conversions.js";

// The loops of the element-wise functions of `/array`. The generator writes a kernel around them for each lane-wise
// primitive and element type.

/** The elements of an input that belong to the current round. `position` counts the inputs from 0. */
type Load = <T extends ElementType>(V: Simd<T>, array: ArrayOf<T>, position: int) => Run<T>;
type Store = <T extends ElementType>(V: Simd<T>, array: ArrayOf<T>, run: Run<T>) => void;
type Round = (load: Load, store: Store) => void;

/** Gives the vector of an input at an index. */
type Fetch = <T extends ElementType>(V: Simd<T>, array: ArrayOf<T>, index: int, position: int) => Vec<T>;

function wholeRound(size: int, start: int, round: Round, fetch: Fetch): void {
  round(
    (V, array, position) => (part) => fetch(V, array, start + part * V.lanes, position),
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
 * the loop, and 0 is for a round so long that one copy of it is best. `isPadded` promises that no round is partial.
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
  const loop = (rounds: int, fetch: Fetch): void => {
    for (; i + rounds * size <= length; i += rounds * size) {
      for (const k of upTo(rounds)) wholeRound(size, i + k * size, round, fetch);
    }
  };
  const [first, ...others] = inputs;
  // The two common cases have loops that need not ask which inputs are repeated.
  const ofArrays = (): void => {
    for (const input of inputs) if (input.length < length) return;
    loop(unroll, (V, array, index) => V.load(array, index));
  };
  const ofArrayAndScalars = (): void => {
    if (first.length < length) return;
    for (const other of others) if (other.length > 1) return;
    loop(unroll, (V, array, index, position) => (position === 0 ? V.load(array, index) : V.splat(array[0])));
  };
  if (unroll > 0 && size > 1) {
    ofArrays();
    if (others.length > 0) ofArrayAndScalars();
  }
  loop(1, (V, array, index) => (index + V.lanes <= array.length ? V.load(array, index) : V.splat(array[0])));
  if (!isPadded && size > 1 && i < length) lastRound(size, i, length, round);
}
