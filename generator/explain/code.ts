import type { Routine } from "../compile/ir/nodes.js";
import { REFERENCE_TARGET, type Target } from "../model/definitions.js";
import { printRoutine } from "../print/c/routines.js";
import { CUnit } from "../print/c/unit.js";
import { printLibraryCall, printFunction as printTypeScript } from "../print/typescript/functions.js";
import { symbolOf, WatModule } from "../print/wat/context.js";
import { printFunction as printWat } from "../print/wat/functions.js";

/** One function of a target's library, in the target's language. */
export function codeOf(routine: Routine, target: Target): string {
  const { primitive } = routine.instance;
  // The reference runs bodies as they were written.
  if (target.name === REFERENCE_TARGET) return routine.native?.text ?? primitive.portable?.text.trim() ?? "";
  switch (target.language) {
    case "typescript":
      return printTypeScript(primitive.functor, routine, { target, printCall: printLibraryCall });
    case "wat":
      return printWat({ symbol: symbolOf(routine), shape: routine }, new WatModule(target));
    case "c":
      return printRoutine(routine, new CUnit(target, false));
  }
}
