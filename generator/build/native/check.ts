import { createEnvironment } from "../../compile/environment.js";
import type { Routine } from "../../compile/ir/nodes.js";
import { routinesUsedBy } from "../../compile/ir/usage.js";
import { routinesOf } from "../../compile/library-code.js";
import { groupBy, unique } from "../../model/collections.js";
import type { Definition, Target } from "../../model/definitions.js";
import { attempt, type Diagnostic, formatLocation } from "../../model/diagnostic.js";
import { choiceOf, type Library } from "../../model/library.js";
import { withEachRequirement } from "../../model/optional-features.js";
import { globalName, symbolOf } from "../../print/c/names.js";
import { handWritten, printIncludes } from "../../print/c/preamble.js";
import { printRoutine } from "../../print/c/routines.js";
import { CUnit } from "../../print/c/unit.js";
import { obstacleToCompiling } from "./compiler.js";
import { locateErrors } from "./errors.js";
import { CompilerError, EXACT_FLAGS, runCompiler } from "./link.js";
import { toolchainFor } from "./toolchain.js";

/** Which definitions to compile. */
export type DefinitionFilter = (definition: Definition, target: Target) => boolean;

/** Every function is parsed and type-checked. Beyond this many, only one for each definition becomes machine code. */
const MOST_GENERATED = 500;

/**
 * Compiles definitions for the library's C targets, and gives each error at its line in the YAML. A target that no
 * compiler here can build is passed over. So is a body that does not expand, which `compileLibrary` reports.
 */
export async function checkCDefinitions(library: Library, isWanted: DefinitionFilter): Promise<readonly Diagnostic[]> {
  const targets = library.targets.filter(({ language }) => language === "c");
  const runs = targets.flatMap((target) =>
    withEachRequirement(target, library.primitives).map((one) =>
      checkTarget(library, one, (definition) => isWanted(definition, target) && !definition.requires === !one.enhanced),
    ),
  );
  const byPlace = groupBy((await Promise.all(runs)).flat(), ({ locations }) => locations.map(formatLocation).join());
  return Array.from(byPlace.values(), ([first]) => first);
}

async function checkTarget(
  library: Library,
  target: Target,
  isWanted: (definition: Definition) => boolean,
): Promise<readonly Diagnostic[]> {
  const instances = library.instances.filter((instance) => {
    const choice = choiceOf(library, target, instance);
    return choice.kind === "definition" && isWanted(choice.definition);
  });
  if (instances.length === 0) return [];
  const { compiler } = toolchainFor(target);
  if (obstacleToCompiling(compiler, target)) return [];
  const environment = createEnvironment(library, target, "linkable");
  const routines = instances.flatMap((instance) => attempt([], () => routinesOf(instance, environment)) ?? []);
  const marked: Routine[] = [];
  try {
    const source = printForCheck(routines, new CUnit(target, false, marked));
    await runCompiler(compiler, [...EXACT_FLAGS, "-O1", ...target.features, "-S", "check.c"], { "check.c": source });
    return [];
  } catch (thrown) {
    if (thrown instanceof CompilerError) return locateErrors(thrown, marked, target);
    throw thrown;
  }
}

/** A missing feature and a wrong immediate show only in a function whose machine code is needed. */
function printForCheck(routines: readonly Routine[], unit: CUnit): string {
  const { target } = unit;
  const functions = unique([...routinesUsedBy(routines), ...routines]).map((routine) => printRoutine(routine, unit));
  const byDefinition = groupBy(routines, ({ native }) => native?.definition);
  const generated =
    routines.length <= MOST_GENERATED ? routines : Array.from(byDefinition.values(), ([first]) => first);
  const addresses = generated.map((routine) => `(void (*)(void))${symbolOf(routine, target)},`);
  const table = [`void (*const ${globalName(target, "checked")}[])(void) = {`, ...addresses, "0};"].join("\n");
  return [printIncludes(target), handWritten("scalar.h"), ...unit.declarations(functions), ...functions, table].join(
    "\n",
  );
}
