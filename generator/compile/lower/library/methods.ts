import type { ts } from "ts-morph";
import { NOT_METHODS } from "../../../../runtime/methods.js";
import { isVectorType, vectorParts } from "../../ir/types.js";
import type { Lowering } from "../core/lowering.js";
import { isExpression, type Value } from "../core/values.js";
import { shuffleNamed } from "./fixed-shuffles.js";
import { asFixedNamespace, asFixedVector } from "./fixed-values.js";
import { builtinFunction } from "./globals.js";
import { memberOfNamespace } from "./namespaces.js";

/** A method of a vector, or a member of a namespace from `withLanes`. */
export function memberOfSimdValue(owner: Value, node: ts.MemberName, lowering: Lowering): Value | undefined {
  const fixed = asFixedNamespace(owner);
  if (!fixed) return methodOf(owner, node, lowering);
  return shuffleNamed(node.text, fixed) ?? memberOfNamespace(fixed.element, node, lowering, fixed.bits);
}

/** `a.add`, which is the `add` of a's namespace with `a` as its first argument. */
function methodOf(owner: Value, node: ts.MemberName, lowering: Lowering): Value | undefined {
  const fixed = asFixedVector(owner);
  const element = isExpression(owner) && isVectorType(owner.type) ? vectorParts(owner.type).element : fixed?.element;
  if (!element || NOT_METHODS.includes(node.text)) return undefined;
  const member = memberOfNamespace(element, node, lowering, fixed?.bits);
  if (member.kind !== "builtin" || !member.call) return undefined;
  const { name, call } = member;
  // The arguments come later, and may assign to what the receiver reads.
  const receiver = { value: lowering.builder.fix(owner), node };
  return builtinFunction(name, (site) => call({ ...site, args: [receiver, ...site.args] }));
}
