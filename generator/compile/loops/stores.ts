import { present } from "../../model/collections.js";
import { binary, lengthOf, literal } from "../ir/build.js";
import { toElement } from "../ir/numbers.js";
import { select, valuesOf } from "../lower/vectorize/expressions.js";
import type { Lanes } from "../lower/vectorize/lanes.js";
import { maskOf } from "../lower/vectorize/masks.js";
import { NoVectorForm, type Pack } from "../lower/vectorize/packs.js";
import { type Append, fieldOf, type Stream } from "./accesses.js";
import { isOutside } from "./preheader.js";
import type { Store } from "./round.js";
import type { Rounds } from "./surroundings.js";
import { elementInLanes, load, store } from "./transfers.js";

// Each of these computes what some rounds write, and gives a function that writes it. No round may give up after that.

export type Commit = () => void;

function storedValues({ array, value }: Store, lanes: Lanes): Pack {
  const element = elementInLanes(array, lanes);
  return valuesOf(element === array.element ? value : toElement(value, array.element), element, undefined, lanes);
}

export function prepareStream(stream: Stream, rounds: Rounds, lanes: Lanes): Commit {
  const { array, stride, stores } = stream;
  const start = rounds.recordOf(stream, present(stores[0], "a store").offset);
  const fields = Array.from({ length: Math.abs(stride) }, (_, field) => {
    const own = stores.find(({ offset }) => fieldOf(stream, offset).field === field)?.store;
    const old = (): Pack => load(array, start, stride, field, lanes);
    if (!own) return old();
    const values = storedValues(own, lanes);
    return own.when.kind === "constant"
      ? values
      : select(maskOf(own.when, elementInLanes(array, lanes), undefined, lanes), values, old(), lanes);
  });
  return () => store(array, start, stride, fields, lanes);
}

/** Whole vectors are written, which no branch on their counts slows. What the last one covered is then put back. */
export function prepareAppend({ store: own }: Append, rounds: Rounds, lanes: Lanes): Commit {
  const { primitives, builder, layout } = lanes;
  const { array, when } = own;
  const { element } = array;
  if (elementInLanes(array, lanes) !== element) throw new NoVectorForm("has too few rounds to fill a vector");
  const mask = maskOf(when, element, undefined, lanes);
  const kept = primitives.each("compress", mask, storedValues(own, lanes));
  const first = builder.compute(rounds.scalar(own.index), "index");
  const room = binary(
    "max",
    binary("sub", lengthOf(array), literal(layout.count + lanes.lanesOf(element) - 1)),
    literal(0),
  );
  rounds.giveUpIf(isOutside(first, rounds.scalar(room)));
  const starts = [first];
  for (const count of primitives.each("count", mask))
    starts.push(builder.compute(binary("add", present(starts.at(-1), "a start"), count), "index"));
  const end = present(starts.at(-1), "an end");
  const covered = primitives.call(element, "load", array, end);
  return () => {
    for (const [part, values] of kept.entries())
      primitives.perform(element, "store", array, present(starts[part], "a start"), values);
    primitives.perform(element, "store", array, end, covered);
  };
}
