import type { ArrayRef, Failure, MathFunction, Routine } from "../../compile/ir/nodes.js";
import { bytesOf, isVectorType, type Type } from "../../compile/ir/types.js";
import { cached } from "../../model/collections.js";
import type { Target } from "../../model/definitions.js";
import { symbolParts, vectorTypeName } from "../symbols.js";
import { indent } from "../text.js";

const LINE_WIDTH = 100;

/** `(head operands…)`, on one line if it fits. */
export function form(head: string, ...operands: readonly string[]): string {
  const width = operands.reduce((sum, { length }) => sum + 1 + length, head.length + 2);
  if (width > LINE_WIDTH) return tall(head, operands);
  const line = `(${[head, ...operands].join(" ")})`;
  return line.includes("\n") ? tall(head, operands) : line;
}

export function tall(head: string, lines: readonly string[]): string {
  // A line comment at the end would swallow the parenthesis.
  const closing = /;;.*$/.test(lines.at(-1) ?? "") ? "\n)" : ")";
  return `(${[head, ...lines.map(indent)].join("\n")}${closing}`;
}

const symbols = new WeakMap<Routine, string>();

export function symbolOf(routine: Routine): string {
  return cached(symbols, routine, () => symbolParts(routine).join("."));
}

/** What the functions of one module turn out to need from it, gathered as they are printed. */
export class WatModule {
  readonly mathImports = new Set<MathFunction>();
  readonly failures: Failure[] = [];
  readonly tables = new Map<ArrayRef, number>();
  tableBytes = 0;
  private readonly typeNames = new Map<Type, string>();

  constructor(readonly target: Target) {}

  typeName(type: Type): string {
    return cached(this.typeNames, type, () => {
      if (isVectorType(type)) return vectorTypeName(type, this.target);
      return type === "bool" ? "i32" : type.replace("u", "i");
    });
  }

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
