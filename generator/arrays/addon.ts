import { type AddonOutcome, buildAddon } from "../build/native/addon.js";
import type { Compiler } from "../build/native/compiler.js";
import { idleTwins, lowerKernels, planLowering } from "../build/variants.js";
import type { Target } from "../model/definitions.js";
import type { Library } from "../model/library.js";
import type { SkippedTarget } from "../select/target-plan.js";
import { planArrays } from "./plan.js";
import { familiesOf, forAddon } from "./print.js";
import { taggedFamilies } from "./tagged.js";

export interface ArrayAddonRequest {
  /** C targets. */
  readonly chosen: readonly Target[];
  /** Those of them that get only the kernels which use their optional features. */
  readonly implied: readonly Target[];
  /** The default is the system's. */
  readonly compiler?: Compiler;
  readonly onProgress?: ((step: string) => void) | undefined;
}

export interface ArrayAddon extends AddonOutcome {
  readonly idle: readonly SkippedTarget[];
}

/** The kernels of a library's array functions, on each of the targets that the compiler does not fail on. */
export async function buildArrayAddon(library: Library, request: ArrayAddonRequest): Promise<ArrayAddon> {
  const { chosen, implied, compiler, onProgress } = request;
  const families = [...familiesOf(planArrays(library, "exact")), ...taggedFamilies(library)];
  const kernels = families.flatMap((family) => [...family.kernels.values()]);
  const variants = chosen.flatMap((target) => {
    onProgress?.(`lowering the array functions for ${target.name}`);
    // Where the target, or a sliced package, lacks one of a kernel's primitives, that kernel runs on the next target.
    return forAddon(lowerKernels(kernels, planLowering(library, [target], [], implied)).value);
  });
  onProgress?.("compiling them, which is slow the first time");
  const refused: SkippedTarget[] = [];
  for (;;) {
    const rest = variants.filter(({ target }) => !refused.some((one) => one.target === target.name));
    const outcome = await buildAddon("array", rest, compiler);
    if (outcome.refused.length === 0) return { ...outcome, refused, idle: idleTwins(implied, variants) };
    refused.push(...outcome.refused);
  }
}
