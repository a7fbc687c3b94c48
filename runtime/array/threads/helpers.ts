import type { TargetSpec } from "../../kernel-format.js";
import { installedTargets } from "../../native.js";
import { type Family, kernelsOf } from "../family.js";
import { ArrayKernel, type ArrayKernelSpec } from "../kernel.js";
import type { Plan } from "../plan.js";

/** The kernels of `/array` that gather, convert and count elements, for any function. A sliced package may lack some. */
export type HelperFamilies = { readonly [Part in "move" | "cast" | "count"]?: Family };

const NO_PLAN: Plan = { general: () => undefined, arity: 0, arrays: 0 };

export class Helpers {
  /** By the target that was asked for. */
  private readonly made = new Map<ArrayKernelSpec, Map<string | undefined, ArrayKernel | undefined>>();

  constructor(
    private readonly targets: readonly TargetSpec[],
    private readonly families: HelperFamilies,
  ) {}

  /** One that works beside another kernel: on its WebAssembly target, or else on the best one. */
  find(beside: ArrayKernel, part: keyof HelperFamilies, key: string): ArrayKernel | undefined {
    const spec = kernelsOf(this.families[part])[key];
    if (!spec) return undefined;
    const pinned = beside.direct ? undefined : beside.target;
    const byTarget = this.made.get(spec) ?? new Map();
    if (!byTarget.has(pinned)) this.made.set(spec, byTarget.set(pinned, this.make(spec, pinned)));
    return byTarget.get(pinned);
  }

  private make(spec: ArrayKernelSpec, pinned: string | undefined): ArrayKernel | undefined {
    try {
      return new ArrayKernel(spec, NO_PLAN, "setThreads", [...installedTargets(), ...this.targets], pinned);
    } catch {
      // A user's module may have a target that the package lacks. The caller then does this work.
      return undefined;
    }
  }
}
