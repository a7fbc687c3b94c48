import { cached } from "../../model/collections.js";
import type { ArrayRef, Expression, Variable } from "../ir/nodes.js";
import { NoVectorForm } from "../lower/vectorize/packs.js";
import { type Carried, dependence } from "./carried.js";
import type { Read } from "./graph.js";
import { keyOfTerms, linearOf, strideOf } from "./linear.js";
import type { Store } from "./round.js";

/** The primitives split and join records of up to this many fields. */
export const WIDEST_RECORD = 4;

/** Accesses to one array that lie at constant offsets from each other, and move by a constant stride. */
export interface Stream {
  readonly array: ArrayRef;
  readonly stride: number;
  readonly reads: { readonly read: Read; readonly offset: number }[];
  readonly stores: { readonly store: Store; readonly offset: number }[];
}

/** `out[kept++] = x`. */
export interface Append {
  readonly store: Store;
  readonly cursor: Variable;
}

export interface Accesses {
  readonly streams: readonly Stream[];
  readonly appends: readonly Append[];
  /** The reads that may be anywhere in their arrays. */
  readonly scattered: readonly Read[];
}

const quoted = ({ sourceName }: ArrayRef): string => `\`${sourceName}\``;

/** Sorts the accesses by how they move. `strideOfTerm` gives nothing for a value that does not move evenly. */
export function sortAccesses(
  reads: readonly Read[],
  { round, cursors }: Carried,
  strideOfTerm: (term: Expression) => number | undefined,
): Accesses {
  const { graph } = round;
  const streams = new Map<string, Stream>();
  const streamAt = (array: ArrayRef, index: Expression): Stream | undefined => {
    const linear = linearOf(index);
    const stride = strideOf(linear, strideOfTerm);
    if (stride === undefined || Math.abs(stride) > WIDEST_RECORD) return undefined;
    // Offsets stay small enough to add up in 32 bits.
    const key = [
      graph.idOf(array),
      keyOfTerms(linear, (term) => graph.idOf(term)),
      Math.round(linear.offset / 2 ** 24),
    ].join(":");
    return cached(streams, key, () => ({ array, stride, reads: [], stores: [] }));
  };
  const appends: Append[] = [];
  for (const store of round.stores) {
    const { array, index, when } = store;
    const linear = linearOf(index);
    const cursor = Array.from(cursors.keys()).find((one) => graph.variablesOf(index).has(one));
    const stream = streamAt(array, index);
    if (cursor) {
      const stride = strideOf(linear, (term) => (term === cursor ? 1 : strideOfTerm(term) === 0 ? 0 : undefined));
      if (stride !== 1 || cursors.get(cursor) !== when) throw dependence(cursor);
      appends.push({ store, cursor });
    } else if (!stream) {
      throw new NoVectorForm(`writes to elements of ${quoted(array)} that are not side by side`);
    } else if (stream.stride === 0) {
      throw new NoVectorForm(
        `writes to the same element of ${quoted(array)} in every round; keep it in a variable until the loop ends`,
      );
    } else stream.stores.push({ store, offset: linear.offset });
  }
  const scattered: Read[] = [];
  for (const read of reads) {
    const stream = streamAt(read.array, read.index);
    if (stream) stream.reads.push({ read, offset: linearOf(read.index).offset });
    else scattered.push(read);
    const cursor = Array.from(cursors.keys()).find((one) => graph.variablesOf(read.index).has(one));
    if (cursor) throw dependence(cursor);
  }
  for (const stream of streams.values()) expectOneRecord(stream);
  return { streams: [...streams.values()], appends, scattered };
}

/** The offsets that one round of a stream touches, in whole records, from `low` up to but not including `high`. */
export function windowOf({ reads, stores, stride }: Stream): { readonly low: number; readonly high: number } {
  const offsets = [...reads, ...stores].map(({ offset }) => offset);
  const [low, size] = [Math.min(...offsets), Math.abs(stride) || 1];
  return { low, high: low + Math.ceil((Math.max(...offsets) - low + 1) / size) * size };
}

/** Where the record that holds an offset starts, from the start of the window, and which field of it that is. */
export function fieldOf(stream: Stream, offset: number): { readonly start: number; readonly field: number } {
  const distance = offset - windowOf(stream).low;
  const field = distance % (Math.abs(stream.stride) || 1);
  return { start: distance - field, field };
}

function expectOneRecord(stream: Stream): void {
  if (new Set(stream.stores.map(({ offset }) => fieldOf(stream, offset).start)).size > 1)
    throw new NoVectorForm(`writes to elements of ${quoted(stream.array)} that other rounds write too`);
}

/** Whether vector code writes back, unchanged, elements that the source leaves alone. */
export function rewrites({ stores, stride }: Stream): boolean {
  return (
    stores.length > 0 &&
    (stores.length < Math.abs(stride) || stores.some(({ store }) => store.when.kind !== "constant"))
  );
}

export function readsWhatWasWritten(array: ArrayRef): Error {
  return new NoVectorForm(
    `reads elements of ${quoted(array)} that earlier rounds may have written; write to another array`,
  );
}
