import { arenaWith, type Placement, padded } from "../alloc.js";
import { chooseVariant, forcedTarget } from "../dispatch.js";
import {
  ARRAY_CONSTRUCTORS,
  type ArrayConstructorOf,
  type ElementType,
  holdsBigInt,
  isFloat,
  type TypedArray,
} from "../element-types.js";
import { instantiate, type RawFunction } from "../instantiate.js";
import type { TargetSpec, Variant } from "../kernel-format.js";
import { addressOfSlot, SLOT_BYTES, type Stage, wasmStage } from "./stage.js";

/** One kernel of `/array`. It takes its arrays first, then any scalars. */
export interface ArrayKernelSpec {
  readonly name: string;
  readonly arrays: readonly ElementType[];
  /** It fills its first array lane by lane from the others, and repeats any of those that has one element. */
  readonly isElementwise: boolean;
  /** Short arrays may be left to its JavaScript variant: no caller could tell by moving elements to a longer one. */
  readonly allowsShortcut: boolean;
  readonly variants: readonly Variant[];
}

/** Up to these lengths, a loop in JavaScript is done before a copy or a native call would be. */
const SHORT_FOR_WASM = 32;
const SHORT_FOR_NATIVE = 64;
/** Longer arrays are given to a kernel in parts, since it counts in 32 bits. */
export const LONGEST_CALL: number = 2 ** 30;

/** What a wrapper needs to know about one array parameter. */
interface Parameter {
  readonly Array: ArrayConstructorOf<TypedArray>;
  /** The `Symbol.toStringTag` of its arrays. */
  readonly tag: string;
  readonly holdsBigInts: boolean;
  readonly rounds: boolean;
  /** Holds an operand that was given as a scalar. */
  readonly cell: TypedArray;
}

/** A kernel on the target that was chosen for it. Its fields are what the generated wrappers read. */
export class ArrayKernel {
  readonly target: string;
  readonly params: readonly Parameter[];
  readonly holdsBigInts: boolean;
  /** The variant that takes typed arrays in place, and the longest that it is for: 0 for WebAssembly. */
  readonly direct: RawFunction | undefined;
  readonly directLength: number;
  /** The JavaScript variant, and the longest array that it is the quickest way for. */
  readonly short: RawFunction | undefined;
  readonly shortLength: number;
  /** How many elements of each array fit in a slot. */
  readonly slotLength: number;
  private readonly variant: Variant;
  private readonly sites = new Map<Stage, Site>();
  private readonly shortResults: TypedArray[] = [];
  private ordinary: Site | undefined;
  private resident: Site | undefined;

  constructor(
    readonly spec: ArrayKernelSpec,
    caller: string,
    targets: readonly TargetSpec[],
    pinned: string | undefined,
  ) {
    const { variants } = spec;
    const source = pinned === undefined ? "LANESMITH_TARGET" : "`on`";
    this.variant = chooseVariant({ name: caller, targets, variants }, pinned ?? forcedTarget(), source);
    this.target = this.variant.target;
    this.params = spec.arrays.map(parameterOf);
    this.holdsBigInts = spec.arrays.some(holdsBigInt);
    this.direct = "run" in this.variant ? this.variant.run : undefined;
    this.directLength = this.direct ? LONGEST_CALL : 0;
    this.short = spec.allowsShortcut ? variants.find((variant) => "run" in variant)?.run : undefined;
    this.shortLength = !this.short ? 0 : this.direct ? SHORT_FOR_NATIVE : SHORT_FOR_WASM;
    this.slotLength = SLOT_BYTES / Math.max(...this.params.map((param) => param.Array.BYTES_PER_ELEMENT));
  }

  /** Where a short result is put first, since `out` may overlap an input. */
  shortResult(length: number): TypedArray {
    this.shortResults[length] ??= new ARRAY_CONSTRUCTORS[this.spec.arrays[0] ?? "u8"](length);
    return this.shortResults[length];
  }

  /** The kernel in the memory of an array from `alloc` or, without one, in the memory for ordinary arrays. */
  siteOf(placement: Placement | undefined): Site {
    if (placement === undefined || placement.buffer === null) {
      this.ordinary ??= this.siteOn(wasmStage(undefined));
      return this.ordinary;
    }
    if (this.resident?.buffer !== placement.buffer) {
      const stage = wasmStage(arenaWith(placement.buffer));
      this.resident = this.runsOn(stage) ? this.siteOn(stage) : this.siteOf(undefined);
    }
    return this.resident;
  }

  /** False if the stage's arena is too full for the kernel's constant tables. */
  runsOn(stage: Stage): boolean {
    if (this.sites.has(stage) || !("wasm" in this.variant)) return true;
    const run = stage.arena && instantiate(this.spec.name, this.variant, stage.arena);
    if (run) this.sites.set(stage, new Site(stage, run, this));
    return run !== undefined;
  }

  /** Calls it on arrays that the stage reaches. Those of an element-wise kernel have room to be padded. */
  call(stage: Stage, arrays: readonly TypedArray[], ...scalars: readonly unknown[]): unknown {
    if (this.direct) return this.direct(...arrays, ...scalars);
    const raw: unknown[] = [];
    for (const array of arrays) {
      const { length } = array;
      raw.push(array.byteOffset, this.spec.isElementwise && (length > 1 || raw.length === 0) ? padded(length) : length);
    }
    return this.siteOn(stage).run(...raw, ...scalars);
  }

  private siteOn(stage: Stage): Site {
    const site = this.sites.get(stage) ?? (this.runsOn(stage) ? this.sites.get(stage) : undefined);
    if (!site) throw new RangeError(`${this.spec.name}: WebAssembly's memory is full.`);
    return site;
  }
}

function parameterOf(type: ElementType): Parameter {
  const Constructor = ARRAY_CONSTRUCTORS[type];
  const [holdsBigInts, rounds] = [holdsBigInt(type), isFloat(type)];
  return { Array: Constructor, tag: Constructor.name, holdsBigInts, rounds, cell: new Constructor(1) };
}

/** Called by reference, it needs no look-up on the array, whose class varies. */
const { set: SET }: { set(source: ArrayLike<number | bigint>): void } = Uint8Array.prototype;

/** A WebAssembly kernel in one memory, where each of its arrays has the slot of its position. */
export class Site {
  readonly buffer: ArrayBuffer;
  private readonly slots: readonly TypedArray[];
  private recentResult: TypedArray | undefined;
  private recentLength = 0;

  constructor(
    private readonly stage: Stage,
    readonly run: RawFunction,
    private readonly kernel: ArrayKernel,
  ) {
    this.buffer = stage.buffer;
    this.slots = kernel.spec.arrays.map((type, slot) => stage.slot(slot, type, kernel.slotLength));
  }

  holds(placement: Placement | undefined): placement is Placement {
    return placement !== undefined && placement.buffer === this.buffer;
  }

  /** The address of an array: its own if it is here, else that of a copy. */
  place(slot: number, array: TypedArray, placement: Placement | undefined): number {
    if (this.holds(placement)) return placement.address;
    SET.call(this.slots[slot], array);
    return addressOfSlot(slot);
  }

  /** The start of the first slot. The view is kept, since a caller's lengths tend to repeat. */
  result(length: number): TypedArray {
    if (this.recentResult === undefined || this.recentLength !== length) {
      this.recentResult = this.stage.slot(0, this.kernel.spec.arrays[0] ?? "u8", length);
      this.recentLength = length;
    }
    return this.recentResult;
  }
}
