import type { Binaries } from "../build/binaries.js";
import type { ArrayCode } from "../build/module.js";
import { type LoweredKernel, lowerKernels, type TargetPlan } from "../build/variants.js";
import { unique } from "../model/collections.js";
import type { Staged } from "../model/diagnostic.js";
import { renderTemplate } from "../render/files.js";
import type { Formula } from "./formulas.js";
import { familiesOf, printFamily, printFunction } from "./print.js";

// The array functions in the module that a kernel file becomes.

export function lowerFormulas(formulas: readonly Formula[], plan: TargetPlan): Staged<readonly LoweredKernel[]> {
  const kernels = familiesOf(formulas).flatMap((family) => [...family.kernels.values()]);
  const own = lowerKernels(
    kernels.filter(({ origin }) => origin),
    plan,
  );
  // A sliced library may lack what the kernels for `where` need. The runtime then does their work in a plain loop.
  const support = lowerKernels(
    kernels.filter(({ origin }) => !origin),
    plan,
  );
  return { value: [...own.value, ...support.value], diagnostics: own.diagnostics };
}

export function printFormulas(
  formulas: readonly Formula[],
  lowered: readonly LoweredKernel[],
  binaries: Binaries,
): Staged<ArrayCode> {
  const families = familiesOf(formulas).map((family) => printFamily(family, lowered, binaries));
  const functions = formulas.map((one) =>
    printFunction(one, { quick: one.quick?.exported, isInstallable: false }, ({ name }) => name),
  );
  const value = {
    lowered,
    code: [...families.map((one) => renderTemplate("array/family.js", one.value).trimEnd()), ...functions],
    imports: unique(
      formulas.flatMap((one) => ["defineArrayFunction", one.kind, ...(one.quick ? [one.quick.exported] : [])]),
    ),
    declarations: formulas.map(({ name, docComment, declaredType }) => ({
      name,
      doc: docComment ? [docComment] : [],
      type: declaredType,
    })),
  };
  return { value, diagnostics: families.flatMap(({ diagnostics }) => diagnostics) };
}
