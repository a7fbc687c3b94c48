import {
  type Compiler,
  compilerNamed,
  obstacleToCompiling,
  systemCompiler,
} from "../../generator/build/native/compiler.js";
import { machineOf } from "../../generator/build/native/toolchain.js";
import type { Target } from "../../generator/model/definitions.js";
import { UsageError } from "../../generator/model/diagnostic.js";
import type { Library } from "../../generator/model/library.js";
import { didYouMean, quoted } from "../../generator/model/wording.js";
import { ANY_MACHINE, chooseTargets } from "../../generator/select/target-list.js";

interface Recipe {
  /** A list for each, since a feature in a list applies to all its targets. */
  readonly targets: readonly string[];
  /** For where the system's compiler builds for another machine. */
  readonly crossCompiler: string;
}

// A processor needs all of a target's optional features to use any, so these are ones that came out together: in Ice Lake,
// Alder Lake and Zen 4, and in Neoverse N1.
const X64 = ["sse4", "avx2+vpclmulqdq+gfni", "avx512+vbmi+vbmi2+vnni+bitalg+vpopcntdq+vpclmulqdq+gfni"];
const ARM64 = ["neon+dotprod+pmull"];

const RECIPES: ReadonlyMap<string, Recipe> = new Map([
  ["linux-x64", { targets: X64, crossCompiler: "x86_64-linux-gnu-gcc" }],
  ["linux-arm64", { targets: ARM64, crossCompiler: "aarch64-linux-gnu-gcc" }],
  ["win32-x64", { targets: X64, crossCompiler: "x86_64-w64-mingw32-gcc" }],
]);

export const MACHINES = [...RECIPES.keys()];

export interface AddonPlan {
  readonly machine: string;
  readonly targets: readonly Target[];
  readonly compiler: Compiler;
}

/** Throws unless some compiler here builds all of the machine's targets. */
export function planAddon(machine: string, library: Library): AddonPlan {
  const recipe = RECIPES.get(machine);
  if (!recipe)
    throw new UsageError(
      `Unknown machine \`${machine}\`.${didYouMean(machine, MACHINES)} Use ${quoted(MACHINES, "or")}.`,
    );
  const targets = recipe.targets.flatMap((list) => chooseTargets(list, library.targets, [], ANY_MACHINE));
  const cross = compilerNamed(recipe.crossCompiler);
  const obstacleTo = (compiler: Compiler): string | undefined =>
    targets.map((target) => obstacleToCompiling(compiler, target)).find(Boolean);
  const compiler = [systemCompiler(), cross].find(
    (one) => !obstacleTo(one) && targets.every((target) => machineOf(one, target) === machine),
  );
  if (compiler) return { machine, targets, compiler };
  const obstacle = obstacleTo(cross) ?? `\`${cross.name}\` builds for another machine`;
  throw new UsageError(`The addon for ${machine} cannot be built: ${obstacle}.`);
}
