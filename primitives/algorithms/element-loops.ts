import {
  type ArrayOf,
  checkRange,
  type ElementType,
  type int,
  type Mask,
  type Simd,
  u8,
  type Vec,
} from "lanesmith/simd";
import { bytesOf, converted, masksOf, type Run, upTo } from "./conversions.js";

// The kernels of element-wise array functions. The generator compiles one for each lane-wise primitive and element type.

/** The elements of an input that belong to the current round. `position` counts the inputs from 0. */
type Load = <T extends ElementType>(V: Simd<T>, array: ArrayOf<T>, position: int) => Run<T>;
type Store = <T extends ElementType>(V: Simd<T>, array: ArrayOf<T>, run: Run<T>) => void;
/** It is also told how many elements the round has. */
type Round = (load: Load, store: Store, count: int) => void;

/** Gives the vector of an input at an index. */
type Fetch = <T extends ElementType>(V: Simd<T>, array: ArrayOf<T>, index: int, position: int) => Vec<T>;

function wholeRound(size: int, start: int, round: Round, fetch: Fetch): void {
  round(
    (V, array, position) => (part) => fetch(V, array, start + part * V.lanes, position),
    (V, array, run) => {
      for (const part of upTo(size / V.lanes)) V.store(array, start + part * V.lanes, run(part));
    },
    size,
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
    length - start,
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
    loop(size > 1 ? unroll : 1, (V, array, index) => V.load(array, index));
  };
  const ofArrayAndScalars = (): void => {
    if (first.length < length) return;
    for (const other of others) if (other.length > 1) return;
    // Once they are out of memory, all that depends only on them can be done before the loop.
    const scalars = inputs.map((input) => input[0]);
    loop(unroll, (V, array, index, position) => (position === 0 ? V.load(array, index) : V.splat(scalars[position])));
  };
  if (unroll > 0) ofArrays();
  if (unroll > 0 && size > 1 && others.length > 0) ofArrayAndScalars();
  loop(1, (V, array, index) => (index + V.lanes <= array.length ? V.load(array, index) : V.splat(array[0])));
  if (!isPadded && size > 1 && i < length) lastRound(size, i, length, round);
}

/** How many vectors of the widest type a turn of the main loop handles. */
export const VECTORS_PER_TURN = 4;

type Any = Simd<ElementType>;
/** An array that stands for a parameter of a primitive. Those of a `Uniform` have one element. */
type Varying = readonly ["register", Any, ArrayOf<ElementType>] | readonly ["mask", Any, Uint8Array];
type Uniform = readonly [role: "element" | "int" | "boolean", Any, ArrayOf<ElementType>];

/** How a primitive is applied. `V` is its element type, and it is given the varying operands first. */
type Application<Result> = readonly [
  V: Any,
  primitive: (...operands: unknown[]) => Result,
  varying: readonly Varying[],
  uniform: readonly Uniform[],
  isLong: boolean,
  isPadded: boolean,
];

function applyPrimitive<Result>(
  out: ArrayOf<ElementType>,
  givesMask: boolean,
  [V, primitive, varying, uniform, isLong, isPadded]: Application<Result>,
  finish: (store: Store, results: (part: int) => Result) => void,
): void {
  const elements = uniform.map(([role, , array]) => (role === "boolean" ? array[0] !== 0 : array[0]));
  // A mask is stored as bytes, so a round with one has as many elements as a vector has bytes.
  const Narrow = varying.reduce((has, [role]) => has || role === "mask", givesMask) ? u8 : V;
  const unroll = isLong ? 0 : Math.floor((VECTORS_PER_TURN * Narrow.bits) / V.bits);
  const inputs = varying.map(([, , array]) => array);
  eachRound(out, inputs, Narrow.lanes, unroll, isPadded, (load, store) => {
    const runs = varying.map(([role, W, array], position) =>
      role === "mask" ? masksOf(W, load(u8, array, position)(0)) : load(W, array, position),
    );
    finish(store, (part) => primitive(...runs.map((run) => run(part)), ...elements));
  });
}

export function fillElements<T extends ElementType>(
  Out: Simd<T>,
  out: ArrayOf<T>,
  application: Application<Vec<T>>,
): void {
  applyPrimitive(out, false, application, (store, results) => store(Out, out, results));
}

export function fillMask<T extends ElementType>(
  Out: Simd<T>,
  out: Uint8Array,
  application: Application<Mask<T>>,
): void {
  applyPrimitive(out, true, application, (store, results) => store(u8, out, () => bytesOf(Out, results)));
}

/** It is not unrolled: it is seldom the conversion that takes the time, and there are a hundred of them. */
export function fillConverted<T extends ElementType, U extends ElementType>(
  To: Simd<U>,
  out: ArrayOf<U>,
  From: Simd<T>,
  a: ArrayOf<T>,
  isPadded: boolean,
): void {
  const size = Math.max(From.lanes, To.lanes);
  eachRound(out, [a], size, 0, isPadded, (load, store) => store(To, out, converted(From, load(From, a, 0), To)));
}
