import { arenaWith, hasArenas } from "./alloc.js";
import { ALIGNMENT, type Arena, SCRATCH_ADDRESS, SCRATCH_BYTES } from "./arena.js";
import { isScalarArgument } from "./arguments.js";
import { classOf, copy, isShared } from "./arrays.js";
import { ARRAY_CONSTRUCTORS, type ElementType, type TypedArray } from "./element-types.js";
import type { RawFunction } from "./instantiate.js";
import { isScalarType, type ParameterSpec } from "./kernel-format.js";

/** An array parameter, and what the current call has for it. */
class Argument {
  readonly tag: string;
  readonly bytes: number;
  length = 0;
  /** Of its copy, or 0 if it is used in place. */
  address = 0;
  private view: TypedArray | undefined = undefined;
  private viewed: { buffer: ArrayBuffer; address: number; length: number } | undefined = undefined;

  /** `position` is among the kernel's parameters, and `rawPosition` among WebAssembly's. */
  constructor(
    readonly type: ElementType,
    readonly written: boolean,
    readonly position: number,
    readonly rawPosition: number,
    clamped = false,
  ) {
    ({ name: this.tag, BYTES_PER_ELEMENT: this.bytes } = clamped ? Uint8ClampedArray : ARRAY_CONSTRUCTORS[type]);
  }

  /** The view is kept, since a caller's lengths tend to repeat. */
  viewOfCopy({ buffer }: Arena): TypedArray {
    const { address, length, viewed } = this;
    if (!this.view || viewed?.buffer !== buffer || viewed.address !== address || viewed.length !== length) {
      this.view = new ARRAY_CONSTRUCTORS[this.type](buffer, address, length);
      this.viewed = { buffer, address, length };
    }
    return this.view;
  }

  holds(value: unknown): value is TypedArray {
    return classOf(value) === this.tag;
  }
}

/**
 * Calls a WebAssembly kernel without allocating, where the arguments are sound, the copies fit in the scratch area, and
 * nothing that is written is shared with another argument or thread.
 */
export class QuickCall {
  private readonly arrays: Argument[] = [];
  private readonly scalars: {
    readonly param: ParameterSpec;
    readonly position: number;
    readonly rawPosition: number;
  }[] = [];
  private readonly raw: unknown[] = [];
  private readonly writes: boolean;
  /** Of the arguments that `prepare` last accepted: the arena of `alloc` that one is in, and whether any is copied. */
  home: Arena | undefined = undefined;
  copies = false;

  constructor(params: readonly ParameterSpec[]) {
    for (const [position, param] of params.entries()) {
      const { type, written = false } = param;
      const rawPosition = position + this.arrays.length;
      if (isScalarType(type)) this.scalars.push({ param, position, rawPosition });
      else this.arrays.push(new Argument(type, written, position, rawPosition, param.clamped));
    }
    this.writes = this.arrays.some(({ written }) => written);
  }

  /** Whether `run` can take these arguments. */
  prepare(args: readonly unknown[]): boolean {
    const { raw } = this;
    for (const { param, position, rawPosition } of this.scalars) {
      if (!isScalarArgument(param.type, args[position])) return false;
      raw[rawPosition] = args[position];
    }
    const readsBuffers = this.writes || hasArenas();
    let home: Arena | undefined;
    let end = SCRATCH_ADDRESS;
    for (const argument of this.arrays) {
      const array = args[argument.position];
      if (!argument.holds(array)) return false;
      const { length } = array;
      const buffer = readsBuffers ? array.buffer : undefined;
      const arena = buffer && arenaWith(buffer);
      // An array that looks empty may be detached.
      if (length === 0 || (arena && home && arena !== home)) return false;
      if (buffer && !arena && argument.written && !this.isAlone(argument, buffer, args)) return false;
      home ??= arena;
      argument.length = length;
      argument.address = arena ? 0 : end;
      raw[argument.rawPosition] = arena ? array.byteOffset : end;
      raw[argument.rawPosition + 1] = length;
      if (!arena) end += ALIGNMENT * Math.ceil((length * argument.bytes) / ALIGNMENT);
    }
    this.home = home;
    this.copies = end > SCRATCH_ADDRESS;
    return end <= SCRATCH_ADDRESS + SCRATCH_BYTES;
  }

  private isAlone(argument: Argument, buffer: ArrayBufferLike, args: readonly unknown[]): boolean {
    for (const other of this.arrays) {
      const array = args[other.position];
      if (other !== argument && other.holds(array) && array.buffer === buffer) return false;
    }
    return !isShared(buffer);
  }

  run(kernel: RawFunction, arena: Arena, args: readonly unknown[]): unknown {
    for (const argument of this.arrays) {
      const array = args[argument.position];
      if (argument.address > 0 && argument.holds(array)) copy(argument.viewOfCopy(arena), array);
    }
    try {
      return Reflect.apply(kernel, undefined, this.raw);
    } finally {
      // What a kernel wrote before it threw stays written, as it would in JavaScript.
      for (const argument of this.arrays) {
        const array = args[argument.position];
        if (argument.written && argument.address > 0 && argument.holds(array)) copy(array, argument.viewOfCopy(arena));
      }
    }
  }
}
