import type { KernelFunction, Routine } from "../../compile/ir/nodes.js";
import { routinesUsedBy, tablesUsedBy } from "../../compile/ir/usage.js";
import { REFERENCE_TARGET, type Target } from "../../model/definitions.js";
import { symbolParts } from "../symbols.js";
import { helpersFor } from "../text.js";
import { type CallPrinter, publicArguments, SCRATCH } from "./expressions.js";
import { printFunction, printTable } from "./functions.js";

/** What a compiled module calls the library's `/simd` entry. No variable of the IR has a `$` in its name. */
export const SIMD_IMPORT = "simd$";

export function kernelSymbol(kernel: KernelFunction, target: Target): string {
  return `${target.name}$$${kernel.name}`;
}

function routineSymbol(routine: Routine, target: Target): string {
  return [target.name, ...symbolParts(routine)].join("$");
}

/** The kernels and all that they need, as declarations that a bundler can drop one by one. */
export function printKernels(kernels: readonly KernelFunction[], target: Target): readonly string[] {
  // The reference's definitions work on unwrapped lanes, so they are reached through the library itself.
  const isImported = (routine: Routine): boolean => target.name === REFERENCE_TARGET && routine.native !== undefined;
  const symbolOf = (routine: Routine): string => routineSymbol(routine, target);
  const printCall: CallPrinter = (call, args) => {
    if (!isImported(call.routine)) return `${symbolOf(call.routine)}(${args.join(", ")})`;
    const { type, primitive } = call.routine.instance;
    return `${SIMD_IMPORT}.${type}.${primitive.functor}(${publicArguments(call, args, (other) => `${SIMD_IMPORT}.${other}`)})`;
  };
  const routines = routinesUsedBy(kernels).filter((routine) => !isImported(routine));
  const functions = kernels.map((kernel) => printFunction(kernelSymbol(kernel, target), kernel, { target, printCall }));
  const hasScratch = functions.some((text) => text.includes(`${SCRATCH}.`));
  return [
    ...(hasScratch ? [`const ${SCRATCH} = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));`] : []),
    ...helpersFor(
      target,
      routines.flatMap(({ native }) => native?.text ?? []),
    ),
    ...tablesUsedBy([...routines, ...kernels]).map(printTable),
    ...routines.map((routine) => printFunction(symbolOf(routine), routine, { target, printCall })),
    ...functions,
  ];
}
