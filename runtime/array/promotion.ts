import { classOf, copy, isClamped } from "../arrays.js";
import {
  type ArrayConstructorOf,
  bitsOf,
  ELEMENT_TYPES,
  type ElementType,
  holdsBigInt,
  isFloat,
  type TypedArray,
} from "../element-types.js";
import { classNameOf, typeOfTag } from "./function.js";
import type { Caller, Operand } from "./operands.js";

// NumPy's rules for arrays of different element types.

/** Unsigned, signed, float: each kind has values that the one before lacks. */
const kindOf = (type: ElementType): number => "uif".indexOf(type.charAt(0));

/** The first type that holds every element of all the operands, or else `f64`. */
export function commonType(operands: readonly Pick<Operand, "type">[]): ElementType {
  const holdsAll = (wide: ElementType): boolean =>
    operands.every(({ type }) => type === wide || (bitsOf(wide) > bitsOf(type) && isSameKind(type, wide)));
  return ELEMENT_TYPES.find(holdsAll) ?? "f64";
}

/** The operand, with its elements converted as they are read or written. */
export function asType(operand: Operand, type: ElementType): Operand {
  return operand.type === type ? operand : { ...operand, type };
}

/** The type of an array's own elements. Those of a `Uint8ClampedArray` are bytes. */
export function storedType(data: TypedArray): ElementType {
  return typeOfTag(classOf(data)) ?? "u8";
}

/** It is no element type's class, but stands in for that of bytes wherever they are only stored. */
export const CLAMPED_BYTES: ArrayConstructorOf<TypedArray> = /* @__PURE__ */ Object(Uint8ClampedArray);

/** NumPy's `same_kind`: the type converted to may be narrower, but not of an earlier kind. */
export function isSameKind(from: ElementType, to: ElementType): boolean {
  return kindOf(to) >= kindOf(from);
}

/** `out`, as a place for results of a type. */
export function receiving(caller: Caller, out: Operand, type: ElementType): Operand {
  if (isSameKind(type, out.type) || isClamped(out.data)) return asType(out, type);
  const [wanted, found] = [type, out.type].map(classNameOf);
  throw new TypeError(`${caller.name}: \`out\` must be ${wanted}, not ${found}. Convert the result with \`cast\`.`);
}

/** `set` between arrays of any two classes. */
export function convert(to: TypedArray, from: TypedArray, start = 0): void {
  const type = storedType(to);
  const isBig = holdsBigInt(type);
  if (isBig === holdsBigInt(storedType(from))) {
    copy(to, from, start);
    return;
  }
  // An integer that is to wrap loses its high bits first, since a number would lose the low ones.
  const wraps = !isFloat(type) && !isClamped(to);
  for (let i = 0; i < from.length; i++) {
    const x = from[i] ?? 0;
    if (typeof x === "number") to[start + i] = BigInt(Number.isFinite(x) ? Math.trunc(x) : 0);
    else to[start + i] = Number(wraps ? BigInt.asIntN(32, x) : x);
  }
}
