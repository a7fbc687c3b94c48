import { allOf, binary, compare, convert, lengthOf, literal } from "../ir/build.js";
import type { Expression } from "../ir/nodes.js";
import { numberBehindIndex } from "../ir/numbers.js";
import { INT32, LARGEST_STEP } from "../ir/ranges.js";
import { type Stream, windowOf } from "./accesses.js";
import type { Analysis } from "./analysis.js";
import { long, roundsUntilClosed } from "./trip-count.js";

// What is tested once, before the loop, so that the vector code needs no bounds checks.

const indexesOf = ({ reads, stores }: Stream): readonly { index: Expression; offset: number }[] => [
  ...reads.map(({ read, offset }) => ({ index: read.index, offset })),
  ...stores.map(({ store, offset }) => ({ index: store.index, offset })),
];

/** The index at which a stream's window starts in the first round. */
export function startOf(stream: Stream): Expression {
  const { index, offset } = indexesOf(stream).reduce((a, b) => (b.offset < a.offset ? b : a));
  return binary("add", index, literal(windowOf(stream).low - offset));
}

/** How many elements lie below a stream's window in the first round, and how many above it. */
function roomAround(stream: Stream): readonly [Expression, Expression] {
  const { low, high } = windowOf(stream);
  const below = convert(startOf(stream), "i64");
  return [below, binary("sub", binary("sub", convert(lengthOf(stream.array), "i64"), below), long(high - low))];
}

/** As `i64`s. In fewer rounds than the least of them, nothing ends the loop, leaves an array or overflows. */
export function limitsOf({ limits, streams, counters, totals }: Analysis): readonly Expression[] {
  const ofStreams = streams.flatMap((stream) => {
    const [below, above] = roomAround(stream);
    return stream.stride === 0 ? [] : roundsUntilClosed(stream.stride > 0 ? above : below, Math.abs(stream.stride));
  });
  const ofCounters = Array.from(counters).flatMap(([counter, step]) => {
    if (step === 0 || Math.abs(step) > LARGEST_STEP) return [];
    const [edge, value] = [INT32.max - LARGEST_STEP, convert(counter, "i64")];
    return roundsUntilClosed(binary(step > 0 ? "sub" : "add", long(edge), value), Math.abs(step));
  });
  const most = Math.min(INT32.max, ...totals.map(({ mostRounds }) => mostRounds));
  return [...limits, ...ofStreams, ...ofCounters, long(most)];
}

/** What must hold of the first round. It may come to hold after some scalar rounds. */
export function canStart({ streams, totals, counters, appends }: Analysis): Expression {
  const isRoom = (room: Expression): Expression => compare("ge", room, long(0));
  const isIndex = (index: Expression): Expression => compare("ge", index, literal(0));
  const ofStreams = streams.flatMap((stream) => {
    const [below, above] = roomAround(stream);
    const exact = indexesOf(stream).flatMap(({ index }) => (numberBehindIndex(index) ? isIndex(index) : []));
    return [...exact, ...(stream.stride >= 0 ? [isRoom(below)] : []), ...(stream.stride <= 0 ? [isRoom(above)] : [])];
  });
  const ofCounters = Array.from(counters).flatMap(([counter, step]) =>
    Math.abs(step) > LARGEST_STEP
      ? []
      : step > 0
        ? compare("ge", counter, literal(INT32.min + LARGEST_STEP))
        : compare("le", counter, literal(INT32.max - LARGEST_STEP)),
  );
  return allOf(
    ...ofStreams,
    ...ofCounters,
    ...appends.map(({ store }) => isIndex(store.index)),
    ...totals.map(({ holds }) => holds),
  );
}
