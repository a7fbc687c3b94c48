import type { Variant } from "../kernel-format.js";
import { installedTargets } from "../native.js";
import type { ArrayKernelSpec } from "./kernel.js";

/** An addon takes element types on trust, so they are part of the name that a kernel is found by. */
export function nativeNameOf({ name, arrays }: Pick<ArrayKernelSpec, "name" | "arrays">): string {
  return `${name}(${arrays.join()})`;
}

/** The kernel with what `lanesmith native` has built for it. That works on arrays in place, as JavaScript does. */
export function withInstalledVariants(spec: ArrayKernelSpec): ArrayKernelSpec {
  const installed = installedTargets().flatMap(({ name, addon }): Variant | [] => {
    const run = addon?.kernel(name, nativeNameOf(spec));
    return run ? { target: name, run } : [];
  });
  // They come last, so that the first variant with `run` is still JavaScript's.
  return installed.length > 0 ? { ...spec, variants: [...spec.variants, ...installed] } : spec;
}
