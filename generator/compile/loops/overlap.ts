import { rootOf } from "../ir/arrays.js";
import { allOf, anyOf, binary, compare, convert, lengthOf, literal, unary } from "../ir/build.js";
import type { ArrayRef, Expression } from "../ir/nodes.js";
import { bytesOf } from "../ir/types.js";
import { type Append, readsWhatWasWritten, rewrites, type Stream, windowOf } from "./accesses.js";
import type { Analysis } from "./analysis.js";
import { startOf } from "./preconditions.js";
import { long } from "./trip-count.js";

/*
 * Vector code does all the reads of some rounds, and then all their writes. That gives JavaScript's results unless one
 * of those rounds reads or writes what an earlier one wrote. Arguments may overlap, so this is tested at run time.
 */

/** Bytes from `low` up to but not including `high`, as `i64`s. */
interface Extent {
  readonly low: Expression;
  readonly high: Expression;
}

interface Footprint {
  readonly array: ArrayRef;
  readonly isWritten: boolean;
  /** In all the rounds. */
  readonly whole: Extent;
  readonly stream?: Stream;
  readonly append?: Append;
}

export interface Overlap {
  readonly isHarmless: Expression;
  /** Whether running some rounds a second time changes nothing. */
  readonly canRepeat: Expression;
}

function addressOf(array: ArrayRef, index: Expression): Expression {
  const start: Expression = { kind: "address", type: "i64", array };
  return binary("add", start, binary("mul", convert(index, "i64"), long(bytesOf(array.element))));
}

const plus = (address: Expression, bytes: number): Expression => binary("add", address, long(bytes));
const isBelow = (a: Extent, b: Extent, gap = 0): Expression => compare("le", plus(a.high, gap), b.low);
const strideInBytes = ({ array, stride }: Stream): number => stride * bytesOf(array.element);

function firstRoundOf(stream: Stream): Extent {
  const { low, high } = windowOf(stream);
  const start = addressOf(stream.array, startOf(stream));
  return { low: start, high: plus(start, (high - low) * bytesOf(stream.array.element)) };
}

function footprintsOf({ streams, appends, scattered }: Analysis, rounds: Expression): readonly Footprint[] {
  const restOf = (array: ArrayRef, start: Expression): Extent => ({
    low: addressOf(array, start),
    high: addressOf(array, lengthOf(array)),
  });
  const ofStream = (stream: Stream): Footprint => {
    const { low, high } = firstRoundOf(stream);
    const travel = binary("mul", plus(convert(rounds, "i64"), -1), long(strideInBytes(stream)));
    const moved = (address: Expression, moves: boolean): Expression =>
      moves ? binary("add", address, travel) : address;
    const whole = { low: moved(low, stream.stride < 0), high: moved(high, stream.stride > 0) };
    return { array: stream.array, isWritten: stream.stores.length > 0, whole, stream };
  };
  return [
    ...streams.map(ofStream),
    ...appends.map((append) => ({
      array: append.store.array,
      isWritten: true,
      whole: restOf(append.store.array, append.store.index),
      append,
    })),
    ...Array.from(new Set(scattered.map(({ array }) => array)), (array) => ({
      array,
      isWritten: false,
      whole: restOf(array, literal(0)),
    })),
  ].filter(({ array }) => !rootOf(array).values);
}

/** Whether so many rounds can run at once, if different arrays do not overlap. */
export function isSafeWithin(analysis: Analysis, count: number): boolean {
  return analysis.streams.every((stream) => isSafeInPlace(stream, stream, count, analysis));
}

/** For vector code that runs up to `count` rounds at once, and `rounds` in all. */
export function overlapOf(analysis: Analysis, count: number, rounds: Expression): Overlap {
  const { streams, appends, totals, cursors, latest, changesOthers, looksBack } = analysis;
  for (const stream of streams)
    if (!isSafeInPlace(stream, stream, count, analysis)) throw readsWhatWasWritten(stream.array);
  const footprints = footprintsOf(analysis, rounds);
  const pairs = footprints.flatMap((a, position) =>
    footprints
      .slice(position + 1)
      .flatMap((b) => (a.isWritten ? [[a, b] as const] : b.isWritten ? [[b, a] as const] : [])),
  );
  const tests = pairs.map(([written, other]) => {
    if (written.array === other.array && !other.stream && !other.append) throw readsWhatWasWritten(other.array);
    const areApart = anyOf(isBelow(written.whole, other.whole), isBelow(other.whole, written.whole));
    return {
      areApart,
      isHarmless: looksBack ? areApart : anyOf(areApart, keepsOrder(written, other, count, analysis)),
    };
  });
  const touchesOthers = appends.length > 0 || streams.some(rewrites);
  const isPrivate = touchesOthers ? unary("not", { kind: "shared", type: "bool" }) : literal(true);
  const gathers =
    totals.length + appends.length > 0 || streams.some(({ reads, stores }) => reads.length > 0 && stores.length > 0);
  return {
    isHarmless: allOf(isPrivate, ...tests.map(({ isHarmless }) => isHarmless)),
    canRepeat:
      gathers || changesOthers || cursors.size + latest.size > 0
        ? literal(false)
        : allOf(...tests.map(({ areApart }) => areApart)),
  };
}

/** Whether two footprints that share bytes still meet them in the source's order. */
function keepsOrder(written: Footprint, other: Footprint, count: number, analysis: Analysis): Expression {
  const [a, b] = [written.stream, other.stream];
  if (!b) return literal(false);
  const theirs = firstRoundOf(b);
  const isSameSize = bytesOf(written.array.element) === bytesOf(b.array.element);
  if (written.append) {
    const { time } = written.append.store;
    const readsFirst = b.reads.every(({ read }) => (analysis.round.readTimes.get(read) ?? Infinity) < time);
    return isSameSize && b.stride === 1 && !other.isWritten && readsFirst
      ? compare("le", written.whole.low, theirs.low)
      : literal(false);
  }
  if (!a || strideInBytes(a) !== strideInBytes(b)) return literal(false);
  const [ours, gap] = [firstRoundOf(a), (count - 1) * Math.abs(strideInBytes(a))];
  if (other.isWritten) return anyOf(isBelow(ours, theirs, gap), isBelow(theirs, ours, gap));
  // A read that is ahead of the writes sees none of them.
  const [gapAbove, gapBelow] = a.stride > 0 ? [0, gap] : [gap, 0];
  const shift = (windowOf(a).low - windowOf(b).low) * bytesOf(a.array.element);
  const isInPlace =
    isSameSize && isSafeInPlace(a, b, count, analysis)
      ? compare("eq", ours.low, plus(theirs.low, shift))
      : literal(false);
  return anyOf(isInPlace, isBelow(ours, theirs, gapAbove), isBelow(theirs, ours, gapBelow));
}

/** Whether the reads of one stream can come before the writes of another, if equal offsets are the same element. */
function isSafeInPlace(written: Stream, reading: Stream, count: number, { round }: Analysis): boolean {
  return written.stores.every(({ store, offset }) =>
    reading.reads.every(({ read, offset: own }) => {
      const roundsLater = (offset - own) / written.stride;
      if (roundsLater === 0) return written === reading || (round.readTimes.get(read) ?? Infinity) < store.time;
      return !Number.isInteger(roundsLater) || roundsLater < 0 || roundsLater >= count;
    }),
  );
}
