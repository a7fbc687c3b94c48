import { copy, describe } from "../arrays.js";
import {
  ARRAY_CONSTRUCTORS,
  type ElementType,
  holdsBigInt,
  integerLimits,
  isFloat,
  type TypedArray,
} from "../element-types.js";
import { Blocks, RESULT_SLOT } from "./blocks.js";
import type { Dispatcher } from "./function.js";
import { type Caller, cellOf, flatOperand, type Operand, readOperand, readOptions, sizeOf } from "./operands.js";
import { apartFrom } from "./overlap.js";
import { SLOT_BYTES } from "./stage.js";

// The whole-array functions that give an array. They read a view in row-major order.

/** The `out` option of a function whose result is a typed array. */
export function readOut(caller: Caller, options: unknown, type: ElementType): Operand | undefined {
  const { out } = readOptions(caller, options, ["out"]);
  const operand = out === undefined ? undefined : readOperand(caller, "out", out, type);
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
 * These functions write no further than they have read, so `out` may be the input itself. That is not so if a view
 * reorders the input, or `partner` is a view, which may have it read more than once.
 */
function apart(out: Operand | undefined, input: Operand, partner: Operand = input): Operand {
  return out ? apartFrom(out, input, input.kind === "array" && partner.kind === "array") : input;
}

/** Gathers what `keep` gives for each block. The result's length is found first, so that nothing else grows with it. */
function collect(
  caller: Caller,
  type: ElementType,
  out: Operand | undefined,
  blocks: Blocks,
  countAll: () => number,
  keep: (block: TypedArray) => TypedArray,
): TypedArray {
  const Constructor = ARRAY_CONSTRUCTORS[type];
  const needed = (out ? out.data.length >= blocks.size : blocks.isSingle) ? undefined : countAll();
  if (out && needed !== undefined && needed > out.data.length)
    throw new RangeError(`${caller.name}: \`out\` has length ${out.data.length}, but ${needed} elements are kept.`);
  let result = out?.data ?? (needed === undefined ? undefined : new Constructor(needed));
  let length = 0;
  blocks.visit(([block]) => {
    const kept = keep(block);
    if (result) copy(result, kept, length);
    else result = kept.slice();
    length += kept.length;
  }, true);
  return out ? out.data.subarray(0, length) : (result ?? new Constructor(0));
}

export function selection(dispatcher: Dispatcher, [array, selected]: readonly unknown[], options: unknown): TypedArray {
  const a = readOperand(dispatcher, "a", array);
  const mask = readOperand(dispatcher, "mask", selected, "u8");
  const out = readOut(dispatcher, options, a.type);
  const blocks = new Blocks(dispatcher, [], [apart(out, a, mask)], apart(out, mask, a), "row-major");
  const countAll = (): number => {
    const kernel = dispatcher.kernel("count", "u8");
    const bytes = new Blocks(dispatcher, [kernel], [mask], undefined, "memory");
    let zeros = 0;
    bytes.visit((block) => {
      zeros = Number(kernel.call(bytes.stage, block, 0, zeros));
    });
    return bytes.size === 0 ? 0 : (bytes.size - zeros) * (blocks.size / bytes.size);
  };
  return collect(dispatcher, a.type, out, blocks, countAll, (block) => block);
}

/** The bounds as elements that select the same ones. Those of an empty range are 1 and 0. */
function boundsOf(caller: Caller, type: ElementType, low: unknown, high: unknown): readonly (number | bigint)[] {
  // These throw for what is no number. A bound need not be an element.
  cellOf(caller, "low", low, type);
  cellOf(caller, "high", high, type);
  if (isFloat(type)) return [Number(low), Number(high)];
  const { min, max } = integerLimits(type);
  const from = typeof low === "bigint" ? low : Math.ceil(Number(low));
  const to = typeof high === "bigint" ? high : Math.floor(Number(high));
  const [startsInside, endsInside] = [from > min, to < max];
  const bounds = from <= max && to >= min ? [startsInside ? from : min, endsInside ? to : max] : [1, 0];
  return bounds.map((bound) => (holdsBigInt(type) ? BigInt(bound) : Number(bound)));
}

export function range(dispatcher: Dispatcher, [array, low, high]: readonly unknown[], options: unknown): TypedArray {
  const a = readOperand(dispatcher, "a", array);
  const kernel = dispatcher.kernel("main", a.type);
  const bounds = boundsOf(dispatcher, a.type, low, high);
  const out = readOut(dispatcher, options, a.type);
  const blocks = new Blocks(dispatcher, [kernel], [apart(out, a)], undefined, "row-major");
  const { stage } = blocks;
  const countAll = (): number => {
    const counter = dispatcher.kernel("count", a.type);
    const counted = new Blocks(dispatcher, [counter], [a], undefined, "memory");
    let count = 0;
    counted.visit((block) => {
      count = Number(counter.call(counted.stage, block, ...bounds, count));
    });
    return count;
  };
  return collect(dispatcher, a.type, out, blocks, countAll, (block) => {
    const kept = kernel.call(stage, [stage.slot(RESULT_SLOT, a.type, block.length), block], ...bounds);
    return stage.slot(RESULT_SLOT, a.type, Number(kept));
  });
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
  const isInPlace = stage.reaches(result);
  let written = 0;
  blocks.visit(([block]) => {
    const length = lengthOf(block);
    const part = isInPlace ? result.subarray(written, written + length) : stage.slot(RESULT_SLOT, type, length);
    run(part, block);
    if (!isInPlace) copy(result, part, written);
    written += length;
  }, !isInPlace);
  return result;
}

export function runningSum(dispatcher: Dispatcher, [array]: readonly unknown[], options: unknown): TypedArray {
  const a = readOperand(dispatcher, "a", array);
  const kernel = dispatcher.kernel("main", a.type);
  const out = readOut(dispatcher, options, a.type);
  const result = resultFor(dispatcher, out, a.type, sizeOf(a.shape));
  const blocks = new Blocks(dispatcher, [kernel], [apart(out, a)], undefined, "row-major");
  let total: unknown = holdsBigInt(a.type) ? 0n : 0;
  return transform(
    blocks,
    a.type,
    result,
    ({ length }) => length,
    (part, block) => {
      total = kernel.call(blocks.stage, [part, block], total);
    },
  );
}

export function packing(dispatcher: Dispatcher, [array]: readonly unknown[], options: unknown): TypedArray {
  const mask = readOperand(dispatcher, "mask", array, "u8");
  const kernel = dispatcher.kernel("main", "u8");
  const out = readOut(dispatcher, options, "u8");
  const result = resultFor(dispatcher, out, "u8", Math.ceil(sizeOf(mask.shape) / 8));
  const blocks = new Blocks(dispatcher, [kernel], [apart(out, mask)], undefined, "row-major");
  return transform(
    blocks,
    "u8",
    result,
    ({ length }) => Math.ceil(length / 8),
    (part, block) => kernel.call(blocks.stage, [part, block]),
  );
}

export function unpacking(dispatcher: Dispatcher, [array, count]: readonly unknown[], options: unknown): TypedArray {
  const given = readOperand(dispatcher, "bits", array, "u8");
  if (given.kind === "view") throw new TypeError("unpackBits: `bits` must be a Uint8Array, not a view.");
  const out = readOut(dispatcher, options, "u8");
  const most = 8 * given.data.length;
  const length = count ?? most;
  if (typeof length !== "number")
    throw new TypeError(`unpackBits: \`length\` must be a number, not ${describe(length)}.`);
  if (!Number.isInteger(length) || length < 0 || length > most)
    throw new RangeError(`unpackBits: \`length\` must be an integer from 0 to ${most}, not ${length}.`);
  const result = resultFor(dispatcher, out, "u8", length);
  const kernel = dispatcher.kernel("main", "u8");
  const { data } = out ? apartFrom(out, given, false) : given;
  // The result is the larger, so it decides where to cut.
  for (let start = 0; start < length; start += SLOT_BYTES) {
    const part = result.subarray(start, start + SLOT_BYTES);
    const bits = flatOperand("bits", "u8", data.subarray(start / 8, Math.ceil((start + part.length) / 8)));
    const blocks = new Blocks(dispatcher, [kernel], [bits], undefined, "row-major");
    transform(
      blocks,
      "u8",
      part,
      () => part.length,
      (bytes, block) => kernel.call(blocks.stage, [bytes, block]),
    );
  }
  return result;
}
