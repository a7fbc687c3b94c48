import { passesProbe } from "../../runtime/dispatch.js";
import type { Target } from "../model/definitions.js";
import { withOptionalFeatures } from "../model/optional-features.js";
import type { Machine } from "../select/target-list.js";
import { systemCompiler } from "./native/compiler.js";
import { obstacleToRunning } from "./native/probe.js";
import { UNPROBED_MACHINE } from "./unprobed-machine.js";
import { assembleProbe } from "./wasm.js";

function obstacle(target: Target): string | undefined {
  if (target.language === "c") return obstacleToRunning({ compiler: systemCompiler() }, target);
  const runs = target.language !== "wat" || passesProbe(Buffer.from(assembleProbe(target)).toString("base64"));
  return runs ? undefined : "cannot run on this machine";
}

/** The machine that the generator runs on, asked with the same probes that dispatch uses. */
export const THIS_MACHINE: Machine = {
  canBuild: UNPROBED_MACHINE.canBuild,
  canRun: (target) => obstacle(target) === undefined,
  obstacle,
  featuresOf: (target) =>
    Array.from(target.optional.keys()).filter((name) => obstacle(withOptionalFeatures(target, [name])) === undefined),
};
