import { arenaOf } from "./alloc.js";
import { Arena } from "./arena.js";
import { checkArguments } from "./arguments.js";
import { isArrayOf } from "./arrays.js";
import type { TypedArray } from "./element-types.js";
import { instantiate, type RawFunction } from "./instantiate.js";
import { isScalarType, type KernelSpec, type ParameterSpec, type WasmVariant } from "./kernel-format.js";
import { QuickCall } from "./quick-call.js";
import { copyIn, copyOut, layOut, type Visitor } from "./staging.js";

/** Told when a call needed no copying, so that the next one like it can go straight to WebAssembly. */
export type OnDirectCall = (buffer: ArrayBuffer, run: RawFunction) => void;

let scratch: Arena | undefined;

/** For calls on ordinary arrays alone. No user holds a view of it, so it can start small and grow. */
function scratchArena(): Arena {
  scratch ??= new Arena(0, true);
  return scratch;
}

/** Runs one WebAssembly variant of a kernel, in whichever memory needs the least copying. */
export class WasmRunner {
  private readonly instances = new Map<Arena, RawFunction>();
  private readonly quick: QuickCall;

  constructor(
    private readonly spec: KernelSpec,
    private readonly variant: WasmVariant,
    private readonly onDirectCall: OnDirectCall,
  ) {
    this.quick = new QuickCall(spec.params);
  }

  call(args: readonly unknown[]): unknown {
    const { quick } = this;
    const arena = quick.prepare(args) ? (quick.home ?? scratchArena()) : undefined;
    const run = arena && (this.instances.get(arena) ?? this.instantiate(arena));
    if (!run) return this.callInGeneral(args);
    if (!quick.copies) this.onDirectCall(arena.buffer, run);
    return quick.run(run, arena, args);
  }

  private callInGeneral(args: readonly unknown[]): unknown {
    checkArguments(this.spec, args);
    let home: Arena | undefined;
    let largest = -1;
    for (const [position, param] of this.spec.params.entries()) {
      const array = arrayIn(param, args[position]);
      const arena = array && array.byteLength > largest ? arenaOf(array) : undefined;
      if (array && arena) [home, largest] = [arena, array.byteLength];
    }
    const outcome = (home && this.callIn(home, args)) ?? this.callIn(scratchArena(), args);
    if (!outcome)
      throw new RangeError(
        `${this.spec.name}: the arrays do not fit in WebAssembly's memory. Call it on parts of them.`,
      );
    return outcome.result;
  }

  /** Gives nothing if the arena has no room for the copies. */
  private callIn(arena: Arena, args: readonly unknown[]): { result: unknown } | undefined {
    const run = this.instances.get(arena) ?? this.instantiate(arena);
    if (!run) return undefined;
    const visitors: Visitor[] = [];
    const addresses: number[] = [];
    const raw: unknown[] = [];
    for (const [position, { type, written = false }] of this.spec.params.entries()) {
      const value = args[position];
      if (isScalarType(type) || !isArrayOf(value, type)) {
        raw.push(value);
        continue;
      }
      if (arena === scratch || value.buffer !== arena.buffer) {
        visitors.push({ array: value, type, written, offset: -1 });
        addresses.push(raw.length);
      }
      raw.push(value.byteOffset, value.length);
    }
    if (visitors.length === 0) {
      this.onDirectCall(arena.buffer, run);
      return { result: run(...raw) };
    }
    const size = layOut(visitors);
    const block = arena.reserve(size);
    if (block === undefined) return undefined;
    for (const [position, visitor] of visitors.entries()) {
      copyIn(visitor, arena, block);
      raw[addresses[position] ?? 0] = block + visitor.offset;
    }
    try {
      return { result: run(...raw) };
    } finally {
      // What a kernel wrote before it threw stays written, as it would in JavaScript.
      for (const visitor of visitors) if (visitor.written) copyOut(visitor, arena, block);
      arena.release(block, size);
    }
  }

  private instantiate(arena: Arena): RawFunction | undefined {
    const run = instantiate(this.spec.name, this.variant, arena);
    if (run) this.instances.set(arena, run);
    return run;
  }
}

function arrayIn({ type }: ParameterSpec, value: unknown): TypedArray | undefined {
  return !isScalarType(type) && isArrayOf(value, type) ? value : undefined;
}
