import { ARRAY_CONSTRUCTORS, ELEMENT_TYPES, type ElementType } from "../element-types.js";
import type { TargetSpec } from "../kernel-format.js";
import { installedTargets } from "../native.js";
import { type Family, kernelsOf } from "./family.js";
import { withInstalledVariants } from "./installed.js";
import { ArrayKernel, type ArrayKernelSpec } from "./kernel.js";

export interface ArrayFunctionSpec {
  readonly name: string;
  readonly targets: readonly TargetSpec[];
  /** By the names that its implementation asks for. The first is the one that its wrapper calls. */
  readonly families: Readonly<Record<string, Family | undefined>>;
  /** Generated for each function, so that the engine specializes each for the arrays that it meets. */
  wrapper(dispatcher: Dispatcher, ...args: unknown[]): unknown;
  implement(): Implementation;
}

/** Does what the wrapper leaves to it: every call but the simplest. */
export type Implementation = (dispatcher: Dispatcher, operands: readonly unknown[], options: unknown) => unknown;

/** The state of one exported function: its kernels, each chosen and compiled when it is first needed. */
export class Dispatcher {
  readonly name: string;
  /** The function as callers know it. */
  readonly exported: (...args: unknown[]) => unknown;
  /** The class of the last call's arrays, and the main kernel for it. */
  tag: unknown = null;
  recent: ArrayKernel | undefined;
  private readonly main: string;
  private implemented: Implementation | undefined;
  private readonly byTag = new Map<unknown, ArrayKernel | undefined>();
  private readonly kernels = new Map<ArrayKernelSpec, ArrayKernel>();

  constructor(
    private readonly spec: ArrayFunctionSpec,
    private readonly pinned: string | undefined,
  ) {
    this.name = spec.name;
    // A closure would have to be compiled to be made, for every function, as the module loads.
    this.exported = spec.wrapper.bind(undefined, this);
    this.main = Object.keys(spec.families)[0] ?? "";
  }

  get implementation(): Implementation {
    this.implemented ??= this.spec.implement();
    return this.implemented;
  }

  get target(): string {
    const keys = Object.keys(kernelsOf(this.spec.families[this.main]));
    return this.find(this.main, keys.includes("f32") ? "f32" : (keys[0] ?? ""))?.target ?? "";
  }

  /** The main kernel for arrays of this class. */
  lookUp(tag: unknown): ArrayKernel | undefined {
    if (!this.byTag.has(tag)) this.byTag.set(tag, this.find(this.main, typeOfTag(tag) ?? ""));
    this.recent = this.byTag.get(tag);
    this.tag = tag;
    return this.recent;
  }

  /** The same for `cast`, whose kernel depends on a second class. */
  lookUpCast(tag: unknown, type: unknown): ArrayKernel | undefined {
    if (tag !== this.tag || type !== this.recent?.lead.Array) {
      const to = typeof type === "function" ? typeOfTag(type.name) : undefined;
      this.recent = this.find(this.main, `${typeOfTag(tag)}_${to}`);
      this.tag = tag;
    }
    return this.recent;
  }

  find(family: string, key: string): ArrayKernel | undefined {
    const spec = kernelsOf(this.spec.families[family])[key];
    if (!spec) return undefined;
    let kernel = this.kernels.get(spec);
    if (!kernel) {
      const targets = [...installedTargets(), ...this.spec.targets];
      kernel = new ArrayKernel(withInstalledVariants(spec), this.name, targets, this.pinned);
      this.kernels.set(spec, kernel);
    }
    return kernel;
  }

  /** Throws, blaming the argument, if the function does not take its type. */
  kernel(family: string, type: ElementType, argument = "a"): ArrayKernel {
    const kernel = this.find(family, type);
    if (kernel) return kernel;
    const known = ELEMENT_TYPES.filter((other) => kernelsOf(this.spec.families[family])[other]).map(classNameOf);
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

export function defineArrayFunction(spec: ArrayFunctionSpec, pinned?: string): Dispatcher["exported"] {
  const dispatcher = new Dispatcher(spec, pinned);
  // A target that cannot run is refused at once, not in some later call.
  const target = pinned === undefined ? { get: () => dispatcher.target } : { value: dispatcher.target };
  const on = (other: string): Dispatcher["exported"] => defineArrayFunction(spec, other);
  return Object.defineProperties(dispatcher.exported, { name: { value: spec.name }, target, on: { value: on } });
}
