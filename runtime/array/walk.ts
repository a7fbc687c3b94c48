import { copy, isClamped } from "../arrays.js";
import { ARRAY_CONSTRUCTORS, type ArrayConstructorOf, type ElementType, type TypedArray } from "../element-types.js";
import { type Operand, rowMajor, sizeOf } from "./operands.js";
import { CLAMPED_BYTES, convert, storedType } from "./promotion.js";
import { memoryOrder, stepOf } from "./shapes.js";

/** Shorter runs are copied one element at a time, since making a view of a run has a cost too. */
const LONG_RUN = 48;

/** The elements of one operand, numbered in the order of a walk. */
export class Track {
  readonly type: ElementType;
  /** Of one element. */
  readonly bytes: number;
  /** Its elements are consecutive in memory, and need no conversion. */
  readonly isFlat: boolean;
  /** It is one element, repeated. */
  readonly isConstant: boolean;
  /** Its elements are consecutive in memory. */
  readonly isDense: boolean;
  readonly converts: boolean;
  /** Copies between a block and elements of the stored class. */
  readonly move: (to: TypedArray, from: TypedArray) => void;
  /** The class of the elements as they are stored. */
  private readonly Array: ArrayConstructorOf<TypedArray>;
  /** Where elements that are both scattered and converted wait between the two steps. */
  private halfway: TypedArray | undefined;
  /** Where its first element is. Asking an array for that is slow, so it is done once, if at all. */
  private knownBuffer: ArrayBufferLike | undefined;
  private origin: number | undefined;

  /** `lengths` and `steps` are for each axis, from the innermost. */
  constructor(
    readonly operand: Operand,
    readonly offset: number,
    readonly lengths: readonly number[],
    readonly steps: readonly number[],
  ) {
    this.type = operand.type;
    this.Array = isClamped(operand.data) ? CLAMPED_BYTES : ARRAY_CONSTRUCTORS[storedType(operand.data)];
    this.bytes = ARRAY_CONSTRUCTORS[operand.type].BYTES_PER_ELEMENT;
    this.converts = this.Array !== ARRAY_CONSTRUCTORS[operand.type];
    this.move = operand.recode ?? (this.converts ? convert : copy);
    this.isDense = isDense(lengths, steps);
    this.isFlat = this.isDense && !this.converts;
    this.isConstant = steps.every((step) => step === 0);
  }

  get buffer(): ArrayBufferLike {
    this.knownBuffer ??= this.operand.data.buffer;
    return this.knownBuffer;
  }

  /** Some elements of a flat track, where they are. */
  window(start: number, count: number): TypedArray {
    const { data, kind, shape } = this.operand;
    if (kind === "array" && count === shape[0]) return data;
    const bytes = this.Array.BYTES_PER_ELEMENT;
    this.origin ??= data.byteOffset + this.offset * bytes;
    return new this.Array(this.buffer, this.origin + start * bytes, count);
  }

  /** Fills a block with the elements from `start` on. */
  read(start: number, block: TypedArray): TypedArray {
    const { length } = block;
    if (this.isDense) {
      this.move(block, this.window(start, length));
      return block;
    }
    const stored = this.asStored(block);
    // An operand that is broadcast along the outer axes repeats, so one period of it is gathered and then doubled.
    const period = sizeOf(this.lengths.slice(0, this.steps.findLastIndex((step) => step !== 0) + 1));
    this.transfer(start, period < length ? stored.subarray(0, period) : stored, false);
    for (let filled = period; filled < length; filled *= 2) stored.copyWithin(filled, 0, filled);
    if (this.converts) this.move(block, stored);
    return block;
  }

  /** Stores a block as the elements from `start` on, or only those that a mask selects. */
  write(start: number, block: TypedArray, mask?: TypedArray): void {
    const isDirect = this.isDense && !mask;
    const stored = isDirect ? this.window(start, block.length) : this.asStored(block);
    if (stored !== block) this.move(stored, block);
    if (!isDirect) this.transfer(start, stored, true, mask);
  }

  /** The index in `data` of an element. */
  indexOf(element: number): number {
    return this.positionOf(element).reduce((sum, index, axis) => sum + index * (this.steps[axis] ?? 0), this.offset);
  }

  private positionOf(element: number): number[] {
    let rest = element;
    return this.lengths.map((length) => {
      const index = rest % length;
      rest = (rest - index) / length;
      return index;
    });
  }

  /** The block, or room for as many elements of the stored class. */
  private asStored(block: TypedArray): TypedArray {
    if (!this.converts) return block;
    if (this.halfway?.length !== block.length) this.halfway = new this.Array(block.length);
    return this.halfway;
  }

  private transfer(start: number, block: TypedArray, isWrite: boolean, mask?: TypedArray): void {
    const { lengths, steps } = this;
    const [data, staged] = [asBits(this.operand.data), asBits(block)];
    const [rowLength = 1, step = 0] = [lengths[0], steps[0]];
    const position = this.positionOf(start);
    let row = this.indexOf(start - (position[0] ?? 0));
    for (let done = 0, column = position[0] ?? 0; done < staged.length; column = 0) {
      const count = Math.min(rowLength - column, staged.length - done);
      const first = row + column * step;
      if (!isWrite) copyRun(staged, done, 1, data, first, step, count);
      else if (!mask) copyRun(data, first, step, staged, done, 1, count);
      else for (let i = 0; i < count; i++) if (mask[done + i]) data[first + i * step] = staged[done + i] ?? 0;
      done += count;
      for (let axis = 1; axis < lengths.length; axis++) {
        const old = position[axis] ?? 0;
        const index = old + 1 === lengths[axis] ? 0 : old + 1;
        row += (index - old) * (steps[axis] ?? 0);
        position[axis] = index;
        if (index > 0) break;
      }
    }
  }
}

function isDense(lengths: readonly number[], steps: readonly number[]): boolean {
  for (let axis = 0, size = 1; axis < lengths.length; size *= lengths[axis++] ?? 1)
    if (steps[axis] !== size) return false;
  return true;
}

/** Elements are moved by their four widths, not their ten types. A loop stays fast for up to four classes of array. */
export function typeOfWidth(bytes: number): ElementType {
  return bytes === 1 ? "u8" : bytes === 2 ? "u16" : bytes === 4 ? "i32" : "i64";
}

export function asBits({ buffer, byteOffset, length, BYTES_PER_ELEMENT }: TypedArray): TypedArray {
  return new ARRAY_CONSTRUCTORS[typeOfWidth(BYTES_PER_ELEMENT)](buffer, byteOffset, length);
}

function copyRun(
  to: TypedArray,
  toIndex: number,
  toStep: number,
  from: TypedArray,
  fromIndex: number,
  fromStep: number,
  count: number,
): void {
  if (count >= LONG_RUN && toStep === 1 && fromStep === 1) {
    copy(to, from.subarray(fromIndex, fromIndex + count), toIndex);
    return;
  }
  if (count >= 4 * LONG_RUN && toStep === 1 && fromStep === 0) {
    const run: { fill(value: number | bigint, start: number, end: number): unknown } = to;
    run.fill(from[fromIndex] ?? 0, toIndex, toIndex + count);
    return;
  }
  for (let i = 0; i < count; i++) to[toIndex + i * toStep] = from[fromIndex + i * fromStep] ?? 0;
}

/**
 * A track for each operand, all in step over a shape that they broadcast to. The order is that of the first operand's
 * memory, or row-major where positions matter. Axes that continue one another in every operand become one.
 */
export function walk<Operands extends readonly Operand[]>(
  shape: readonly number[],
  operands: readonly [...Operands],
  order: "memory" | "row-major",
): { -readonly [K in keyof Operands]: Track };
export function walk(shape: readonly number[], operands: readonly Operand[], order: "memory" | "row-major"): Track[] {
  const rank = shape.length;
  if (operands.every(({ kind }) => kind !== "view"))
    return operands.map((operand) => new Track(operand, 0, shape, operand.kind === "array" ? operand.stride : [0]));
  const lengths: number[] = [];
  const paths = operands.map((operand) => ({ operand, offset: operand.offset, steps: [] as number[] }));
  const [lead] = operands;
  for (const axis of order === "memory" && rank > 1 ? memoryOrder(shape, operands) : rowMajor(shape)) {
    const length = shape[axis] ?? 1;
    if (length === 1) continue;
    const sign = order === "memory" && lead && stepOf(lead, axis, rank) < 0 ? -1 : 1;
    const inner = lengths.length - 1;
    const continues =
      inner >= 0 &&
      paths.every(
        ({ operand, steps }) => sign * stepOf(operand, axis, rank) === (steps[inner] ?? 0) * (lengths[inner] ?? 0),
      );
    if (continues) lengths[inner] = (lengths[inner] ?? 1) * length;
    else lengths.push(length);
    for (const path of paths) {
      const step = stepOf(path.operand, axis, rank);
      if (sign < 0) path.offset += (length - 1) * step;
      if (!continues) path.steps.push(sign * step);
    }
  }
  return paths.map(({ operand, offset, steps }) => new Track(operand, offset, lengths, steps));
}

/** The track of one operand, in row-major order. */
export function trackOf(operand: Operand): Track {
  return walk(operand.shape, [operand], "row-major")[0];
}

/** An operand's elements in row-major order: where they are, if they lie like that. */
export function flattened(operand: Operand): TypedArray {
  const [track, length] = [trackOf(operand), sizeOf(operand.shape)];
  if (track.isFlat && length > 0) return track.window(0, length);
  const elements = new ARRAY_CONSTRUCTORS[operand.type](length);
  return length > 0 ? track.read(0, elements) : elements;
}
