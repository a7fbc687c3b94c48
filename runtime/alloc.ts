import { type Arena, release } from "./arena.js";
import { describe } from "./arrays.js";
import { mayRunWasm } from "./dispatch.js";
import {
  ARRAY_CONSTRUCTORS,
  type ArrayConstructorOf,
  ELEMENT_TYPES,
  type ElementType,
  type StorageOf,
} from "./element-types.js";
import { blockToLend, LARGEST_LENT_BYTES, lenders } from "./memories.js";

/** Element-wise WebAssembly has no code for a partial vector. It is given lengths that are multiples of this. */
export const PADDING = 16;

export function padded(length: number): number {
  return (length + PADDING - 1) & -PADDING;
}

/**
 * The hidden property that holds the `Placement` of an array from `alloc`. Compiled wrappers read it, because asking a
 * typed array for its buffer and offset costs several times as much as the call to WebAssembly.
 */
export const PLACEMENT: unique symbol = /* @__PURE__ */ Symbol("placement");

export interface Placement {
  readonly type: ElementType;
  /** Its arena's. `null` once it is freed, and where no WebAssembly runs. */
  buffer: ArrayBuffer | null;
  readonly address: number;
  readonly length: number;
}

const live = /* @__PURE__ */ new WeakMap<object, Placement>();

/** The arena that an array lives in, if it comes from `alloc` or is a view of one that does. */
export function arenaOf(array: StorageOf<ElementType>): Arena | undefined {
  return hasArenas() ? arenaWith(array.buffer) : undefined;
}

/** Asking an array for its buffer is slow, and pointless before the first `alloc`. */
export function hasArenas(): boolean {
  return lenders.length > 0;
}

export function arenaWith(buffer: ArrayBufferLike): Arena | undefined {
  for (const arena of lenders) if (arena.buffer === buffer) return arena;
  return undefined;
}

/**
 * A typed array of zeros that kernels use in place, without copying. It is never detached or moved. It is not
 * garbage-collected either: give it to `free` when you are done with it.
 */
export function alloc<A extends StorageOf<ElementType>>(type: ArrayConstructorOf<A>, length: number): A {
  const name = typeof type === "function" ? type.name : undefined;
  const isClamped = name === Uint8ClampedArray.name;
  const element = isClamped ? "u8" : ELEMENT_TYPES.find((one) => ARRAY_CONSTRUCTORS[one].name === name);
  if (!element) {
    throw new TypeError(`alloc: \`type\` must be a typed array class such as Float32Array, not ${describe(type)}.`);
  }
  if (typeof length !== "number") throw new TypeError(`alloc: \`length\` must be a number, not ${describe(length)}.`);
  const limit = Math.floor(LARGEST_LENT_BYTES / type.BYTES_PER_ELEMENT);
  if (!Number.isInteger(length) || length < 0 || length > limit) {
    throw new RangeError(`alloc: \`length\` must be an integer from 0 to ${limit}, not ${length}.`);
  }
  const place = mayRunWasm() ? blockToLend(padded(length) * type.BYTES_PER_ELEMENT) : undefined;
  const array = place ? new type(place.arena.buffer, place.address, length) : new type(length);
  const placement: Placement = {
    type: element,
    buffer: place?.arena.buffer ?? null,
    address: array.byteOffset,
    length,
  };
  live.set(array, placement);
  // A placement would pass it off as a `Uint8Array`.
  return isClamped ? array : Object.defineProperty(array, PLACEMENT, { value: placement });
}

/** Returns an array's memory for reuse. Neither the array nor any view of it may be used afterwards. */
export function free(array: StorageOf<ElementType>): void {
  const placement = live.get(array);
  if (!placement) {
    const problem =
      ArrayBuffer.isView(array) && PLACEMENT in array ? "was already freed" : "is not an array that `alloc` returned";
    throw new TypeError(`free: \`array\` ${problem}.`);
  }
  live.delete(array);
  placement.buffer = null;
  const arena = arenaOf(array);
  if (arena) release(arena, placement.address, padded(placement.length) * array.BYTES_PER_ELEMENT);
}
