import { areOlder } from "../../load/older-algorithms.js";
import { bitsOf, holdsBigInt, isFloat } from "../../model/element-types.js";
import { binary, compare, lengthOf, literal } from "../ir/build.js";
import type { ArrayRef, Expression } from "../ir/nodes.js";
import { between, isWithin, rangeOf } from "../ir/ranges.js";
import { integersOf } from "../lower/vectorize/integers.js";
import type { Active, Lanes, Surroundings } from "../lower/vectorize/lanes.js";
import { elementOf, NoVectorForm, type Pack, relative } from "../lower/vectorize/packs.js";
import { resized } from "../lower/vectorize/widths.js";
import type { Read } from "./graph.js";

/** A table of more vectors than this is quicker to gather from. */
const MOST_VECTORS = 4;
/** `lookup` keeps a table of this many bytes in registers. */
const MOST_BYTES = 64;

/** Reads at indexes that differ freely between lanes. A lane whose index is outside the array gets some other value. */
export function lookUp({ array, index }: Read, active: Active, loop: Surroundings, lanes: Lanes): Pack {
  if (holdsBigInt(array.element)) throw new NoVectorForm("computes with a bigint");
  const table = array.values?.length ? retyped(array, array.values.map(Number), lanes) : array;
  const { element, values } = table;
  const size = Math.min(values?.length ?? Infinity, (rangeOf(index)?.max ?? Infinity) + 1);
  const fillsVectors = bitsOf(element) >= lanes.layout.leastBits && bitsOf(element) <= 32;
  if (
    fillsVectors &&
    values &&
    bitsOf(element) === 8 &&
    values.length <= MOST_BYTES &&
    // In an older package, `lookup` is the user's own.
    !areOlder(lanes.environment.library.algorithms)
  )
    return integersOf(index, "u8", active, lanes).map((part) => lanes.primitives.call(element, "lookup", table, part));
  if (fillsVectors && size > 0 && size <= Math.min(MOST_VECTORS * lanes.lanesOf(element), 256))
    return permuted(table, size, integersOf(index, relative(element, "Unsigned"), active, lanes), loop, lanes);
  const words = values && bitsOf(element) < 32 ? lanes.environment.table({ element: "i32" }, values) : table;
  return gathered(words, index, active, loop, lanes);
}

/** A constant table of integers, in the narrowest lanes that hold them. */
function retyped(table: ArrayRef, values: readonly number[], lanes: Lanes): ArrayRef {
  const limits = values.reduce(
    ({ min, max }, value) => between(Math.min(min, value), Math.max(max, value)),
    between(Infinity, -Infinity),
  );
  const element = isFloat(table.element) ? undefined : lanes.integersFor(limits);
  return element ? lanes.environment.table({ element }, values) : table;
}

/** The first `size` elements are kept in registers. Each of those gives 0 for the indexes that belong to another. */
function permuted(array: ArrayRef, size: number, indexes: Pack, loop: Surroundings, lanes: Lanes): Pack {
  const { primitives } = lanes;
  const { element } = array;
  const width = lanes.lanesOf(element);
  return Array.from({ length: Math.ceil(size / width) }, (_, position): Pack => {
    const start = literal(position * width);
    const row = loop.hoist(() =>
      primitives.call(
        element,
        "maskLoad",
        primitives.call(element, "firstN", binary("sub", lengthOf(array), start)),
        array,
        start,
      ),
    );
    const own = position === 0 ? indexes : primitives.each("sub", indexes, lanes.splat(start, elementOf(indexes)));
    return own.map((part) => primitives.call(element, "permuteUnsigned", row, part));
  }).reduce((a, b) => primitives.each("or", a, b));
}

function gathered(array: ArrayRef, index: Expression, active: Active, loop: Surroundings, lanes: Lanes): Pack {
  const { primitives } = lanes;
  const { element, sourceName, values } = array;
  if (bitsOf(element) < 32)
    throw new NoVectorForm(
      `reads elements of \`${sourceName}\` that are not side by side, which takes elements of 32 bits or more`,
    );
  let indexes = integersOf(index, "u32", active, lanes);
  if (!values || !isWithin(rangeOf(index), between(0, values.length - 1))) {
    loop.giveUpIf(compare("eq", lengthOf(array), literal(0)));
    indexes = primitives.each("min", indexes, lanes.splat(binary("sub", lengthOf(array), literal(1)), "u32"));
  }
  const wide = resized(indexes, relative(element, "Unsigned"), undefined, lanes);
  return wide.map((part) => primitives.call(element, "gatherUnsigned", array, part));
}
