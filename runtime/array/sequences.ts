import { classOf, describe } from "../arrays.js";
import { ARRAY_CONSTRUCTORS, type ElementType, type TypedArray } from "../element-types.js";
import { readArrays, readBounds } from "./arguments.js";
import { Blocks } from "./blocks.js";
import type { Scan, Selection, Unpacking } from "./declaration.js";
import { classNameOf } from "./function.js";
import { type Caller, flatOperand, type Operand, type Options, readOperand, readOptions, sizeOf } from "./operands.js";
import { apartFrom } from "./overlap.js";
import { type Plan, planFor } from "./plan.js";
import { convert, receiving } from "./promotion.js";
import { scanAxis } from "./scan-axis.js";
import { SLOT_BYTES, SPARE_SLOT } from "./stage.js";

// The kinds of function that give an array. They read a view in row-major order.

/** The `out` option of a function whose result is a typed array. */
export function readOut(
  caller: Caller,
  options: unknown,
  type: ElementType,
  allowed: readonly (keyof Options)[] = ["out"],
): Operand | undefined {
  const { out } = readOptions(caller, options, allowed);
  const operand = out === undefined ? undefined : receiving(caller, readOperand(caller, "out", out), type);
  if (operand?.kind === "view") throw new TypeError(`${caller.name}: \`out\` must be a typed array, not a view.`);
  return operand;
}

/** `out`, which must have exactly this length, or a new array. */
export function resultFor(caller: Caller, out: Operand | undefined, type: ElementType, length: number): TypedArray {
  if (!out) return new ARRAY_CONSTRUCTORS[type](length);
  if (out.data.length === length) return out.data;
  throw new RangeError(`${caller.name}: \`out\` has length ${out.data.length}, but the result has length ${length}.`);
}

/**
 * These functions write no further than they have read, so `out` may be an input itself. That is not so if any input is
 * a view, which may reorder itself, or have the others read more than once.
 */
function apart(out: Operand | undefined, inputs: readonly Operand[]): readonly Operand[] {
  const areFlat = inputs.every(({ kind }) => kind === "array");
  return out ? inputs.map((input) => apartFrom(out, input, areFlat)) : inputs;
}

export function selection(declared: Selection): Plan {
  const general: Plan["general"] = (dispatcher, args, options) => {
    const { lead, operands } = readArrays(dispatcher, declared, args);
    const { type, name } = lead;
    const kernel = dispatcher.kernel("main", type, name);
    const bounds = readBounds(dispatcher, declared, args, type);
    const out = readOut(dispatcher, options, type);
    const blocks = new Blocks(dispatcher, kernel, apart(out, operands), undefined, "row-major");
    let result = out?.data;
    // The result's length is found first, so that nothing else grows with it.
    if (result ? result.length < blocks.size : !blocks.isSingle) {
      const counter = dispatcher.kernel("count", type, name);
      const counted = new Blocks(dispatcher, counter, operands, undefined, "memory");
      let needed = 0;
      counted.visit((arrays) => {
        needed = Number(counter.call(counted.stage, arrays, ...bounds, needed));
      });
      result ??= new ARRAY_CONSTRUCTORS[type](needed);
      if (needed > result.length)
        throw new RangeError(
          `${dispatcher.name}: \`out\` has length ${result.length}, but ${needed} elements are kept.`,
        );
    }
    const { stage } = blocks;
    let length = 0;
    blocks.visit((arrays) => {
      const count = kernel.call(stage, [stage.slot(SPARE_SLOT, type, arrays[0].length), ...arrays], ...bounds);
      const kept = stage.slot(SPARE_SLOT, type, Number(count));
      if (result) convert(result, kept, length);
      else result = kept.slice();
      length += kept.length;
    }, true);
    return out ? out.data.subarray(0, length) : (result ?? new ARRAY_CONSTRUCTORS[type](0));
  };
  const hasMask = Object.values(declared.params).includes("mask");
  const roomFor: Plan["roomFor"] = (length, second) => (!hasMask || second === length ? length : 0);
  return planFor(declared, { general, roomFor, counts: true });
}

/** Fills `result` block by block. Each block of the input gives `lengthOf` its length elements, which `run` writes. */
function transform(
  blocks: Blocks,
  type: ElementType,
  result: TypedArray,
  lengthOf: (block: TypedArray) => number,
  run: (part: TypedArray, block: TypedArray) => void,
): TypedArray {
  const { stage } = blocks;
  const isInPlace = stage.reaches(result) && classOf(result) === classNameOf(type);
  let written = 0;
  blocks.visit(([block]) => {
    const length = lengthOf(block);
    const part = isInPlace ? result.subarray(written, written + length) : stage.slot(SPARE_SLOT, type, length);
    run(part, block);
    if (!isInPlace) convert(result, part, written);
    written += length;
  }, !isInPlace);
  return result;
}

export function scan(declared: Scan): Plan {
  const { size = (length) => length } = declared;
  const general: Plan["general"] = (dispatcher, args, options) => {
    const { lead, operands } = readArrays(dispatcher, declared, args);
    const kernel = dispatcher.kernel("main", lead.type, lead.name);
    const { type, zero } = kernel.lead;
    const allowed: (keyof Options)[] = declared.size ? ["out"] : ["out", "axis"];
    const given = readOptions(dispatcher, options, allowed);
    if (given.axis !== undefined) return scanAxis(dispatcher, lead, type, given);
    const out = readOut(dispatcher, options, type, allowed);
    const result = resultFor(dispatcher, out, type, size(sizeOf(lead.shape)));
    const blocks = new Blocks(dispatcher, kernel, apart(out, operands), undefined, "row-major");
    let carried: unknown = zero;
    const run = (part: TypedArray, block: TypedArray): void => {
      carried = kernel.call(blocks.stage, [part, block], carried);
    };
    return transform(blocks, type, result, ({ length }) => size(length), run);
  };
  return planFor(declared, { general, roomFor: size });
}

export function unpacking(declared: Unpacking): Plan {
  const [bitsName = "", lengthName] = Object.keys(declared.params);
  const roomFor: Plan["roomFor"] = (bytes, given) => {
    const length = given ?? 8 * bytes;
    return typeof length === "number" && Number.isInteger(length) && length <= 8 * bytes ? length : -1;
  };
  const general: Plan["general"] = (dispatcher, [array, count], options) => {
    const refuse = (name: unknown, problem: string): string => `${dispatcher.name}: \`${name}\` must be ${problem}.`;
    const given = readOperand(dispatcher, bitsName, array, "u8");
    if (given.kind === "view") throw new TypeError(refuse(bitsName, "a Uint8Array, not a view"));
    const out = readOut(dispatcher, options, "u8");
    const length = roomFor(given.data.length, count);
    if (typeof (count ?? 0) !== "number") throw new TypeError(refuse(lengthName, `a number, not ${describe(count)}`));
    if (length < 0)
      throw new RangeError(refuse(lengthName, `an integer from 0 to ${8 * given.data.length}, not ${count}`));
    const result = resultFor(dispatcher, out, "u8", length);
    const kernel = dispatcher.kernel("main", "u8", bitsName);
    const { data } = out ? apartFrom(out, given, false) : given;
    // The result is the larger, so it decides where to cut.
    for (let start = 0; start < length; start += SLOT_BYTES) {
      const part = result.subarray(start, start + SLOT_BYTES);
      const bits = flatOperand(bitsName, "u8", data.subarray(start / 8, Math.ceil((start + part.length) / 8)));
      const blocks = new Blocks(dispatcher, kernel, [bits], undefined, "row-major");
      const run = (bytes: TypedArray, block: TypedArray): unknown => kernel.call(blocks.stage, [bytes, block]);
      transform(blocks, "u8", part, () => part.length, run);
    }
    return result;
  };
  return planFor(declared, { general, roomFor });
}
