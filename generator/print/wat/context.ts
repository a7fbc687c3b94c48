import type { ArrayRef, Failure, MathFunction, Routine } from "../../compile/ir/nodes.js";
import { bytesOf, isVectorType, type Type } from "../../compile/ir/types.js";
import { cached, memoize } from "../../model/collections.js";
import type { Target } from "../../model/definitions.js";
import { symbolParts, vectorTypeName } from "../symbols.js";
import { indent } from "../text.js";

const LINE_WIDTH = 100;

/** `(head operands…)`, on one line if it fits. An operand that did not fit on one is too long here as well. */
export function form(head: string, ...operands: readonly string[]): string {
  let line = `(${head}`;
  for (const operand of operands) line += ` ${operand}`;
  return line.length < LINE_WIDTH ? `${line})` : tall(head, operands);
}

export function tall(head: string, lines: readonly string[]): string {
  // A line comment at the end would swallow the parenthesis.
  const closing = /;;.*$/.test(lines.at(-1) ?? "") ? "\n)" : ")";
  return `(${[head, ...lines.map(indent)].join("\n")}${closing}`;
}

export const symbolOf = memoize((routine: Routine): string => symbolParts(routine).join("."), new WeakMap());

/** What the functions of one module turn out to need from it, gathered as they are printed. */
export class WatModule {
  readonly mathImports = new Set<MathFunction>();
  readonly failures: Failure[] = [];
  readonly tables = new Map<ArrayRef, number>();
  tableBytes = 0;

  constructor(readonly target: Target) {}

  readonly typeName = memoize((type: Type): string => {
    if (isVectorType(type)) return vectorTypeName(type, this.target);
    return type === "bool" ? "i32" : type.replace("u", "i");
  });

  /** The number that the module passes to `fail`. */
  codeOf(failure: Failure): number {
    const known = this.failures.findIndex(
      ({ error, message }) => error === failure.error && message === failure.message,
    );
    return known >= 0 ? known : this.failures.push(failure) - 1;
  }

  /** Tables lie together in memory that the runtime reserves for each instance. */
  offsetOf(table: ArrayRef): number {
    return cached(this.tables, table, () => {
      const offset = this.tableBytes;
      this.tableBytes += Math.ceil(((table.values?.length ?? 0) * bytesOf(table.element)) / 16) * 16;
      return offset;
    });
  }
}
