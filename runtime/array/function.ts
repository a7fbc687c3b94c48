import { CHOICE, type Choice, declaredTargets } from "../dispatch.js";
import { ARRAY_CONSTRUCTORS, ELEMENT_TYPES, type ElementType } from "../element-types.js";
import { requireFormat, type TargetSpec } from "../kernel-format.js";
import { installedTargets } from "../native.js";
import { type Family, kernelsOf } from "./family.js";
import { ArrayKernel, type ArrayKernelSpec } from "./kernel.js";
import { callWithOverrides } from "./override.js";
import type { Plan } from "./plan.js";

/** What a compiled module tells the runtime about an array function. Add to it, but change nothing. */
export interface ArrayFunctionSpec {
  readonly format: number;
  readonly name: string;
  /** Best first. */
  readonly targets: readonly TargetSpec[];
  /** It is one of its package's own, so `lanesmith native` may have added targets. */
  readonly isInstallable?: boolean;
  /** Its kernels, by the part that they play. */
  readonly families: Readonly<Record<string, Family | undefined>>;
  plan(): Plan;
  /** Tries the quick way for its kind of function, and else calls `dispatcher.call`. */
  wrapper(dispatcher: Dispatcher, ...args: unknown[]): unknown;
}

export type Exported = ((...args: unknown[]) => unknown) & { on(target: string): Exported };

/** One array function, on the best target or a chosen one. It makes each kernel when that is first needed. */
export class Dispatcher {
  readonly name: string;
  /** The function as callers know it. */
  readonly exported: Exported;
  /** The class of the last call's arrays, and the main kernel for it. */
  tag: unknown = null;
  recent: ArrayKernel | undefined = undefined;
  private planned: Plan | undefined = undefined;
  private readonly kernels = new Map<ArrayKernelSpec, ArrayKernel>();

  constructor(
    private readonly spec: ArrayFunctionSpec,
    readonly pinned: string | undefined,
    on: (target: string) => Exported,
  ) {
    this.name = spec.name;
    // A closure would have to be compiled to be made, for every function, as the module loads.
    this.exported = Object.assign(spec.wrapper.bind(undefined, this), { on });
    // A target that cannot run is refused at once, not in some later call.
    const target = pinned === undefined ? { get: () => this.target } : { value: this.target };
    const properties = { name: { value: spec.name }, target, on: { enumerable: false } };
    Object.defineProperties(this.exported, { ...properties, [CHOICE]: { value: this.choiceFor.bind(this) } });
  }

  get plan(): Plan {
    this.planned ??= this.spec.plan();
    return this.planned;
  }

  get target(): string {
    return this.choiceFor()?.variant.target ?? "";
  }

  /** For arrays of a class, or else of a typical one. */
  private choiceFor(tag?: string): Choice | undefined {
    const keys = Object.keys(kernelsOf(this.spec.families.main));
    const type = tag ? typeOfTag(tag) : keys.includes("f32") ? "f32" : (keys[0] ?? "i64");
    const kernel =
      this.find("main", keys.find((key) => type && key.startsWith(type)) ?? type) ?? this.find("limbs", type);
    const { pinned, spec } = this;
    return (
      kernel && { candidates: kernel.candidates, variant: kernel.variant, pinned, isInstallable: spec.isInstallable }
    );
  }

  /** The way for any arguments, wrong ones too. */
  call(args: readonly unknown[], options: unknown): unknown {
    return callWithOverrides(this, args, options);
  }

  /** Makes the main kernel for arrays of this class, or the one with this key, the recent one. */
  lookUp(tag: unknown, key: string | undefined = typeOfTag(tag)): ArrayKernel | undefined {
    this.recent = this.find("main", key);
    this.tag = tag;
    return this.recent;
  }

  find(part: string, key = ""): ArrayKernel | undefined {
    const spec = kernelsOf(this.spec.families[part])[key];
    if (!spec) return undefined;
    let kernel = this.kernels.get(spec);
    if (!kernel) {
      const targets = [...(this.spec.isInstallable ? installedTargets() : []), ...this.spec.targets];
      kernel = new ArrayKernel(spec, this.plan, this.name, targets, this.pinned);
      this.kernels.set(spec, kernel);
    }
    return kernel;
  }

  /** Throws, blaming the argument, if the function does not take its type. */
  kernel(part: string, type: ElementType, argument: string): ArrayKernel {
    const kernel = this.find(part, type);
    if (kernel) return kernel;
    const known = ELEMENT_TYPES.filter((other) => kernelsOf(this.spec.families[part])[other]).map(classNameOf);
    const advice = known.length > 0 ? ` It takes ${known.join(", ")}. Convert it with \`cast\`.` : "";
    throw new TypeError(`${this.name}: \`${argument}\` cannot be ${classNameOf(type)}.${advice}`);
  }
}

const TYPES_BY_TAG = /* @__PURE__ */ new Map<unknown, ElementType>(
  /* @__PURE__ */ ELEMENT_TYPES.map((type) => [ARRAY_CONSTRUCTORS[type].name, type]),
);

export function typeOfTag(tag: unknown): ElementType | undefined {
  return TYPES_BY_TAG.get(tag);
}

export function classNameOf(type: ElementType): string {
  return ARRAY_CONSTRUCTORS[type].name;
}

/** For a user's module, which may be newer than this library. */
export function defineArrayFunction(spec: ArrayFunctionSpec): Exported {
  requireFormat(spec);
  return defineOwnFunction(spec);
}

export function defineOwnFunction(spec: ArrayFunctionSpec): Exported {
  declaredTargets.add(spec.targets);
  const onTargets = new Map<string, Exported>();
  const on = (target: string): Exported => {
    const known = onTargets.get(target) ?? new Dispatcher(spec, target, on).exported;
    onTargets.set(target, known);
    return known;
  };
  return new Dispatcher(spec, undefined, on).exported;
}
