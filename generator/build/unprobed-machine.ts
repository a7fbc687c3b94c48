import type { Target } from "../model/definitions.js";
import type { Machine } from "../select/target-list.js";
import type { SkippedTarget } from "../select/target-plan.js";
import { obstacleToCompiling, systemCompiler } from "./native/compiler.js";

function obstacle(target: Target): string | undefined {
  return target.language === "c" ? obstacleToCompiling(systemCompiler(), target) : undefined;
}

const canBuild = (target: Target): boolean => obstacle(target) === undefined;

/** This machine, taken to run all that it can build. Finding out needs Binaryen, which is slow to load. */
export const UNPROBED_MACHINE: Machine = { canBuild, canRun: canBuild, obstacle };

/** The same machine, for a module that has no place for an addon beside it. */
export function withoutAddons(machine: Machine): Machine {
  return {
    canBuild: ({ language }) => language !== "c",
    canRun: machine.canRun,
    obstacle: (target) => (target.language === "c" ? "only `lanesmith build` makes addons" : machine.obstacle(target)),
  };
}

/** The same machine, without the targets that its compiler has turned out to fail on. */
export function withoutRefused(machine: Machine, refused: readonly SkippedTarget[]): Machine {
  const reasonFor = ({ name }: Target): string | undefined => refused.find(({ target }) => target === name)?.reason;
  return {
    ...machine,
    canBuild: (target) => reasonFor(target) === undefined && machine.canBuild(target),
    obstacle: (target) => reasonFor(target) ?? machine.obstacle(target),
  };
}
