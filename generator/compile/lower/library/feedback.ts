import { ts } from "ts-morph";
import { attempt } from "../../../model/diagnostic.js";
import type { ArrayRef } from "../../ir/nodes.js";
import type { Form } from "../../source/algorithms.js";
import { namesBoundBy } from "../../source/modules.js";
import { descendantsOf, isDeclaration, usesIn } from "../../source/search.js";
import type { Binding } from "../core/scope.js";
import type { CallSite, Closure } from "../core/values.js";

/**
 * A form that fills `out` stores a vector at a time, so what its function reads from there depends on the width. An input
 * counts too, since callers often pass one array as both.
 */
export function warnOfFeedback(label: string, form: Form, { node, args, lowering }: CallSite): void {
  const [out, ...others] = args.map(({ value }) => value);
  if (out?.kind !== "array" || form.node.parameters[1]?.name.getText() !== "out" || !lowering.isUsersChoice) return;
  const read = others.flatMap((value) => arraysReachedBy(value, new Set())).map(wholeOf);
  const culprit = [out, ...others].find(
    (value) => value.kind === "array" && !value.values && read.includes(wholeOf(value)),
  );
  if (culprit?.kind !== "array") return;
  const when = wholeOf(culprit) === wholeOf(out) ? "so" : `so if that is also passed as \`${out.sourceName}\`,`;
  const message =
    `The function reads \`${culprit.sourceName}\` while \`${label}\` stores a vector at a time, ${when} the result depends on ` +
    "the target. Read the elements into constants before the call, or write a plain loop.";
  lowering.warn("feedback", message, node);
}

function wholeOf(array: ArrayRef): ArrayRef {
  return array.base ? wholeOf(array.base) : array;
}

/** Through the names that a function captures, and those that the functions among them capture. */
function arraysReachedBy(value: Binding | undefined, seen: Set<ts.Node>): readonly ArrayRef[] {
  if (value?.kind !== "closure" || seen.has(value.node)) return [];
  seen.add(value.node);
  return capturesOf(value).flatMap((binding) => (binding.kind === "array" ? binding : arraysReachedBy(binding, seen)));
}

function capturesOf({ node, scope }: Closure): readonly Binding[] {
  const own = descendantsOf(node, isDeclaration).flatMap(({ name }) => namesBoundBy(name).map(({ text }) => text));
  const isMeasured = ({ parent }: ts.Node): boolean =>
    ts.isPropertyAccessExpression(parent) && parent.name.text === "length";
  return usesIn(node)
    .filter((use) => !own.includes(use.text) && !isMeasured(use))
    .flatMap((use) => attempt([], () => scope.lookUp(use.text, use)) ?? []);
}
