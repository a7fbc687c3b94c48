import { cached, unique } from "../model/collections.js";
import type { Target } from "../model/definitions.js";
import { attempt, type Diagnostic, type Staged } from "../model/diagnostic.js";
import { printKernelModule } from "../print/wat/module.js";
import { assemble } from "./assembler.js";
import type { LoweredKernel, TargetCode } from "./variants.js";
import type { Outcome } from "./wasm.js";
import { probeOf } from "./wasm-target.js";

export type KernelBinary = ReturnType<typeof printKernelModule> & { readonly binary: Uint8Array };

/** The WebAssembly of one kernel file. It is complete if there was no error. */
export interface Binaries {
  readonly variants: ReadonlyMap<TargetCode, KernelBinary>;
  readonly probes: ReadonlyMap<Target, Uint8Array>;
}

/** Hands Binaryen every job before it waits for any, so that the caller can do other work meanwhile. */
export async function buildBinaries(
  kernels: readonly LoweredKernel[],
  chosen: readonly Target[],
): Promise<Staged<Binaries>> {
  const [variants, probes] = [new Map<TargetCode, KernelBinary>(), new Map<Target, Uint8Array>()];
  // A target that overrides nothing in a kernel shares its parent's binary.
  const outcomes = new Map<string, Promise<Outcome>>();

  const buildProbe = async (target: Target): Promise<readonly Diagnostic[]> => {
    const { value, diagnostics } = await assemble({ ...probeOf(target), target, isOptimized: false });
    if (value) probes.set(target, value);
    return diagnostics;
  };

  const buildVariant = async (variant: TargetCode, { kernel }: LoweredKernel): Promise<readonly Diagnostic[]> => {
    const { code, target } = variant;
    const faults: Diagnostic[] = [];
    const printed = attempt(faults, () => printKernelModule(code, target));
    if (!printed) return faults;
    const job = { text: printed.text, target, location: kernel.location, isOptimized: true };
    const { value, diagnostics } = await cached(outcomes, job.text, () => assemble(job));
    if (value) variants.set(variant, { ...printed, binary: value });
    return diagnostics;
  };

  const buildKernel = async (kernel: LoweredKernel): Promise<readonly Diagnostic[]> => {
    const own = kernel.variants.filter(({ target }) => target.language === "wat");
    const faults = await Promise.all(own.map((variant) => buildVariant(variant, kernel)));
    return faults.flat().slice(0, 1);
  };

  const used = unique([...chosen, ...kernels.flatMap((kernel) => kernel.variants.map(({ target }) => target))]);
  const probed = used.filter(({ language }) => language === "wat");
  const faults = await Promise.all([...probed.map(buildProbe), ...kernels.map(buildKernel)]);
  return { value: { variants, probes }, diagnostics: faults.flat() };
}
