import { remember } from "../cache/cache.js";
import type { Target } from "../model/definitions.js";
import { attempt, type Diagnostic, error, Fault, type Location, type Staged } from "../model/diagnostic.js";
import { binaryen, type WasmModule, withWat } from "./binaryen.js";
import { probeOf, type WasmTarget } from "./wasm-target.js";

/** Larger than any primitive but the math functions, which are still inlined where they are called once. */
const ALWAYS_INLINED_SIZE = 400;

/** Assembles, validates and optimizes a module. A fault in it is blamed on `location`. */
function optimize(text: string, target: WasmTarget, location: Location): Uint8Array {
  return withModule(text, target, location, (module) => {
    binaryen.setOptimizeLevel(3);
    binaryen.setShrinkLevel(0);
    binaryen.setAlwaysInlineMaxSize(ALWAYS_INLINED_SIZE);
    binaryen.setAllowInliningFunctionsWithLoops(true);
    // The runtime keeps the first kilobyte free, so a small added constant cannot wrap, and can become an `offset=`.
    binaryen.setLowMemoryUnused(true);
    module.runPasses(["inlining"]);
    module.optimize();
    module.runPasses(["strip-toolchain-annotations"]);
    return module.emitBinary();
  });
}

/** Assembles and validates a module, and leaves it as it was written. */
export function assembleWat(text: string, target: WasmTarget, location: Location): Uint8Array {
  return withModule(text, target, location, (module) => module.emitBinary());
}

export function assembleProbe(target: Target): Uint8Array {
  const { text, location } = probeOf(target);
  return assembleWat(text, target, location);
}

export interface Job {
  readonly text: string;
  readonly target: WasmTarget;
  readonly location: Location;
  readonly isOptimized: boolean;
}

export type Outcome = Staged<Uint8Array | undefined>;

/** `optimize` or `assembleWat`, from plain data to plain data. */
export function perform({ text, target, location, isOptimized }: Job): Outcome {
  const diagnostics: Diagnostic[] = [];
  const work = (): Uint8Array => (isOptimized ? optimize : assembleWat)(text, target, location);
  const inputs = [String(isOptimized), ...target.features, text];
  return { value: attempt(diagnostics, () => remember([import.meta.url, "binaryen"], inputs, work)), diagnostics };
}

function withModule<T>(text: string, target: WasmTarget, location: Location, use: (module: WasmModule) => T): T {
  return withWat(text, target, use, (problem) => {
    const subject = `A definition that this uses on ${target.name}`;
    if (problem.kind === "invalid") {
      const place = problem.instruction ? `, at \`${problem.instruction}\`` : "";
      throw new Fault(error("wasm/invalid", `${subject} is not valid: ${problem.message}${place}.`, location));
    }
    const [code] = text.slice(text.lastIndexOf("\n", problem.offset) + 1).split("\n", 1);
    const message = `${subject} does not parse: ${problem.message}, in \`${code?.trim()}\`.`;
    throw new Fault(error("wasm/syntax", message, location));
  });
}
