import type { Instance } from "../../../model/library.js";
import { lengthOf } from "../../ir/build.js";
import type { ArrayRef } from "../../ir/nodes.js";
import type { CallSite, Value } from "../core/values.js";

const bitsOf = new WeakMap<Value, ArrayRef>();

/** A `Float16Array`, which crosses into a kernel as its bits. Those are not its elements, so only some primitives see them. */
export function halfArray(bits: ArrayRef): Value {
  const value: Value = {
    kind: "builtin",
    name: bits.sourceName,
    typeName: "Float16Array",
    member: (name) => (name === "length" ? lengthOf(bits) : undefined),
  };
  bitsOf.set(value, bits);
  return value;
}

/** The call, with the bits of each `Float16Array` that is given to a parameter for halves. */
export function withHalfBits(overloads: readonly Instance[], site: CallSite): CallSite {
  const args = site.args.map((arg, position) => {
    const bits = bitsOf.get(arg.value);
    return bits && overloads.every(({ primitive }) => primitive.params[position]?.halves)
      ? { ...arg, value: bits }
      : arg;
  });
  return { ...site, args };
}
