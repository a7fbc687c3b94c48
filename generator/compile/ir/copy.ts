import type { Label, Loop, Statement } from "./nodes.js";
import { mapBodies } from "./walk.js";

/**
 * A second copy of a loop, with labels of its own. It shares its variables, since the two never run at once. `change`
 * may replace each statement of the copy, and sees a jump's label as it was.
 */
export function copyLoop(
  loop: Loop,
  newLabel: () => Label,
  change: (statement: Statement) => Statement | readonly Statement[] = (statement) => statement,
): Loop {
  const labels = new Map<Label, Label>();
  const rename = (old: Label): Label => {
    const label = { ...newLabel(), source: old.source };
    labels.set(old, label);
    return label;
  };
  const copyOne = (one: Statement): Statement => {
    if (one.kind === "break") return { ...one, label: labels.get(one.label) ?? one.label };
    return mapBodies(one.kind === "block" || one.kind === "loop" ? { ...one, label: rename(one.label) } : one, copy);
  };
  const copy = (list: readonly Statement[]): Statement[] => list.flatMap(change).map(copyOne);
  return { kind: "loop", label: rename(loop.label), body: copy(loop.body) };
}
