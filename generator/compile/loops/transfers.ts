import { present } from "../../model/collections.js";
import { bitsOf, type ElementType, holdsBigInt } from "../../model/element-types.js";
import { binary, literal } from "../ir/build.js";
import type { ArrayRef, Expression } from "../ir/nodes.js";
import type { Lanes } from "../lower/vectorize/lanes.js";
import { NoVectorForm, type Pack, relative } from "../lower/vectorize/packs.js";
import { namespace } from "../lower/vectorize/primitives.js";

// Loads and stores of evenly spaced elements. `start` is where the first lane's record begins, and nothing is checked.

/** The lanes that an array's elements are loaded into, and stored from. */
export function elementInLanes({ element }: ArrayRef, { layout }: Lanes): ElementType {
  if (holdsBigInt(element)) throw new NoVectorForm("computes with a bigint");
  if (bitsOf(element) >= layout.leastBits) return element;
  return 2 * bitsOf(element) === layout.leastBits ? relative(element, "Wide") : "i32";
}

/** Where the lowest record of one part begins. */
function indexOfPart(start: Expression, stride: number, firstLane: number, lanesInPart: number): Expression {
  return binary("add", start, literal(stride * (stride > 0 ? firstLane : firstLane + lanesInPart - 1)));
}

function expectSideBySide(stride: number): void {
  if (stride !== 1) throw new NoVectorForm("has too few rounds to fill a vector");
}

export function load(array: ArrayRef, start: Expression, stride: number, field: number, lanes: Lanes): Pack {
  const { primitives } = lanes;
  const [element, size] = [elementInLanes(array, lanes), Math.abs(stride)];
  const pack = lanes.fill(element, (firstLane) => {
    const index = indexOfPart(start, stride, firstLane, lanes.lanesOf(element));
    if (element === array.element)
      return size === 1
        ? primitives.call(element, "load", array, index)
        : primitives.call(element, `loadField${size}`, array, index, literal(field));
    expectSideBySide(stride);
    return element === relative(array.element, "Wide")
      ? primitives.call(array.element, "loadWiden", array, index)
      : primitives.call(array.element, "loadWidenBytes", array, index, namespace(element));
  });
  return stride < 0 ? primitives.each("reverse", pack) : pack;
}

/** Writes whole records. Lanes that are wider than the elements hold values that fit them. */
export function store(array: ArrayRef, start: Expression, stride: number, fields: readonly Pack[], lanes: Lanes): void {
  const { primitives } = lanes;
  const ordered = fields.map((pack) => (stride < 0 ? primitives.each("reverse", pack) : pack));
  const element = elementInLanes(array, lanes);
  const width = lanes.lanesOf(element);
  for (let part = 0; part < lanes.layout.count / width; part++) {
    const args = [
      array,
      indexOfPart(start, stride, part * width, width),
      ...ordered.map((pack) => present(pack[part], "a part")),
    ];
    if (element === array.element) {
      primitives.perform(element, fields.length === 1 ? "store" : `storeInterleaved${fields.length}`, ...args);
      continue;
    }
    expectSideBySide(stride);
    if (element === relative(array.element, "Wide")) primitives.perform(element, "storeNarrow", ...args);
    else primitives.perform(element, "storeNarrowBytes", ...args, namespace(array.element));
  }
}
