import { bitsOf, type ElementType, isFloat } from "../../../model/element-types.js";
import type { Interval } from "../../ir/ranges.js";
import type { Lanes } from "./lanes.js";
import { elementOf, holds, type Pack, pairsOf, relative } from "./packs.js";
import { namespace } from "./primitives.js";

// Moves packs between element types.

export function reinterpreted(pack: Pack, to: ElementType, { primitives }: Lanes): Pack {
  return elementOf(pack) === to ? pack : primitives.each("reinterpret", pack, namespace(to));
}

/** To twice the width. */
export function widened(pack: Pack, to: ElementType, { primitives }: Lanes): Pack {
  const from = elementOf(pack);
  const isPlain = to === relative(from, "Wide");
  return pack.flatMap((part) =>
    ["widenLow", "widenHigh"].map((half) =>
      isPlain ? primitives.call(from, half, part) : primitives.call(from, `${half}To`, part, namespace(to)),
    ),
  );
}

/** To a narrower type. Integers stop at its limits, and floats round. */
export function saturated(pack: Pack, to: ElementType, lanes: Lanes): Pack {
  const from = elementOf(pack);
  const next = bitsOf(from) === 2 * bitsOf(to) ? to : relative(relative(from, "Signed"), "Narrow");
  const [functor, second] = isFloat(next) ? ["narrow", []] : ["narrowTo", [namespace(next)]];
  const halved = pairsOf(pack).map((pair) => lanes.primitives.call(from, functor, ...pair, ...second));
  return next === to ? halved : saturated(halved, to, lanes);
}

/** Integers in another type, which wrap where they do not fit. Knowing that they do fit saves instructions. */
export function resized(pack: Pack, to: ElementType, range: Interval | undefined, lanes: Lanes): Pack {
  const from = elementOf(pack);
  if (bitsOf(from) === bitsOf(to)) return reinterpreted(pack, to, lanes);
  if (bitsOf(from) < bitsOf(to)) return resized(widened(pack, relative(from, "Wide"), lanes), to, range, lanes);
  const fitting = [to, relative(to, "Signed"), relative(to, "Unsigned")].find((element) => holds(element, range));
  const narrower = fitting
    ? saturated(reinterpreted(pack, relative(from, "Signed"), lanes), fitting, lanes)
    : pairsOf(pack).map((pair) => lanes.primitives.call(from, "narrowWrapping", ...pair));
  return resized(narrower, to, range, lanes);
}

/** The same choice of lanes, as masks of another type. */
export function maskAs(mask: Pack, to: ElementType, lanes: Lanes): Pack {
  const { primitives } = lanes;
  const from = elementOf(mask);
  if (from === to) return mask;
  if (bitsOf(from) === bitsOf(to)) return primitives.each("castMask", mask, namespace(to));
  const signed = relative(to, "Signed");
  let ones = primitives.each("toVector", maskAs(mask, relative(from, "Signed"), lanes));
  // Few targets saturate or compare 64-bit integers, and each half of such a lane says the same.
  if (bitsOf(from) === 64) ones = resized(ones, "i32", undefined, lanes);
  if (bitsOf(to) < 64) {
    const chosen = primitives.each(
      "lessThan",
      resized(ones, signed, { min: -1, max: 0 }, lanes),
      lanes.constant(0, signed),
    );
    return maskAs(chosen, to, lanes);
  }
  const floats = widened(resized(ones, "i32", undefined, lanes), "f64", lanes);
  return maskAs(primitives.each("lessThan", floats, lanes.constant(0, "f64")), to, lanes);
}
