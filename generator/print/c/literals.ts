import type { Constant } from "../../compile/ir/nodes.js";
import { isFloatType, type ScalarType } from "../../compile/ir/types.js";
import { bitsOf, type ElementType, isFloat, isSigned } from "../../model/element-types.js";

export function scalarTypeName(type: ScalarType | ElementType): string {
  if (type === "bool") return "bool";
  if (isFloat(type)) return type === "f32" ? "float" : "double";
  return `${isSigned(type) ? "" : "u"}int${bitsOf(type)}_t`;
}

/** A literal of exactly this type, in parentheses if it has a sign. */
export function printLiteral(type: ScalarType, value: Constant["value"]): string {
  if (type === "bool") return String(Boolean(value));
  if (isFloatType(type)) return printFloat(Number(value), type === "f32" ? "f" : "");
  const integer = BigInt(value);
  if (type === "u32") return `${integer}u`;
  if (type === "u64") return `UINT64_C(${integer})`;
  // The magnitude of the least integer does not fit its type.
  if (integer === -(2n ** BigInt(bitsOf(type) - 1))) return `INT${bitsOf(type)}_MIN`;
  if (type === "i64") return `INT64_C(${integer})`;
  return integer < 0n ? `(${integer})` : String(integer);
}

function printFloat(value: number, suffix: string): string {
  if (Number.isNaN(value)) return `__builtin_nan${suffix}("")`;
  if (value < 0 || Object.is(value, -0)) return `(-${printFloat(-value, suffix)})`;
  if (value === Infinity) return `__builtin_inf${suffix}()`;
  return `${String(value).replace(/^\d+$/, "$&.0")}${suffix}`;
}

/** UTF-8, with all but plain ASCII in octal. `?` could start a trigraph. */
export function printString(text: string): string {
  const characters = Array.from(Buffer.from(text), (byte) => {
    const character = String.fromCharCode(byte);
    return /[^ -~]|["\\?]/.test(character) ? `\\${byte.toString(8).padStart(3, "0")}` : character;
  });
  return `"${characters.join("")}"`;
}
