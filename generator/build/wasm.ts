import binaryen from "binaryen";
import { rememberBytes } from "../cache/cache.js";
import type { Target } from "../model/definitions.js";
import { error, Fault, type Location } from "../model/diagnostic.js";
import { didYouMean, messageOf } from "../model/wording.js";

/** Every engine that has SIMD has these too. */
const BASE_FEATURES = ["SignExt", "NontrappingFPToInt", "BulkMemory", "BulkMemoryOpt"];
const FEATURES = new Map(
  Object.entries(binaryen.Features).filter((entry): entry is [string, number] => typeof entry[1] === "number"),
);

/** Larger than any primitive but the math functions, which are still inlined where they are called once. */
const ALWAYS_INLINED_SIZE = 400;

/** Assembles, validates and optimizes a module. A fault in it is blamed on `location`. */
export function compileWat(text: string, target: Target, location: Location): Uint8Array {
  return rememberBytes([import.meta.url, "binaryen"], [...target.features, text], () =>
    optimize(text, target, location),
  );
}

function optimize(text: string, target: Target, location: Location): Uint8Array {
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
export function assembleWat(text: string, target: Target, location: Location): Uint8Array {
  return withModule(text, target, location, (module) => module.emitBinary());
}

/** A module whose `run` does something that only this target can. It is not optimized, which would empty it. */
export function assembleProbe(target: Target): Uint8Array {
  const { probe, location } = target;
  const text = `(module (func (export "run")\n${probe?.text ?? ""}\n))`;
  return assembleWat(text, target, probe?.locate(0) ?? location);
}

function withModule<T>(text: string, target: Target, location: Location, use: (module: binaryen.Module) => T): T {
  const features = featuresOf(target);
  const module = parse(text, target, location);
  try {
    module.setFeatures(features);
    if (module.validate()) return use(module);
    const message = `A definition that this uses is not valid on ${target.name}: it has a wrong type, or needs a feature that the target lacks.`;
    throw new Fault(error("wasm/invalid", message, location));
  } finally {
    module.dispose();
  }
}

function parse(text: string, target: Target, location: Location): binaryen.Module {
  try {
    return binaryen.parseText(text);
  } catch (thrown) {
    const [, line = "1", problem = messageOf(thrown)] = /^(\d+):\d+: error: (.*)/s.exec(messageOf(thrown)) ?? [];
    const code = text.split("\n")[Number(line) - 1]?.trim();
    throw new Fault(
      error(
        "wasm/syntax",
        `A definition that this uses on ${target.name} does not parse: ${problem}, in \`${code}\`.`,
        location,
      ),
    );
  }
}

function featuresOf(target: Target): number {
  return [...BASE_FEATURES, ...target.features].reduce((all, name) => {
    const feature = FEATURES.get(name);
    if (feature !== undefined) return all | feature;
    const message = `Unknown WebAssembly feature \`${name}\`.${didYouMean(name, FEATURES.keys())}`;
    throw new Fault(error("target/feature", message, target.location));
  }, 0);
}
