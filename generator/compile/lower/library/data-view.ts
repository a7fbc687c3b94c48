import { ARRAY_CONSTRUCTORS, ELEMENT_TYPES, type ElementType, isFloat } from "../../../model/element-types.js";
import { reinterpret } from "../../ir/bits.js";
import { binary, conditional, constant, convert, lengthOf, literal } from "../../ir/build.js";
import type { ArrayRef, Expression } from "../../ir/nodes.js";
import { toBoolean, toElement, toStorable } from "../../ir/numbers.js";
import { bytesOf } from "../../ir/types.js";
import type { Builder } from "../core/builder.js";
import { type Argument, type CallSite, expectScalar, type Value, VOID } from "../core/values.js";
import { emitCheck, expectElement, expectWritable, lowerWholeIndex } from "../data/arrays.js";
import { byteOffsetOf, viewOfBuffer } from "../data/buffers.js";
import { builtinFunction, expectArguments } from "./globals.js";

// A `DataView` reads and writes single bytes. Compilers, and the printer of WebAssembly, join them into one access.

export function constructDataView(site: CallSite): Value {
  return { kind: "data view", bytes: viewOfBuffer({ element: "u8" }, site) };
}

export function memberOfDataView(bytes: ArrayRef, name: string): Value | undefined {
  if (name === "byteLength") return lengthOf(bytes);
  if (name === "byteOffset") return byteOffsetOf(bytes);
  if (name === "buffer") return { kind: "buffer", array: bytes };
  const element = ELEMENT_TYPES.find((one) => ARRAY_CONSTRUCTORS[one].name === `${name.slice(3)}Array`);
  const access = name.startsWith("get") ? get : name.startsWith("set") ? set : undefined;
  return element && access && builtinFunction(name, (site) => access(bytes, element, name, site));
}

function get(bytes: ArrayRef, element: ElementType, name: string, site: CallSite): Value {
  const { builder } = site.lowering;
  const size = bytesOf(element);
  const isLittle = isLittleEndian(site.args[1], builder);
  const index = checkedOffset(bytes, size, name, site);
  const wordAt = (offset: number): Expression => {
    const parts = Array.from({ length: Math.min(size, 4) }, (_, position) => {
      const at = binary("add", index, literal(offset + position));
      return binary("shl", { kind: "read", type: "i32", array: bytes, index: at }, literal(8 * position));
    });
    const word = builder.compute(
      parts.reduce((low, high) => binary("or", low, high)),
      "word",
    );
    return conditional(isLittle, word, reversed(word, size));
  };
  const bits = size === 8 ? joined(wordAt(0), wordAt(4), isLittle) : wordAt(0);
  return builder.compute(isFloat(element) ? reinterpret(bits) : toElement(bits, element), "item");
}

function set(bytes: ArrayRef, element: ElementType, name: string, site: CallSite): Value {
  const { builder } = site.lowering;
  const size = bytesOf(element);
  const [, given = { value: VOID, node: site.node }] = expectArguments(name, 2, site);
  const stored = toStorable(expectElement(given, element), element);
  const bits = builder.fixExpression(
    isFloat(element) ? reinterpret(stored) : convert(stored, size === 8 ? "i64" : "i32"),
  );
  const isLittle = isLittleEndian(site.args[2], builder);
  expectWritable({ value: bytes, node: site.node });
  const index = checkedOffset(bytes, size, name, site);
  const low = convert(bits, "i32");
  const high = size === 8 ? convert(binary("shr", bits, literal(32n)), "i32") : undefined;
  const words = high ? [conditional(isLittle, low, high), conditional(isLittle, high, low)] : [low];
  for (const [number, unfixed] of words.entries()) {
    const plain = builder.fixExpression(unfixed);
    const word = builder.fixExpression(conditional(isLittle, plain, reversed(plain, size)), "word");
    for (let position = 0; position < Math.min(size, 4); position++) {
      const at = binary("add", index, literal(4 * number + position));
      builder.emit({ kind: "write", array: bytes, index: at, value: binary("shr", word, literal(8 * position)) });
    }
  }
  return VOID;
}

function checkedOffset(bytes: ArrayRef, size: number, name: string, site: CallSite): Expression {
  const { node, lowering } = site;
  const [offset = { value: VOID, node }] = expectArguments(name, 1, site);
  const index = lowerWholeIndex(offset, lowering);
  emitCheck(bytes, index, literal(size), lowering);
  return index;
}

function isLittleEndian(argument: Argument | undefined, builder: Builder): Expression {
  if (!argument || argument.value.kind === "void") return literal(false);
  return builder.fixExpression(toBoolean(expectScalar(argument, "The byte order")));
}

/** The low bytes of a word, up to four, in the other order. */
function reversed(word: Expression, size: number): Expression {
  const count = Math.min(size, 4);
  const moved = Array.from({ length: count }, (_, position) => {
    const byte = binary("and", binary("shr", word, literal(8 * position)), literal(255));
    return binary("shl", byte, literal(8 * (count - 1 - position)));
  });
  return moved.reduce((high, low) => binary("or", high, low));
}

function joined(first: Expression, second: Expression, isLittle: Expression): Expression {
  const [low, high] = [conditional(isLittle, first, second), conditional(isLittle, second, first)];
  const shifted = binary("shl", convert(high, "i64"), constant("i64", 32n));
  return binary("or", shifted, convert(convert(low, "u32"), "i64"));
}
