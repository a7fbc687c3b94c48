import { ALIGNMENT, type Arena, viewOf } from "./arena.js";
import { copy, isShared } from "./arrays.js";
import type { ElementType, TypedArray } from "./element-types.js";

/** An array argument that is not in the memory where the kernel runs. */
export interface Visitor {
  readonly array: TypedArray;
  readonly type: ElementType;
  readonly written: boolean;
  /** Of its copy, from the start of the staging block. */
  offset: number;
  /** What it held before the call, if other threads can see it. */
  before?: Uint8Array;
}

/**
 * Gives each copy its offset, and returns the size of the block. Arrays that overlap are laid out overlapping in the
 * same way, so that a write through one is seen through the other, as it is in JavaScript.
 */
export function layOut(visitors: readonly Visitor[]): number {
  const mayAlias = visitors.length > 1 && visitors.some(({ written }) => written);
  const ordered = mayAlias ? [...visitors].sort((a, b) => a.array.byteOffset - b.array.byteOffset) : visitors;
  let size = 0;
  for (const [position, first] of ordered.entries()) {
    if (first.offset >= 0) continue;
    // Keeping the remainder keeps every member of the cluster aligned for its own element type.
    first.offset = size + (mayAlias ? first.array.byteOffset % 8 : 0);
    let end = first.offset + first.array.byteLength;
    for (const other of mayAlias ? ordered.slice(position + 1) : []) {
      const offset = first.offset + other.array.byteOffset - first.array.byteOffset;
      if (other.offset >= 0 || offset >= end || other.array.buffer !== first.array.buffer) continue;
      other.offset = offset;
      end = Math.max(end, offset + other.array.byteLength);
    }
    size = Math.ceil(end / ALIGNMENT) * ALIGNMENT;
  }
  return size;
}

export function copyIn(visitor: Visitor, arena: Arena, block: number): void {
  const { array, type, written, offset } = visitor;
  copy(viewOf(arena, type), array, (block + offset) / array.BYTES_PER_ELEMENT);
  if (written && isShared(array.buffer)) {
    visitor.before = new Uint8Array(arena.buffer, block + offset, array.byteLength).slice();
  }
}

export function copyOut({ array, type, offset, before }: Visitor, arena: Arena, block: number): void {
  const size = array.BYTES_PER_ELEMENT;
  const start = (block + offset) / size;
  const result = viewOf(arena, type).subarray(start, start + array.length);
  if (!before) {
    copy(array, result);
    return;
  }
  // Other threads may be writing other parts of a shared array, so only the elements that changed go back.
  const after = new Uint8Array(arena.buffer, block + offset, array.byteLength);
  for (let byte = 0; byte < after.length; byte++) {
    if (after[byte] === before[byte]) continue;
    const index = Math.floor(byte / size);
    array[index] = result[index] ?? 0;
    byte = (index + 1) * size - 1;
  }
}
