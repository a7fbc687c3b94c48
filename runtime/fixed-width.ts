import { bitsOf, type ElementType } from "./element-types.js";
import type { Lane } from "./lanes.js";
import { vectorClassOf } from "./methods.js";
import type { AnyNamespaces } from "./operations.js";
import { Tagged, type Vec } from "./vectors.js";

/** What a namespace from `withLanes` has besides the primitives. */
export interface Shuffles<T extends ElementType> {
  /** For each lane, the one that a constant index names among the lanes of `a` and then of `b`. */
  shuffle(a: Vec<T>, b: Vec<T>, indexes: readonly number[]): Vec<T>;
  /** The low and the high half, as vectors of the namespace with half the lanes. */
  split(v: Vec<T>): [Vec<T>, Vec<T>];
  /** One vector from two of the namespace with half the lanes. */
  join(low: Vec<T>, high: Vec<T>): Vec<T>;
  /** The columns of a square matrix, from as many rows as there are lanes. */
  transpose<const Rows extends readonly Vec<T>[]>(rows: Rows): { -readonly [Row in keyof Rows]: Vec<T> };
}

/** Those members, on the reference target. `namespacesAt` gives the namespaces of a width in bits. */
export function shufflesOf(type: ElementType, lanes: number, namespacesAt: (bits: number) => AnyNamespaces): object {
  const label = `${type}.withLanes(${lanes})`;
  const lanesOf = (v: unknown, count = lanes): readonly Lane[] => {
    if (v instanceof Tagged && v.role === "register" && v.type === type && v.values.length === count) return v.values;
    throw new TypeError(`${label} needs a vector of ${count} ${type} lanes here, not ${v}.`);
  };
  const vectorOf = (values: readonly unknown[]): unknown =>
    new (vectorClassOf(namespacesAt(values.length * bitsOf(type))))("register", type, values);
  const onePerLane = <Item>(items: readonly Item[], what: string): readonly Item[] => {
    if (items.length === lanes) return items;
    throw new RangeError(`${label} needs ${lanes} ${what}, not ${items.length}.`);
  };
  const half = (): number => {
    if (lanes === 1) throw new RangeError("A vector of one lane has no halves.");
    return lanes / 2;
  };
  return {
    shuffle(a: unknown, b: unknown, indexes: readonly number[]) {
      const both = [...lanesOf(a), ...lanesOf(b)];
      const stray = indexes.find((index) => both[index] === undefined);
      if (stray !== undefined)
        throw new RangeError(`An index of ${label}.shuffle is from 0 to ${2 * lanes - 1}, not ${stray}.`);
      return vectorOf(onePerLane(indexes, "indexes").map((index) => both[index]));
    },
    split: (v: unknown) => [lanesOf(v).slice(0, half()), lanesOf(v).slice(half())].map(vectorOf),
    join: (low: unknown, high: unknown) => vectorOf([...lanesOf(low, half()), ...lanesOf(high, half())]),
    transpose: (rows: readonly unknown[]) =>
      onePerLane(rows, "rows").map((_, column) => vectorOf(rows.map((row) => lanesOf(row)[column]))),
  };
}
