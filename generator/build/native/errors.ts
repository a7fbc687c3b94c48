import type { Routine } from "../../compile/ir/nodes.js";
import { originOf } from "../../expand/origin.js";
import { groupBy } from "../../model/collections.js";
import type { Target } from "../../model/definitions.js";
import { type Diagnostic, error, formatLocation, type Location } from "../../model/diagnostic.js";
import { labelOf } from "../../model/library.js";
import { BODY_MARK } from "../../print/c/unit.js";
import type { CompilerError } from "./link.js";

const ERROR = /\berror: (.*)/;
const MARK = new RegExp(`${BODY_MARK}(\\d+):(\\d+)`);

/**
 * A compiler's errors, each at the line of the definition that caused it. `marked` lists the bodies that the unit
 * marked. An error in none of them is blamed on the target.
 */
export function locateErrors(
  failure: CompilerError,
  marked: readonly Routine[],
  target: Target,
): readonly Diagnostic[] {
  const lines = failure.message.split("\n");
  const starts = lines.flatMap((line, at) => (ERROR.test(line) ? at : []));
  const found = starts.map((start, position) => {
    // An error in an intrinsic's own header comes after "inlined from", or before "called from here".
    const inlinedFrom = lines.slice(starts[position - 1] ?? 0, start).filter((line) => line.includes("inlined from"));
    const context = [lines[start] ?? "", ...inlinedFrom, ...lines.slice(start, starts[position + 1])];
    const [, number = "-1", line = "1"] = context.map((text) => MARK.exec(text)).find(Boolean) ?? [];
    const routine = marked[Number(number)];
    const problem = (ERROR.exec(lines[start] ?? "")?.[1] ?? "").replace(/ \[-W.*\]$|[.]$/, "");
    const subject = routine ? labelOf(routine.instance) : "The code";
    const message = `${subject} does not compile for ${target.name}: ${problem.replace(/[^?]$/, "$&.")}`;
    return error("c/compile", message, (routine && locateLine(routine, Number(line))) ?? target.location);
  });
  if (found.length === 0) return [error("c/compile", `The C compiler failed: ${failure.summary}.`, target.location)];
  // A body is expanded for many types, and one error leads to others, but its author made one mistake.
  const byPlace = groupBy(found, ({ locations }) => locations.map(formatLocation).join());
  return Array.from(byPlace.values(), ([first]) => first);
}

function locateLine({ native }: Routine, line: number): Location | undefined {
  if (!native) return undefined;
  const starts = Array.from(native.text.matchAll(/(?<=^[ \t]*)(?![ \t])/gm), ({ index }) => index);
  return originOf(native.definition.body, native.text, starts[line - 1] ?? starts.at(-1) ?? 0);
}
