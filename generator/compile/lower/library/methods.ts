import type { ts } from "ts-morph";
import { NOT_METHODS } from "../../../../runtime/methods.js";
import { isVectorType, vectorParts } from "../../ir/types.js";
import type { Lowering } from "../core/lowering.js";
import { isExpression, type Value } from "../core/values.js";
import { builtinFunction } from "./globals.js";
import { memberOfNamespace } from "./namespaces.js";

/** `a.add`, which is the `add` of a's namespace with `a` as its first argument. */
export function methodOfVector(owner: Value, node: ts.MemberName, lowering: Lowering): Value | undefined {
  if (!isExpression(owner) || !isVectorType(owner.type) || NOT_METHODS.includes(node.text)) return undefined;
  const member = memberOfNamespace(vectorParts(owner.type).element, node, lowering);
  if (member.kind !== "builtin" || !member.call) return undefined;
  const { name, call } = member;
  // The arguments come later, and may assign to what the receiver reads.
  const receiver = { value: lowering.builder.fix(owner), node };
  return builtinFunction(name, (site) => call({ ...site, args: [receiver, ...site.args] }));
}
