import { sep } from "node:path";
import type { Routine } from "../compile/ir/nodes.js";
import type { LibraryCode } from "../compile/library-code.js";
import type { Diagnostic, Location } from "../model/diagnostic.js";
import type { Library } from "../model/library.js";
import { BUILTIN_PRIMITIVES } from "../model/paths.js";
import { inspectTypeScript } from "./typescript.js";

/** A function whose body is a definition in its target's own language. */
export type NativeRoutine = Routine & Required<Pick<Routine, "native">>;

/** `custom` trusts the built-in definitions on the built-in targets. */
export type Scrutiny = "all" | "custom";

/** Finds the faults inside definitions, which only a parser of the target's language can see. */
export async function inspect(code: LibraryCode, library: Library, scrutiny: Scrutiny): Promise<readonly Diagnostic[]> {
  const { target } = code;
  const isTrusted = ({ file }: Location): boolean => scrutiny === "custom" && file.startsWith(BUILTIN_PRIMITIVES + sep);
  const routines = Array.from(code.routines.values())
    .flat()
    .filter((routine): routine is NativeRoutine => routine.native !== undefined)
    .filter(({ native }) => !isTrusted(target.location) || !isTrusted(native.definition.location));
  if (routines.length === 0 && isTrusted(target.location)) return [];
  switch (target.language) {
    case "typescript":
      return inspectTypeScript(routines, target, library);
    case "wat":
      return (await import("./wat.js")).inspectWat(routines, target);
    case "c":
      return [];
  }
}
