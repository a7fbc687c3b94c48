import type { ts } from "ts-morph";
import { type ArrayClass, classNameOf, rootOf } from "../../ir/arrays.js";
import type { ArrayRef, Expression } from "../../ir/nodes.js";
import { mayBeInRegisters } from "../../optimize/registers.js";
import { refusal } from "../../source/syntax.js";
import type { Lowering } from "../core/lowering.js";
import { arrayRef } from "./arrays.js";
import { nameGivenTo } from "./views.js";

export const LONGEST_ARRAY = 65_536;

/** A typed array of zeros that lasts for one call of the kernel. */
export function allocate(type: ArrayClass, size: number, node: ts.Node, lowering: Lowering): ArrayRef {
  const { builder } = lowering;
  if (lowering.isInPrimitive) {
    const message = "A primitive's body has only constant tables. Use a tuple for values that change.";
    throw refusal(node, "not-constant", message);
  }
  const name = nameGivenTo(node);
  const array = {
    ...arrayRef(builder.uniqueName(name ?? "local"), type.element, name ?? `new ${classNameOf(type)}(${size})`),
    isClamped: type.isClamped,
    isLocal: true,
    size,
  };
  builder.emit({ kind: "allocate", array });
  return array;
}

/** Asks for the loops to be unrolled that keep an index from being a constant, if that puts the array in registers. */
export function noteAccess(array: ArrayRef, index: Expression, { builder, counters, plan }: Lowering): void {
  if (!mayBeInRegisters(rootOf(array)) || (index.kind === "constant" && !array.base)) return;
  const loops = builder.sourcesOf(index).map((source) => counters.get(source));
  plan.wishes.note(rootOf(array), !array.base && loops.every((loop) => loop !== undefined) ? loops : undefined);
}
