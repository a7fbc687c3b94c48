import { checkCDefinitions } from "../build/native/check.js";
import type { Routine } from "../compile/ir/nodes.js";
import { compileLibrary } from "../compile/library-code.js";
import { cached } from "../model/collections.js";
import type { Definition, Target } from "../model/definitions.js";
import type { Diagnostic, Location } from "../model/diagnostic.js";
import { choiceOf, type Library } from "../model/library.js";
import { isBuiltIn } from "../model/paths.js";
import type { Snippet } from "../model/snippet.js";
import { inspectKernelBodies } from "./declarations.js";
import { inspectMembers } from "./members.js";
import { inspectTypes } from "./types.js";
import { inspectTypeScript } from "./typescript.js";

/** A function whose body is a definition in its target's own language. */
export type NativeRoutine = Routine & Required<Pick<Routine, "native">>;

/** `custom` trusts the built-in definitions on the built-in targets. */
export type Scrutiny = "all" | "custom";

export function isTrusted(location: Location, scrutiny: Scrutiny): boolean {
  return scrutiny === "custom" && isBuiltIn(location);
}

/** Finds the faults inside definitions, which only a parser of the target's language can see. */
export async function inspect(library: Library, unsliced: Library, scrutiny: Scrutiny): Promise<readonly Diagnostic[]> {
  const trust = new Map<Target | Definition, boolean>();
  const trusts = (one: Target | Definition): boolean => cached(trust, one, () => isTrusted(one.location, scrutiny));
  const isWanted = (definition: Definition, target: Target): boolean => !trusts(target) || !trusts(definition);
  // An override's helpers follow the original's, so it is the end of the code that tells whose it is.
  const isUntrusted = (code: Snippet): boolean => !isTrusted(code.locate(code.text.length - 1), scrutiny);
  const diagnostics = [
    ...inspectKernelBodies(library.primitives, isUntrusted),
    ...inspectMembers(unsliced, isUntrusted),
  ];
  for (const target of library.targets.filter(({ language }) => language !== "c")) {
    const instances = library.instances.filter((instance) => {
      const choice = choiceOf(library, target, instance);
      return choice.kind === "definition" && isWanted(choice.definition, target);
    });
    const { routines } = compileLibrary({ ...library, instances }, target).value;
    const wanted = [...routines.values()].flat().filter((one): one is NativeRoutine => one.native !== undefined);
    if (wanted.length === 0 && trusts(target)) continue;
    if (target.language === "typescript") {
      const faults = inspectTypeScript(wanted, target, library);
      // The built-in ones are type-checked as part of the package's source.
      const custom = wanted.filter(({ native }) => !isBuiltIn(native.definition.location));
      diagnostics.push(...(faults.length > 0 ? faults : inspectTypes(custom, target)));
    }
    // Binaryen takes most of a second to load.
    if (target.language === "wat") diagnostics.push(...(await import("./wat.js")).inspectWat(wanted, target));
  }
  return [...diagnostics, ...(await checkCDefinitions(library, isWanted))];
}
