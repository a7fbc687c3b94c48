import { bitsOf, type ElementType, holdsBigInt, isFloat } from "../../model/element-types.js";
import { binary, compare, lengthOf, literal } from "../ir/build.js";
import type { ArrayRef, Expression } from "../ir/nodes.js";
import { between, isWithin, rangeOf } from "../ir/ranges.js";
import { integersOf } from "../lower/vectorize/integers.js";
import type { Active, Lanes, Surroundings } from "../lower/vectorize/lanes.js";
import { NoVectorForm, type Pack, relative } from "../lower/vectorize/packs.js";
import { resized } from "../lower/vectorize/widths.js";
import type { Read } from "./graph.js";

/** A table of more vectors than this is quicker to gather from. */
const MOST_VECTORS = 4;
/** `lookup` keeps a table of this many bytes in registers. */
const MOST_BYTES = 64;

/** Reads at indexes that differ freely between lanes. A lane whose index is outside the array gets some other element. */
export function lookUp(read: Read, active: Active, loop: Surroundings, lanes: Lanes): Pack {
  const { array } = read;
  if (holdsBigInt(array.element)) throw new NoVectorForm("computes with a bigint");
  const values = array.values?.map(Number);
  if (!values?.length) return gathered(array, read.index, active, loop, lanes);
  const limits = values.reduce(
    ({ min, max }, value) => between(Math.min(min, value), Math.max(max, value)),
    between(Infinity, -Infinity),
  );
  const element = isFloat(array.element) ? array.element : (lanes.integersFor(limits) ?? array.element);
  if (bitsOf(element) === 8 && values.length <= MOST_BYTES) {
    const table = lanes.environment.table({ element }, values);
    return integersOf(read.index, "u8", active, lanes).map((part) =>
      lanes.primitives.call(element, "lookup", table, part),
    );
  }
  const width = lanes.lanesOf(element);
  if (values.length <= Math.min(MOST_VECTORS * width, 256) && bitsOf(element) <= 32)
    return permuted(values, element, read.index, active, loop, lanes);
  const words = bitsOf(array.element) < 32 ? lanes.environment.table({ element: "i32" }, values) : array;
  return gathered(words, read.index, active, loop, lanes);
}

/** A small table is kept in registers. */
function permuted(
  values: readonly number[],
  element: ElementType,
  index: Expression,
  active: Active,
  loop: Surroundings,
  lanes: Lanes,
): Pack {
  const { primitives } = lanes;
  const [width, unsigned] = [lanes.lanesOf(element), relative(element, "Unsigned")];
  const indexes = integersOf(index, unsigned, active, lanes);
  const row = (start: number): Expression => {
    const table = lanes.environment.table(
      { element },
      Array.from({ length: width }, (_, lane) => values[start + lane] ?? 0),
    );
    return loop.hoist(() => primitives.call(element, "load", table, literal(0)));
  };
  // Each row gives 0 for the indexes that belong to another.
  return Array.from({ length: Math.ceil(values.length / width) }, (_, position): Pack => {
    const [start, vector] = [position * width, row(position * width)];
    const own = start === 0 ? indexes : primitives.each("sub", indexes, lanes.constant(start, unsigned));
    return own.map((part) => primitives.call(element, "permuteUnsigned", vector, part));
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
