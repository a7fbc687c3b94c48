import { arenaWith, type Placement, padded } from "../alloc.js";
import { chooseVariant, forcedTarget } from "../dispatch.js";
import type { ElementType, TypedArray } from "../element-types.js";
import { instantiate, type RawFunction } from "../instantiate.js";
import type { TargetSpec, Variant } from "../kernel-format.js";
import { Parameter } from "./parameter.js";
import { Site } from "./site.js";
import { directStage, type Stage, wasmStage } from "./stage.js";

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
const SHORT_FOR_NATIVE = 48;
/** Longer arrays are given to a kernel in parts, since it counts in 32 bits. */
export const LONGEST_CALL: number = 2 ** 30;

/** A kernel on the target that was chosen for it. Its fields are what the generated wrappers read. */
export class ArrayKernel {
  readonly target: string;
  readonly params: readonly Parameter[];
  /** The first of them. */
  readonly lead: Parameter;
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
  /** The arguments of the last general call. Every call has as many, so the list is used again. */
  private readonly raw: unknown[] = [];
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
    this.params = spec.arrays.map((type) => new Parameter(type));
    this.lead = this.params[0] ?? new Parameter("u8");
    this.direct = "run" in this.variant ? this.variant.run : undefined;
    this.directLength = this.direct ? LONGEST_CALL : 0;
    this.short = spec.allowsShortcut ? variants.find((variant) => "run" in variant)?.run : undefined;
    this.shortLength = !this.short ? 0 : this.direct ? SHORT_FOR_NATIVE : SHORT_FOR_WASM;
    this.slotLength = Math.min(...this.params.map(({ slotLength }) => slotLength));
  }

  /** Where a short result is put first, since `out` may overlap an input. */
  shortResult(length: number): TypedArray {
    this.shortResults[length] ??= new this.lead.Array(length);
    return this.shortResults[length];
  }

  /** The same for a result of the direct variant that fits in a slot. */
  directResult(length: number): TypedArray {
    return directStage().slot(0, this.lead.type, length);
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
    if (run) this.sites.set(stage, new Site(stage, run, this.params));
    return run !== undefined;
  }

  /** Calls it on arrays that the stage reaches. Those of an element-wise kernel have room to be padded. */
  call(stage: Stage, arrays: readonly TypedArray[], ...scalars: readonly unknown[]): unknown {
    if (this.direct) return this.direct(...arrays, ...scalars);
    const { raw } = this;
    let position = 0;
    for (const { byteOffset, length } of arrays) {
      const isPadded = this.spec.isElementwise && (length > 1 || position === 0);
      raw[position++] = byteOffset;
      raw[position++] = isPadded ? padded(length) : length;
    }
    for (const scalar of scalars) raw[position++] = scalar;
    return Reflect.apply(this.siteOn(stage).run, undefined, raw);
  }

  private siteOn(stage: Stage): Site {
    const site = this.sites.get(stage) ?? (this.runsOn(stage) ? this.sites.get(stage) : undefined);
    if (!site) throw new RangeError(`${this.spec.name}: WebAssembly's memory is full.`);
    return site;
  }
}
