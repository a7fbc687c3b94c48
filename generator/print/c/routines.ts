import type { ArrayRef, Routine, Variable } from "../../compile/ir/nodes.js";
import { arrayUseOf, isIndexAt, isWritable } from "../../compile/ir/usage.js";
import { forEachExpression } from "../../compile/ir/walk.js";
import { isNeverInlined } from "../../compile/size.js";
import { asStatements, mentions } from "../text.js";
import { scalarTypeName } from "./literals.js";
import { lengthName, localName, withLocalNames } from "./names.js";
import { braced, type Exits, StatementPrinter } from "./statements.js";
import type { CUnit } from "./unit.js";

/** In nodes of the IR. Whether a larger routine is worth inlining is left to the C compiler. */
const ALWAYS_INLINED_SIZE = 300;

export function printRoutine(routine: Routine, unit: CUnit): string {
  return braced(printSignature(routine, unit), printRoutineBody(routine, unit)) + unit.endOfMark;
}

export function printSignature(routine: Routine, unit: CUnit): string {
  const declare = (param: Variable | ArrayRef, position: number): string => {
    const name = localName(param.name);
    if (param.kind === "array") {
      const length = arrayUseOf(routine.statements).measured.has(param) ? `, int32_t ${lengthName(param)}` : "";
      return `${isWritable(routine, position) ? "" : "const "}${scalarTypeName(param.element)} *${name}${length}`;
    }
    return `${isIndexAt(routine, position) ? "ptrdiff_t" : unit.typeName(param.type)} ${name}`;
  };
  const params = [...(unit.takesTrap(routine) ? ["ls_trap *ls_exit"] : []), ...routine.params.map(declare)];
  const storage = storageOf(routine);
  return `${storage} ${unit.typeName(routine.result)} ${unit.symbolOf(routine)}(${params.join(", ") || "void"})`;
}

export function printRoutineBody(routine: Routine, unit: CUnit): readonly string[] {
  const exits: Exits = {
    returning: (value) => (value === undefined ? "return;" : `return ${value};`),
    failing: (failure) =>
      unit.reportsFailures ? `ls_fail(ls_exit, &${unit.failureName(failure)});` : "__builtin_trap();",
  };
  const names = routine.params.map(({ name }) => name);
  const lines = routine.native
    ? [
        unit.mark(
          routine,
          unit.qualify(withLocalNames(asStatements(routine.native.text, routine.result !== undefined), names)),
        ),
      ]
    : new StatementPrinter(routine, unit, exits).print();
  const unused = names.map(localName).filter((name) => !lines.some((line) => mentions(line, name)));
  return [...unused.map((name) => `(void)${name};`), ...lines];
}

function sizeOf({ statements }: Routine): number {
  let size = 0;
  forEachExpression(statements, () => size++);
  return size;
}

function storageOf(routine: Routine): string {
  if (isNeverInlined(routine)) return "static __attribute__((noinline, unused))";
  return sizeOf(routine) <= ALWAYS_INLINED_SIZE ? "LS_INLINE" : "static inline";
}
