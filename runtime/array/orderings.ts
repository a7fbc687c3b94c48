import { describe } from "../arrays.js";
import { ARRAY_CONSTRUCTORS, bitsOf, type ElementType, isFloat, isSigned, type TypedArray } from "../element-types.js";
import type { Signature } from "./declaration.js";
import type { Dispatcher } from "./function.js";
import { type ArrayKernel, LONGEST_CALL } from "./kernel.js";
import { type Operand, readOperand, readOptions, sizeOf } from "./operands.js";
import { type Plan, planFor } from "./plan.js";
import { convert } from "./promotion.js";
import { withRoom } from "./room.js";
import { readOut, resultFor } from "./sequences.js";
import type { Stage } from "./stage.js";
import { trackOf } from "./walk.js";

// The kinds of function that put elements in order. They read a view in row-major order, and write `out` last.

/** Six tables of 2,048 for the radix sort, and 256 for the ranges that a quicksort has waiting. */
const COUNTS = ["i32", 12_544] as const;
/** `topK` looks at so many elements at a time. */
const BLOCK = 4096;

export function unsignedLike(type: ElementType): ElementType {
  const bits = bitsOf(type);
  return bits === 8 ? "u8" : bits === 16 ? "u16" : bits === 32 ? "u32" : "u64";
}

export function viewedAs(type: ElementType, { buffer, byteOffset, length }: TypedArray): TypedArray {
  return new ARRAY_CONSTRUCTORS[type](buffer, byteOffset, length);
}

/** The elements of an operand as keys: unsigned integers that are in the wanted order. */
class Keys {
  readonly type: ElementType;
  readonly length: number;
  readonly recode: ArrayKernel;

  constructor(
    dispatcher: Dispatcher,
    readonly operand: Operand,
    private readonly descends: boolean,
  ) {
    this.type = unsignedLike(operand.type);
    this.length = sizeOf(operand.shape);
    this.recode = dispatcher.kernel("keys", this.type, operand.name);
    // A kernel counts in 32 bits, and needs room for each key twice.
    if (this.length >= LONGEST_CALL - BLOCK * 16)
      throw new RangeError(`${dispatcher.name}: \`${operand.name}\` has ${this.length} elements, which is too many.`);
  }

  read(stage: Stage, start: number, keys: TypedArray): void {
    trackOf(this.operand).read(start, viewedAs(this.operand.type, keys));
    this.turn(stage, keys, false);
  }

  /** The elements that some keys stand for, in their place. */
  elementsOf(stage: Stage, keys: TypedArray): TypedArray {
    this.turn(stage, keys, true);
    return viewedAs(this.operand.type, keys);
  }

  private turn(stage: Stage, keys: TypedArray, isBack: boolean): void {
    const { type } = this.operand;
    this.recode.call(stage, [keys], isSigned(type), isFloat(type), this.descends, isBack);
  }
}

export function sorting(declared: Signature): Plan {
  const general: Plan["general"] = (dispatcher, [a], options) => {
    const source = new Keys(dispatcher, readOperand(dispatcher, "a", a), false);
    const { type, length, operand } = source;
    const result = resultFor(dispatcher, readOut(dispatcher, options, operand.type), operand.type, length);
    const kernel = dispatcher.kernel("main", type, "a");
    if (length === 0) return result;
    withRoom(dispatcher, [kernel, source.recode], [[type, 2 * length], COUNTS], (stage, [keys, counts]) => {
      source.read(stage, 0, keys.subarray(0, length));
      const start = Number(kernel.call(stage, [keys, counts]));
      convert(result, source.elementsOf(stage, keys.subarray(start, start + length)));
    });
    return result;
  };
  return planFor(declared, { general });
}

/** Gives the indexes of all the elements, least first. With a `count`, it gives so many and their values, greatest first. */
export function ranking(declared: Signature): Plan {
  const [, countName] = Object.keys(declared.params);
  const general: Plan["general"] = (dispatcher, [a, count], options) => {
    const source = new Keys(dispatcher, readOperand(dispatcher, "a", a), countName !== undefined);
    if (countName === undefined) {
      const indexes = resultFor(dispatcher, readOut(dispatcher, options, "i32"), "i32", source.length);
      rank(dispatcher, source, indexes);
      return indexes;
    }
    readOptions(dispatcher, options, []);
    if (typeof count !== "number")
      throw new TypeError(`${dispatcher.name}: \`${countName}\` must be a number, not ${describe(count)}.`);
    if (!Number.isInteger(count) || count < 0)
      throw new RangeError(`${dispatcher.name}: \`${countName}\` must be an integer of 0 or more, not ${count}.`);
    const indexes = new Int32Array(Math.min(count, source.length));
    const values = new ARRAY_CONSTRUCTORS[source.operand.type](indexes.length);
    rank(dispatcher, source, indexes, values);
    return { values, indexes };
  };
  return planFor(declared, { general });
}

/**
 * Fills `ranked` with the indexes of the least keys. Candidates pile up until their room is full. They are then sorted and
 * cut back, and from there on a key must be below the last of those to be a candidate.
 */
function rank(dispatcher: Dispatcher, source: Keys, ranked: TypedArray, values?: TypedArray): void {
  const { type, length } = source;
  const wanted = ranked.length;
  const [sort, admit] = [dispatcher.kernel("main", type, "a"), dispatcher.kernel("admit", type, "a")];
  if (wanted === 0) return;
  const room = Math.min(length, 2 * (wanted + BLOCK));
  const needs = [[type, 2 * room], ["i32", 2 * room], COUNTS] as const;
  withRoom(dispatcher, [sort, admit, source.recode], needs, (stage, [keys, indexes, counts]) => {
    let [held, bar] = [0, -1];
    const cutBack = (): void => {
      const start = Number(sort.call(stage, [keys, indexes, counts], held));
      if (start > 0) for (const array of [keys, indexes]) array.copyWithin(0, start, start + wanted);
      [held, bar] = [wanted, wanted - 1];
    };
    for (let start = 0; start < length; start += BLOCK) {
      const count = Math.min(BLOCK, length - start);
      if (held + count > room) cutBack();
      source.read(stage, start, keys.subarray(held, held + count));
      held = Number(admit.call(stage, [keys, indexes], held, held + count, start, bar));
    }
    cutBack();
    convert(ranked, indexes.subarray(0, wanted));
    if (values) convert(values, source.elementsOf(stage, keys.subarray(0, wanted)));
  });
}
