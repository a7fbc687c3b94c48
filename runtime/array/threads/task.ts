import { PADDING } from "../../alloc.js";
import { isClamped } from "../../arrays.js";
import {
  ARRAY_CONSTRUCTORS,
  type ElementType,
  holdsBigInt,
  MAX_ARRAY_LENGTH,
  type TypedArray,
} from "../../element-types.js";
import { WHOLE_VECTORS } from "../halves.js";
import type { ArrayKernel } from "../kernel.js";
import type { Bench } from "../mapping.js";
import { BLOCK_LENGTH } from "../panels.js";
import { storedType } from "../promotion.js";
import { asBits, type Track, typeOfWidth } from "../walk.js";
import type { HelperFamilies } from "./helpers.js";
import { rectanglesOf } from "./rectangles.js";
import type { Shift, Step } from "./shift.js";

/** What a task is given by its shift. */
export interface Desk extends Pick<Shift, "stage" | "takes"> {
  /** A kernel of the call has no code for a partial vector. */
  readonly pads: boolean;
  /** Memory that the threads reach, until the task is over. It is aligned for any type. */
  reserve(bytes: number): readonly [buffer: ArrayBufferLike, address: number];
  /** One that the threads can run. */
  helper(part: keyof HelperFamilies, key: string): ArrayKernel | undefined;
}

const inWholeVectors = (length: number): number => Math.ceil(length / WHOLE_VECTORS) * WHOLE_VECTORS;

/**
 * Some steps for one thread to take in order, and the sequels that the caller runs after them. Elements are gathered,
 * converted and scattered by steps if the threads reach them, and else by the caller.
 */
export class Task implements Bench {
  readonly steps: Step[] = [];
  /** Of the arrays of all the steps. */
  bytes = 0;
  private readonly sequels: (() => unknown)[] = [];

  constructor(private readonly desk: Desk) {}

  isInPlace(track: Track, count: number): boolean {
    return track.isFlat && this.desk.stage.reaches(track) && !(this.desk.pads && count % PADDING !== 0);
  }

  /** Each call gives new room, whatever the slot. It can be read to the end of a vector. */
  room(_slot: number, type: ElementType, length: number): TypedArray {
    const Constructor = ARRAY_CONSTRUCTORS[type];
    return new Constructor(...this.desk.reserve(inWholeVectors(length) * Constructor.BYTES_PER_ELEMENT), length);
  }

  peek(track: Track, slot: number, start: number, count: number): TypedArray {
    return this.isInPlace(track, count)
      ? track.window(start, count)
      : track.read(start, this.room(slot, track.type, count));
  }

  read(track: Track, slot: number, start: number, count: number): TypedArray {
    if (this.isInPlace(track, count)) return track.window(start, count);
    return this.gather(track, start, this.room(slot, track.type, count));
  }

  /** Fills a block, which lies in this task's room, with the elements from `start` on. */
  gather(track: Track, start: number, block: TypedArray): TypedArray {
    const { length } = block;
    const stored = storedType(track.operand.data);
    const way = this.wayOf(track, start, length, stored, track.type);
    if (!way) return track.read(start, block);
    const isRead = way.conversions.length > 0 && track.isDense && length % WHOLE_VECTORS === 0;
    const gathered = isRead
      ? track.window(start, length)
      : way.conversions.length > 0
        ? this.room(0, stored, length)
        : block;
    if (!isRead) way.move(gathered, false);
    this.convert(way.conversions, gathered, block);
    return block;
  }

  /** The block lies in this task's room. */
  write(track: Track, start: number, block: TypedArray, mask?: TypedArray): void {
    const { length } = block;
    const { data } = track.operand;
    const way = mask || isClamped(data) ? undefined : this.wayOf(track, start, length, track.type, storedType(data));
    if (!way) {
      this.after(() => track.write(start, block, mask));
      return;
    }
    const isWritten = way.conversions.length > 0 && track.isDense && length % WHOLE_VECTORS === 0;
    const converted = isWritten
      ? track.window(start, length)
      : way.conversions.length > 0
        ? this.room(0, storedType(data), length)
        : block;
    this.convert(way.conversions, block, converted);
    if (!isWritten) way.move(converted, true);
  }

  call(
    kernel: ArrayKernel,
    arrays: readonly TypedArray[],
    scalars: readonly unknown[] = [],
    results?: TypedArray,
  ): void {
    this.steps.push({ kernel, arrays, scalars, results });
    for (const { byteLength } of arrays) this.bytes += byteLength;
  }

  /** Room for what so many calls of a reduction's kernel give. */
  resultsOf({ start }: ArrayKernel, count: number): TypedArray {
    return this.room(0, typeof start === "bigint" ? "i64" : "f64", count);
  }

  /** How many elements a mask from `peek` selects. */
  countSelected(mask: TypedArray): number {
    const kernel = this.desk.helper("count", "u8");
    if (kernel) return mask.length - Number(kernel.call(this.desk.stage, [mask], 0, 0));
    let count = 0;
    for (let i = 0; i < mask.length; i++) if (mask[i] !== 0) count++;
    return count;
  }

  /** Sequels run in the order in which they were planned. One that returns true ends the work. */
  after(sequel: () => unknown): void {
    this.sequels.push(sequel);
  }

  /** Gives whether the work has ended. */
  finish(): boolean {
    return this.sequels.some((sequel) => sequel() === true);
  }

  /** How steps can bring some elements of a track from one type to another, unless the caller must. */
  private wayOf(
    track: Track,
    start: number,
    count: number,
    from: ElementType,
    to: ElementType,
  ): { conversions: readonly ArrayKernel[]; move(block: TypedArray, isWrite: boolean): void } | undefined {
    const { data } = track.operand;
    if (!this.desk.stage.reaches(track) || data.length > MAX_ARRAY_LENGTH) return undefined;
    const kernel = this.desk.helper("move", typeOfWidth(data.BYTES_PER_ELEMENT));
    const [conversions, rectangles] = [this.conversionsOf(track, from, to), rectanglesOf(track, start, count)];
    if (!kernel || !conversions || !rectangles) return undefined;
    const move = (block: TypedArray, isWrite: boolean): void => {
      const spare = this.room(0, kernel.lead.type, track.steps[1] === 1 ? BLOCK_LENGTH : 0);
      const arrays = (isWrite ? [data, block, spare] : [block, data, spare]).map(asBits);
      for (const { inBlock, inData, size } of rectangles) {
        const scalars = isWrite ? [...inData, ...inBlock, ...size] : [...inBlock, ...inData, ...size];
        this.steps.push({ kernel, arrays, scalars, results: undefined });
      }
    };
    return { conversions, move };
  }

  private conversionsOf(
    { operand: { recode } }: Track,
    from: ElementType,
    to: ElementType,
  ): readonly ArrayKernel[] | undefined {
    if (recode && !this.desk.takes(recode.kernel)) return undefined;
    const [first, rest] = recode ? [[recode.kernel], recode.kernel.lead.type] : [[], from];
    if (rest === to) return first;
    // The caller would round twice, by way of a number.
    const cast = holdsBigInt(rest) && to === "f32" ? undefined : this.desk.helper("cast", `${rest}_${to}`);
    return cast && [...first, cast];
  }

  /** Both ends can be used to the end of a vector, as those kernels need. */
  private convert(kernels: readonly ArrayKernel[], from: TypedArray, to: TypedArray): void {
    const length = inWholeVectors(from.length);
    const whole = (array: TypedArray): TypedArray =>
      new ARRAY_CONSTRUCTORS[storedType(array)](array.buffer, array.byteOffset, length);
    let source = from;
    for (const kernel of kernels) {
      const made = kernel === kernels.at(-1) ? to : this.room(0, kernel.lead.type, length);
      this.call(kernel, [whole(made), whole(source)]);
      source = made;
    }
  }
}
