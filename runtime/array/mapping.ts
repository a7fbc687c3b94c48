import { PADDING } from "../alloc.js";
import type { ElementType, TypedArray } from "../element-types.js";
import type { ArrayKernel } from "./kernel.js";
import { isSharedByUser } from "./overlap.js";
import { Pass } from "./pass.js";
import { MASK_SLOT, SPARE_SLOT } from "./stage.js";
import type { Track } from "./walk.js";

/** A call of an element-wise function, with its arguments checked. */
export interface Mapping {
  readonly kernel: ArrayKernel;
  readonly target: Track;
  readonly tracks: readonly Track[];
  readonly mask: Track | undefined;
  /** The kernel of `select`. Without it, a mask is applied one element at a time. */
  readonly blend: ArrayKernel | undefined;
}

/** Where a block is worked on: here and now, or later by some thread. So only what `peek` gives may be looked at. */
export interface Bench {
  isInPlace(track: Track, count: number): boolean;
  room(slot: number, type: ElementType, length: number): TypedArray;
  read(track: Track, slot: number, start: number, count: number): TypedArray;
  peek(track: Track, slot: number, start: number, count: number): TypedArray;
  call(kernel: ArrayKernel, arrays: readonly TypedArray[]): void;
  write(track: Track, start: number, block: TypedArray, mask?: TypedArray): void;
}

class Here extends Pass implements Bench {
  room(slot: number, type: ElementType, length: number): TypedArray {
    return this.stage.slot(slot, type, length);
  }

  peek(track: Track, slot: number, start: number, count: number): TypedArray {
    return this.read(track, slot, start, count);
  }

  call(kernel: ArrayKernel, arrays: readonly TypedArray[]): void {
    kernel.call(this.stage, arrays);
  }

  write(track: Track, start: number, block: TypedArray, mask?: TypedArray): void {
    track.write(start, block, mask);
  }
}

/** Fills the target's elements from `first` to `end`, on this thread. */
export function mapRange(mapping: Mapping, first: number, end: number): void {
  const { kernel, target, tracks, mask, blend } = mapping;
  const here = new Here(blend ? [kernel, blend] : [kernel], [...tracks, target]);
  const limit = mask ? here.blockLength : here.longestBlock;
  const cells = cellsOf(here, tracks);
  for (let start = first, count = 0; start < end; start += count) {
    count = Math.min(end - start, limit);
    // A part that needs padding is left for a block of its own, which is copied.
    if (here.pads && count > here.blockLength) count -= count % PADDING;
    mapBlock(here, mapping, cells, start, count);
  }
}

/** For each track that repeats one element, an array of just that. */
export function cellsOf(bench: Bench, tracks: readonly Track[]): readonly (TypedArray | undefined)[] {
  return tracks.map((track, position) => {
    if (!track.isConstant) return undefined;
    const cell = bench.room(position + 1, track.type, 1);
    track.move(cell, track.window(0, 1));
    return cell;
  });
}

export function mapBlock(
  bench: Bench,
  mapping: Mapping,
  cells: readonly (TypedArray | undefined)[],
  start: number,
  count: number,
): void {
  const { kernel, target, tracks, mask, blend } = mapping;
  const isInPlace = !mask && bench.isInPlace(target, count);
  const result = isInPlace ? target.window(start, count) : bench.room(0, target.type, count);
  const arrays = [result];
  for (const track of tracks) arrays.push(cells[arrays.length - 1] ?? bench.read(track, arrays.length, start, count));
  const selected = mask && bench.peek(mask, MASK_SLOT, start, count);
  if (selected && kernel.spec.loop === "exact" && !hideUnselected(bench, mapping, arrays, selected, start)) return;
  bench.call(kernel, arrays);
  // Blending stores the unselected elements again, which would undo another thread's writes to them.
  const blends = selected && blend && target.isFlat && !isSharedByUser(target.buffer);
  if (blends) bench.call(blend, [result, selected, result, bench.read(target, SPARE_SLOT, start, count)]);
  if (!isInPlace) bench.write(target, start, result, blends ? undefined : selected);
}

/**
 * A user's function may throw, or never end, for an element that `where` leaves out. So in the inputs, the first
 * selected element stands in for those. Gives false if none is selected.
 */
function hideUnselected(
  bench: Bench,
  { kernel, tracks, blend }: Mapping,
  arrays: TypedArray[],
  selected: TypedArray,
  start: number,
): boolean {
  const { type } = kernel.lead;
  let first = 0;
  while (selected[first] === 0) first++;
  if (first === selected.length) return false;
  for (const [slot, array] of arrays.entries()) {
    const track = tracks[slot - 1];
    if (!track || array.length === 1) continue;
    const standIn = track.read(start + first, bench.room(SPARE_SLOT, type, 1));
    const safe = bench.room(slot, type, array.length);
    if (blend) bench.call(blend, [safe, selected, array, standIn]);
    else for (let i = 0; i < array.length; i++) safe[i] = (selected[i] ? array[i] : standIn[0]) ?? 0;
    arrays[slot] = safe;
  }
  return true;
}
