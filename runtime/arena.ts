import { ARRAY_CONSTRUCTORS, type ElementType, type TypedArray } from "./element-types.js";
import type { RawFunction } from "./instantiate.js";
import type { WasmVariant } from "./kernel-format.js";

const PAGE_BYTES = 65_536;
/** A cache line, and the widest register. */
export const ALIGNMENT = 64;
/** Every arena keeps the same area for copies that last one call. Compiled code counts on nothing being below it. */
export const SCRATCH_ADDRESS = 1024;
export const SCRATCH_BYTES = 524_288;
const FIRST_ADDRESS = SCRATCH_ADDRESS + SCRATCH_BYTES;

export interface Gap {
  start: number;
  end: number;
}

/**
 * A WebAssembly memory, and the account of what is in it. It never grows: that would detach its buffer, and once any
 * buffer has been detached, V8 checks for it at each access to every typed array of the program.
 */
export class Arena {
  /** @internal Its type would make every user of the package need the declarations of the DOM. */
  readonly memory: WebAssembly.Memory;
  readonly buffer: ArrayBuffer;
  /** The kernels that work in it. */
  readonly instances: Map<WasmVariant, RawFunction> = new Map();
  /** The address of each module's constant tables. Their room is never given back, so its instances share them. */
  readonly tables: Map<string, number> = new Map();
  /** The free blocks, by address. */
  readonly gaps: Gap[];
  readonly views: { [T in ElementType]?: TypedArray } = {};
  /** Nothing from here up has ever been handed out, so it still holds zeros. */
  untouched: number = FIRST_ADDRESS;

  constructor(bytes: number, shared = false) {
    const pages = Math.ceil((bytes + FIRST_ADDRESS) / PAGE_BYTES);
    this.memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared });
    this.buffer = this.memory.buffer;
    this.gaps = [{ start: FIRST_ADDRESS, end: this.buffer.byteLength }];
  }

  /** A kernel as it must be to work in this memory, if that is not as it was compiled. */
  adapted?(variant: WasmVariant): WasmVariant;

  /** The address of a block, or nothing if there is no room. */
  reserve(bytes: number): number | undefined {
    const size = blockSize(bytes);
    const position = this.gaps.findIndex(({ start, end }) => end - start >= size);
    const gap = this.gaps[position];
    if (!gap) return undefined;
    const address = gap.start;
    gap.start += size;
    if (gap.start === gap.end) this.gaps.splice(position, 1);
    this.untouched = Math.max(this.untouched, address + size);
    return address;
  }
}

// These are not methods, so that a bundle which never gives room back can leave them out.

export function release({ gaps }: Arena, address: number, bytes: number): void {
  const end = address + blockSize(bytes);
  const following = gaps.findIndex(({ start }) => start >= end);
  const position = following < 0 ? gaps.length : following;
  const before = position > 0 ? gaps[position - 1] : undefined;
  const after = gaps[position];
  if (before?.end === address && after?.start === end) {
    before.end = after.end;
    gaps.splice(position, 1);
  } else if (before?.end === address) {
    before.end = end;
  } else if (after?.start === end) {
    after.start = address;
  } else {
    gaps.splice(position, 0, { start: address, end });
  }
}

/** The whole memory as elements of one type. */
export function viewOf({ buffer, views }: Arena, type: ElementType): TypedArray {
  const Constructor = ARRAY_CONSTRUCTORS[type];
  views[type] ??= new Constructor(buffer, 0, buffer.byteLength / Constructor.BYTES_PER_ELEMENT);
  return views[type];
}

/** Zeros a new block, as far as it has been in use: `untouched` is the arena's from before the block. */
export function clear({ buffer }: Arena, address: number, bytes: number, untouched: number): void {
  new Uint8Array(buffer, address, Math.max(0, Math.min(bytes, untouched - address))).fill(0);
}

function blockSize(bytes: number): number {
  return Math.max(1, Math.ceil(bytes / ALIGNMENT)) * ALIGNMENT;
}
