import { fingerprintOf } from "../../cache/cache.js";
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

/**
 * What the functions of one module turn out to need from it, gathered as they are printed. They name a table or a failure
 * by a global, so a function's text does not depend on which others the module has.
 */
export class WatModule {
  readonly mathImports = new Set<MathFunction>();
  /** By their globals. The number that the module passes to `fail` is a position among these. */
  readonly failures = new Map<string, Failure>();
  /** By their globals. They lie together, in memory that the runtime reserves for each instance. */
  readonly tables = new Map<string, ArrayRef>();

  /** Where each local array lies, after the tables. No kernel runs inside another, so one place for each is enough. */
  private readonly locals = new Map<ArrayRef, number>();
  localBytes = 0;

  constructor(readonly target: Target) {}

  readonly typeName = memoize((type: Type): string => {
    if (isVectorType(type)) return vectorTypeName(type, this.target);
    return type === "bool" ? "i32" : type.replace("u", "i");
  });

  /** The global that holds its code. */
  codeOf(failure: Failure): string {
    const global = `$_failure_${fingerprintOf(failure.error + failure.message + (failure.shown ? JSON.stringify(failure.shown) : "")).slice(0, 12)}`;
    this.failures.set(global, failure);
    return global;
  }

  offsetOf(table: ArrayRef): string {
    if (table.isLocal) return form("i32.add", "(global.get $_locals)", `(i32.const ${this.placeOf(table)})`);
    this.tables.set(`$${table.name}`, table);
    return `(global.get $${table.name})`;
  }

  private placeOf(local: ArrayRef): number {
    return cached(this.locals, local, () => {
      const place = this.localBytes;
      this.localBytes += Math.max(1, Math.ceil(((local.size ?? 0) * bytesOf(local.element)) / 16)) * 16;
      return place;
    });
  }
}
