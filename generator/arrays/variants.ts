import { createEnvironment } from "../compile/environment.js";
import type { KernelFunction, Routine } from "../compile/ir/nodes.js";
import { routinesUsedBy } from "../compile/ir/usage.js";
import { type Kernel, lowerKernel } from "../compile/kernels.js";
import { type Environment, Unavailable } from "../compile/lower/lowering.js";
import { isAlwaysInlined } from "../compile/lower/primitives.js";
import { representationOf } from "../expand/variables.js";
import { cached } from "../model/collections.js";
import type { Target } from "../model/definitions.js";
import { choiceOf, type Instance, type Library } from "../model/library.js";

export interface Variant {
  readonly target: Target;
  /** The targets that extend it and change nothing in this code, best first. */
  readonly heirs: Target[];
  /** For a target whose vectors are plain values, an element-wise kernel is just a loop over this routine. */
  readonly code: KernelFunction | Routine;
}

export function isRoutine(code: Variant["code"]): code is Routine {
  return "instance" in code;
}

/** Lowers kernels for each target that needs its own code. */
export class Lowerer {
  private readonly environments = new Map<Target, Environment>();
  private readonly differences = new Map<Target, readonly Instance[]>();

  constructor(
    private readonly library: Library,
    private readonly targets: readonly Target[],
  ) {}

  variantsOf(kernel: Kernel, instance: Instance | undefined): readonly Variant[] {
    const variants: Variant[] = [];
    for (const target of this.targets.toSorted((a, b) => a.lineage.length - b.lineage.length)) {
      const parent = variants.find((variant) => variant.target.name === target.lineage[1]);
      if (parent && this.isInherited(parent, target)) {
        parent.heirs.push(target);
        continue;
      }
      const code = this.lower(kernel, instance, target);
      if (code) variants.push({ target, heirs: [], code });
    }
    return variants;
  }

  private lower(kernel: Kernel, instance: Instance | undefined, target: Target): Variant["code"] | undefined {
    const environment = cached(this.environments, target, () => createEnvironment(this.library, target, "kernel"));
    try {
      if (!instance || target.bits !== "lane" || representationOf(target, "mask", instance.type) !== "boolean")
        return lowerKernel(kernel, environment);
      const isHole = choiceOf(this.library, target, instance).kind === "hole";
      return isHole ? undefined : environment.routine(instance, { immediates: [], restCount: 0 });
    } catch (thrown) {
      if (thrown instanceof Unavailable) return undefined;
      throw thrown;
    }
  }

  /** Whether the target would compile a kernel to the code that its parent did, judging by the primitives in that. */
  private isInherited({ target: parent, code }: Variant, target: Target): boolean {
    const settings = ({ bits, variables, helpers }: Target): string =>
      JSON.stringify([bits, [...variables], [...helpers]], (_, value) => (value instanceof Map ? [...value] : value));
    const changed = cached(this.differences, target, () =>
      settings(target) === settings(parent)
        ? this.library.instances.filter((instance) => {
            const choice = choiceOf(this.library, target, instance);
            return choice.kind === "definition"
              ? choice.owner === target.name
              : choice.kind !== choiceOf(this.library, parent, instance).kind;
          })
        : this.library.instances,
    );
    const used = new Set(
      [...routinesUsedBy([code]), ...(isRoutine(code) ? [code] : [])].map(({ instance }) => instance),
    );
    // A body that was inlined leaves no trace of its primitive.
    return !changed.some((instance) => used.has(instance) || isAlwaysInlined(instance.primitive));
  }
}
