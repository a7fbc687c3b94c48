import { describe } from "../arrays.js";
import type { Dispatcher } from "./function.js";
import { override } from "./types.js";

/** An `Overriding`, as the runtime sees it. */
interface Overrider {
  [override](called: unknown, operands: readonly unknown[], options: unknown): unknown;
}

function isOverriding(value: unknown): value is Overrider {
  const carrier: { [override]?: unknown } | undefined = typeof value === "object" ? (value ?? undefined) : undefined;
  return typeof carrier?.[override] === "function";
}

/** Every call but the simplest comes here: to the operands that override the function, else to its implementation. */
export function callWithOverrides(dispatcher: Dispatcher, operands: readonly unknown[], options: unknown): unknown {
  const named: { out?: unknown; where?: unknown } = options ?? {};
  if (!operands.some(isOverriding) && !isOverriding(named.out) && !isOverriding(named.where))
    return dispatcher.plan.general(dispatcher, operands, options);
  const asked = inAskingOrder([...operands, named.out, named.where].filter(isOverriding));
  for (const operand of asked) {
    const result = operand[override](dispatcher.exported, operands, options);
    if (result !== undefined) return result;
  }
  const names = asked.map(describe).join(" and ");
  throw new TypeError(`${dispatcher.name}: every operand that overrides it declined: ${names}.`);
}

/** From left to right, one of each class, and a subclass before its base. */
function inAskingOrder(operands: readonly Overrider[]): Overrider[] {
  const ordered: Overrider[] = [];
  for (const operand of operands) {
    const prototype: object | null = Object.getPrototypeOf(operand);
    const isAlike = (other: Overrider): boolean =>
      Object.getPrototypeOf(other) === prototype && other[override] === operand[override];
    const isBase = (other: Overrider): boolean => {
      const base: object | null = Object.getPrototypeOf(other);
      return base !== null && base !== Object.prototype && Object.prototype.isPrototypeOf.call(base, prototype ?? {});
    };
    if (ordered.some(isAlike)) continue;
    const position = ordered.findIndex(isBase);
    ordered.splice(position < 0 ? ordered.length : position, 0, operand);
  }
  return ordered;
}
