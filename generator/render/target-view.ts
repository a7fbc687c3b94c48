import type { KindOf } from "../collisions/contests.js";
import type { TargetView } from "../collisions/overloads.js";
import { typeOfSlot } from "../compile/ir/types.js";
import type { LibraryHoles } from "../compile/library-code.js";
import { groupBy } from "../model/collections.js";
import type { Target } from "../model/definitions.js";
import type { Instance } from "../model/library.js";
import { kindOf } from "../model/signature.js";
import { CUnit } from "../print/c/unit.js";
import type { PrintedFunction, PrintedLibrary } from "../print/library.js";
import { WatModule } from "../print/wat/context.js";
import { resultTypeOf } from "./callable.js";
import { convertAlike } from "./conversions.js";

/** Answers the collision analysis's questions about a target's code. */
export function viewOf({ target, holes, functions = [] }: LibraryHoles & Partial<PrintedLibrary>): TargetView {
  const printed = groupBy(functions, ({ instance }) => instance);
  const fingerprint = (instance: Instance): string | undefined => {
    const [one] = printed.get(instance) ?? [];
    return one && fingerprintOf(one, target);
  };
  return {
    target,
    scalarKindOf: scalarKindsOf(target),
    has: (instance) => !holes.has(instance),
    behaveAlike: (a, b) =>
      fingerprint(a) !== undefined && fingerprint(a) === fingerprint(b) && convertAlike(a, b, target),
  };
}

function scalarKindsOf(target: Target): KindOf {
  if (target.language === "typescript") return kindOf;
  const isWat = target.language === "wat";
  const types = isWat ? new WatModule(target) : new CUnit(target, false);
  return (instance, param) => {
    if (param.role !== "array") return types.typeName(typeOfSlot(instance, param));
    return isWat ? "i32" : kindOf(instance, param);
  };
}

/**
 * The code of a function with its parameters numbered. It is taken after overload resolution, since two bodies that
 * read the same may call different functors.
 */
function fingerprintOf({ instance, text }: PrintedFunction, target: Target): string {
  const { params } = instance.primitive;
  const positions = new Map(params.map(({ name }, position) => [name, `#${position}`]));
  const body = text.replace(/(?<![.\w$])\w+/g, (word) => positions.get(word) ?? word).replace(/\s+/g, " ");
  const shape = params.map((param) => [param.default, param.variadic]);
  return JSON.stringify([shape, resultTypeOf(instance, target), body]);
}
