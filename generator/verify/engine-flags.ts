import { spawnSync } from "node:child_process";
import { passesProbe } from "../../runtime/dispatch.js";
import { assembleProbe } from "../build/wasm.js";
import type { Target } from "../model/definitions.js";

/** What older engines keep behind a flag. */
const FEATURE_FLAGS: Readonly<Record<string, string>> = { RelaxedSIMD: "--experimental-wasm-relaxed-simd" };
const RUN_PROBE =
  "new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(process.argv[1], 'base64'))).exports.run()";

/** The flags with which a new Node process runs a WebAssembly target, or nothing if none does. */
export function flagsToRun(target: Target): readonly string[] | undefined {
  const probe = Buffer.from(assembleProbe(target)).toString("base64");
  const flags = target.features.flatMap((feature) => FEATURE_FLAGS[feature] ?? []);
  // A new process does not inherit the flags of this one, so only a target that needs none can be probed here.
  if (flags.length === 0) return passesProbe(probe) ? [] : undefined;
  return [[], flags].find((tried) => spawnSync(process.execPath, [...tried, "-e", RUN_PROBE, probe]).status === 0);
}
