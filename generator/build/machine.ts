import { passesProbe } from "../../templates/runtime/dispatch.js";
import type { Target } from "../model/definitions.js";
import type { Machine } from "../select/target-list.js";
import { obstacleToCompiling, systemCompiler } from "./native/compiler.js";
import { obstacleToRunning } from "./native/probe.js";
import { assembleProbe } from "./wasm.js";

function obstacleToBuilding(target: Target): string | undefined {
  return target.language === "c" ? obstacleToCompiling(systemCompiler(), target) : undefined;
}

function obstacle(target: Target): string | undefined {
  if (target.language === "c") return obstacleToRunning({ compiler: systemCompiler() }, target);
  const runs = target.language !== "wat" || passesProbe(Buffer.from(assembleProbe(target)).toString("base64"));
  return runs ? undefined : "cannot run on this machine";
}

/** The machine that the generator runs on, asked with the same probes that dispatch uses. */
export const THIS_MACHINE: Machine = {
  canBuild: (target) => obstacleToBuilding(target) === undefined,
  canRun: (target) => obstacle(target) === undefined,
  obstacle,
};

/** The same machine, for a module that has no place for an addon beside it. */
export const WITHOUT_ADDONS: Machine = {
  canBuild: ({ language }) => language !== "c",
  canRun: THIS_MACHINE.canRun,
  obstacle: (target) => (target.language === "c" ? "only `lanesmith build` makes addons" : obstacle(target)),
};
