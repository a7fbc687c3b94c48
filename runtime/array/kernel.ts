import { arenaWith, type Placement, padded } from "../alloc.js";
import { type Candidates, chooseVariant, forcedTarget } from "../dispatch.js";
import type { ElementType, TypedArray } from "../element-types.js";
import { instantiate, type RawFunction } from "../instantiate.js";
import type { TargetSpec, Variant } from "../kernel-format.js";
import { Parameter } from "./parameter.js";
import type { Plan } from "./plan.js";
import { Site } from "./site.js";
import { directStage, type Stage, wasmStage } from "./stage.js";
import { LONGEST_UNSHARED, threads } from "./team.js";

/** One kernel of an array function. It takes its arrays first, then any scalars. */
export interface ArrayKernelSpec {
  readonly name: string;
  readonly arrays: readonly ElementType[];
  /**
   * Set if it fills its first array lane by lane from the others, repeating any of those that has one element. `padded`
   * WebAssembly has no code for a partial vector. An `exact` one is a user's, and may fail on an element that is not theirs.
   */
  readonly loop?: "padded" | "exact" | undefined;
  /** Short arrays may be left to its JavaScript variant: no caller could tell by moving elements to a longer one. */
  readonly allowsShortcut: boolean;
  readonly variants: readonly Variant[];
}

/** Up to these lengths, a loop in JavaScript takes less time than copying the arrays, or than a call into an addon. */
const SHORT_FOR_WASM = 32;
const SHORT_FOR_NATIVE = 48;
/** Longer arrays are given to a kernel in parts, since it counts in 32 bits. */
export const LONGEST_CALL: number = 2 ** 30;

/** An addon takes element types on trust, so they are part of the name that a kernel is found by. */
export function nativeNameOf({ name, arrays }: Pick<ArrayKernelSpec, "name" | "arrays">): string {
  return `${name}(${arrays.join()})`;
}

/** A kernel on the target that was chosen for it. */
export class ArrayKernel {
  readonly target: string;
  readonly params: readonly Parameter[];
  /** The first of them. */
  readonly lead: Parameter;
  /** The variant, if it takes typed arrays in place. */
  readonly direct: RawFunction | undefined;
  readonly pads: boolean;
  /** Of a reduction: the value of no elements. */
  readonly start: number | bigint | undefined;
  /** The JavaScript variant, and the longest array that it is the quickest way for. */
  readonly short: RawFunction;
  readonly shortLength: number;
  /** How many elements of each array fit in a slot. */
  readonly slotLength: number;
  /** Without threads, the longest array that it takes in one call. */
  readonly longest: number;
  readonly candidates: Candidates;
  readonly variant: Variant;
  /** By length. */
  readonly shortResults: TypedArray[] = [];
  private readonly sites = new Map<Stage, Site>();
  /** The arguments of the last general call. Every call has as many, so the list is used again. */
  private readonly raw: unknown[] = [];
  private ordinary: Site | undefined = undefined;
  private resident: Site | undefined = undefined;

  constructor(
    readonly spec: ArrayKernelSpec,
    readonly plan: Plan,
    caller: string,
    targets: readonly TargetSpec[],
    pinned: string | undefined,
  ) {
    // A C target works on arrays in place, as JavaScript does.
    const native = targets.flatMap(({ name, addon }): Variant | [] => {
      const run = addon?.kernel(name, nativeNameOf(spec));
      return run ? { target: name, run } : [];
    });
    this.candidates = { name: caller, targets, variants: [...spec.variants, ...native] };
    const source = pinned === undefined ? "LANESMITH_TARGET" : "`on`";
    this.variant = chooseVariant(this.candidates, pinned ?? forcedTarget(), source);
    this.target = this.variant.target;
    this.params = spec.arrays.map((type) => new Parameter(type));
    this.lead = this.params[0] ?? new Parameter("u8");
    this.start = typeof plan.start === "string" ? this.lead[plan.start] : plan.start;
    this.direct = "run" in this.variant ? this.variant.run : undefined;
    this.pads = spec.loop === "padded" && !this.direct;
    const short = spec.allowsShortcut ? spec.variants.find((variant) => "run" in variant)?.run : undefined;
    this.short = short ?? (() => undefined);
    this.shortLength = !short ? 0 : this.direct ? SHORT_FOR_NATIVE : SHORT_FOR_WASM;
    this.longest = plan.isAlwaysCut ? LONGEST_UNSHARED : LONGEST_CALL;
    this.slotLength = Math.min(...this.params.map(({ slotLength }) => slotLength));
  }

  /** Whether an array of this length is left to the general way, which cuts it into parts. */
  cuts(length: number): boolean {
    return length > LONGEST_UNSHARED && (length > this.longest || threads.team !== undefined);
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

  /** Calls it on arrays that the stage reaches. If it pads, they have room for that. */
  call(stage: Stage, arrays: readonly TypedArray[], ...scalars: readonly unknown[]): unknown {
    if (this.direct) return this.direct(...arrays, ...scalars);
    const { raw } = this;
    let position = 0;
    for (const { byteOffset, length } of arrays) {
      const isPadded = this.pads && (length > 1 || position === 0);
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

// These are not methods, so that a bundle of reductions can leave them out.

/** Where a short result is put first, since `out` may overlap an input. */
export function shortResult({ shortResults, lead }: ArrayKernel, length: number): TypedArray {
  shortResults[length] ??= new lead.Array(length);
  return shortResults[length];
}

/** The same for a result of the direct variant that fits in a slot. */
export function directResult({ lead }: ArrayKernel, length: number): TypedArray {
  return directStage().slot(0, lead.type, length);
}
