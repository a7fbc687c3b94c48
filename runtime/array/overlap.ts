import { arenaWith } from "../alloc.js";
import { copy, isShared } from "../arrays.js";
import { ARRAY_CONSTRUCTORS, type TypedArray } from "../element-types.js";
import { extentOf, type Operand } from "./operands.js";
import { storedType } from "./promotion.js";
import { stepOf } from "./shapes.js";

/** Two objects can stand for one block of shared memory, and nothing but their sizes can show that they do not. */
function mayBeSameMemory(a: ArrayBufferLike, b: ArrayBufferLike): boolean {
  return a === b || (isShared(a) && isShared(b) && a.byteLength === b.byteLength);
}

/** Whether a user's threads may be writing to it. The memory of `alloc` is shared only with those of `setThreads`. */
export function isSharedByUser(buffer: ArrayBufferLike): boolean {
  return isShared(buffer) && !arenaWith(buffer);
}

/** Whether writing `out` from its start could change an element of the input, of equal length, before it is read. */
export function isInTheWay(out: TypedArray, buffer: ArrayBufferLike, input: TypedArray): boolean {
  if (input === out || !mayBeSameMemory(buffer, input.buffer)) return false;
  const gap = input.byteOffset - out.byteOffset;
  if (gap === 0) return input.byteLength !== out.byteLength;
  return gap > 0 ? gap < out.byteLength : -gap < input.byteLength;
}

function bytesOf(operand: Operand): readonly [number, number] {
  const { first, end } = extentOf(operand);
  const { byteOffset, BYTES_PER_ELEMENT: size } = operand.data;
  return [byteOffset + first * size, byteOffset + end * size];
}

/** Whether each element of `out` is stored exactly where the input's element of the same position is. */
function coincides(input: Operand, out: Operand): boolean {
  const rank = out.shape.length;
  return (
    input.data.BYTES_PER_ELEMENT === out.data.BYTES_PER_ELEMENT &&
    bytesOf(input)[0] === bytesOf(out)[0] &&
    out.shape.every((_, axis) => stepOf(input, axis, rank) === stepOf(out, axis, rank))
  );
}

/** Whether no two elements can be stored in one place, since each axis steps past all the shorter steps' reach. */
export function hasNoRepeats({ shape, stride }: Operand): boolean {
  const axes = shape.flatMap((length, axis) => (length > 1 ? { length, step: Math.abs(stride[axis] ?? 0) } : []));
  let reach = 0;
  for (const { length, step } of axes.sort((p, q) => p.step - q.step)) {
    if (step <= reach) return false;
    reach += (length - 1) * step;
  }
  return true;
}

/** The input, or a copy of it if writing `out` could change an element before it is read. */
export function apartFrom(out: Operand, input: Operand, worksInPlace: boolean): Operand {
  if (input.kind === "scalar" || !mayBeSameMemory(input.data.buffer, out.data.buffer)) return input;
  const [[start, end], [outStart, outEnd]] = [bytesOf(input), bytesOf(out)];
  if (end <= outStart || outEnd <= start) return input;
  if (worksInPlace && coincides(input, out) && (out.kind === "array" || hasNoRepeats(out))) return input;
  const Constructor = ARRAY_CONSTRUCTORS[storedType(input.data)];
  const data = new Constructor((end - start) / Constructor.BYTES_PER_ELEMENT);
  copy(data, new Constructor(input.data.buffer, start, data.length));
  return { ...input, data, offset: input.offset - extentOf(input).first };
}
