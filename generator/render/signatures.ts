import type { Form } from "../compile/source/algorithms.js";
import { docCommentOf } from "../compile/source/syntax.js";
import type { Primitive } from "../model/definitions.js";
import { oneLine } from "../print/text.js";
import { apiTypeOf } from "./api-types.js";

// Signatures for people to read: the kernel API's, without what only the type checker needs.

export function signatureOfPrimitive({ name, params, returns }: Primitive): string {
  const typeOf = (slot: Parameters<typeof apiTypeOf>[0]): string =>
    apiTypeOf(slot, "T", "U")
      .replace(/Relatives\[T\]\["(\w+)"\]/, "$1<T>")
      .replaceAll('"', "");
  const declared = params.map((param) => {
    if (param.variadic) return `...${param.name}: ${typeOf(param)}[]`;
    return `${param.name}: ${typeOf(param)}${param.default === undefined ? "" : ` = ${param.default}`}`;
  });
  return `${name}(${declared.join(", ")}): ${returns ? typeOf(returns) : "void"}`;
}

export function signatureOfForm({ name, node }: Form): string {
  const params = node.parameters.slice(1).map((parameter) => oneLine(parameter.getText()));
  return `${name}(${params.join(", ")}): ${node.type?.getText()}`;
}

export function summaryOfForm({ node }: Form): string {
  return oneLine(docCommentOf(node).replace(/^\/\*\*|\*\/$|^\s*\*(?!\/)|@form \w+|@types .*/gm, ""));
}
