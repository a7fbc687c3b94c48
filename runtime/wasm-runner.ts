import { arenaOf } from "./alloc.js";
import { type Arena, release } from "./arena.js";
import { checkArguments } from "./arguments.js";
import { isArrayOf } from "./arrays.js";
import type { TypedArray } from "./element-types.js";
import { instantiate, type RawFunction } from "./instantiate.js";
import { isScalarType, type KernelSpec, type ParameterSpec, type WasmVariant } from "./kernel-format.js";
import { type Block, blockForCall, homeArena } from "./memories.js";
import { QuickCall } from "./quick-call.js";
import { copyIn, copyOut, layOut, type Visitor } from "./staging.js";

export interface CallListener {
  /** Told when a call needed no copying, so that the next one like it can go straight to WebAssembly. */
  onDirectCall(buffer: ArrayBuffer, run: RawFunction): void;
  /** Takes over a call whose copies no memory has room for. */
  onOverflow(args: readonly unknown[]): unknown;
}

/** A call's arguments as WebAssembly takes them, in one memory. */
interface Layout {
  readonly raw: unknown[];
  /** The arrays that must be copied, and where the address of each goes in `raw`. */
  readonly visitors: readonly Visitor[];
  readonly positions: readonly number[];
  readonly bytes: number;
}

/** Runs one WebAssembly variant of a kernel, in whichever memory needs the least copying. */
export class WasmRunner {
  private readonly quick: QuickCall;

  constructor(
    private readonly spec: KernelSpec,
    private readonly variant: WasmVariant,
    private readonly listener: CallListener,
  ) {
    this.quick = new QuickCall(spec.params);
  }

  call(args: readonly unknown[]): unknown {
    const { quick } = this;
    const arena = quick.prepare(args) ? (quick.home ?? homeArena()) : undefined;
    const run = arena && this.instanceIn(arena);
    if (!run) return this.callInGeneral(args);
    if (!quick.copies) this.listener.onDirectCall(arena.buffer, run);
    return quick.run(run, arena, args);
  }

  private callInGeneral(args: readonly unknown[]): unknown {
    checkArguments(this.spec, args);
    const arena = this.arenaOfLargest(args);
    const run = arena && this.instanceIn(arena);
    if (run) {
      const layout = this.layOut(args, arena);
      if (layout.visitors.length === 0) {
        this.listener.onDirectCall(arena.buffer, run);
        return run(...layout.raw);
      }
      const address = arena.reserve(layout.bytes);
      if (address !== undefined) return callOnCopies(run, layout, { arena, address });
    }
    const layout = this.layOut(args, undefined);
    const block = blockForCall(layout.bytes, (one) => this.instanceIn(one) !== undefined);
    const elsewhere = block && this.instanceIn(block.arena);
    return elsewhere ? callOnCopies(elsewhere, layout, block) : this.listener.onOverflow(args);
  }

  private arenaOfLargest(args: readonly unknown[]): Arena | undefined {
    let home: Arena | undefined;
    let largest = -1;
    for (const [position, param] of this.spec.params.entries()) {
      const array = arrayIn(param, args[position]);
      const arena = array && array.byteLength > largest ? arenaOf(array) : undefined;
      if (array && arena) [home, largest] = [arena, array.byteLength];
    }
    return home;
  }

  /** The arrays in `arena` stay where they are. */
  private layOut(args: readonly unknown[], arena: Arena | undefined): Layout {
    const visitors: Visitor[] = [];
    const positions: number[] = [];
    const raw: unknown[] = [];
    for (const [position, { type, written = false }] of this.spec.params.entries()) {
      const value = args[position];
      if (isScalarType(type) || !isArrayOf(value, type)) {
        raw.push(value);
        continue;
      }
      if (!arena || value.buffer !== arena.buffer) {
        visitors.push({ array: value, type, written, offset: -1 });
        positions.push(raw.length);
      }
      raw.push(value.byteOffset, value.length);
    }
    return { raw, visitors, positions, bytes: layOut(visitors) };
  }

  private instanceIn(arena: Arena): RawFunction | undefined {
    return instantiate(this.spec.name, this.variant, arena);
  }
}

function callOnCopies(
  run: RawFunction,
  { raw, visitors, positions, bytes }: Layout,
  { arena, address }: Block,
): unknown {
  for (const [position, visitor] of visitors.entries()) {
    copyIn(visitor, arena, address);
    raw[positions[position] ?? 0] = address + visitor.offset;
  }
  try {
    return run(...raw);
  } finally {
    // What a kernel wrote before it threw stays written, as it would in JavaScript.
    for (const visitor of visitors) if (visitor.written) copyOut(visitor, arena, address);
    release(arena, address, bytes);
  }
}

function arrayIn({ type }: ParameterSpec, value: unknown): TypedArray | undefined {
  return !isScalarType(type) && isArrayOf(value, type) ? value : undefined;
}
