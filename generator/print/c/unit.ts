import type { ArrayRef, Failure, FunctionShape, Routine } from "../../compile/ir/nodes.js";
import { isVectorType, scalarTypeOf, type Type } from "../../compile/ir/types.js";
import { calleesOf } from "../../compile/ir/usage.js";
import { forEachStatement } from "../../compile/ir/walk.js";
import { expandTemplate } from "../../expand/template.js";
import { variablesFor } from "../../expand/variables.js";
import { cached, memoize } from "../../model/collections.js";
import type { Target } from "../../model/definitions.js";
import { vectorTypeName } from "../symbols.js";
import { anyWordOf, helpersFor, indent } from "../text.js";
import { boundaryTypeOf } from "./boundary-types.js";
import { printLiteral, printString, scalarTypeName } from "./literals.js";
import { globalName, symbolOf } from "./names.js";

const TABLE_ROW = /\S.{0,100}(,|$)/g;

/** In a compiler's messages, a marked body's file is this and the body's number. */
export const BODY_MARK = "lanesmith-body-";

/** What the functions of one translation unit or header turn out to need from it, gathered as they are printed. */
export class CUnit {
  private readonly helperNames: RegExp;
  private readonly tables = new Map<string, ArrayRef>();
  private readonly failures = new Map<string, string>();
  private readonly fallible = new Map<FunctionShape, boolean>();

  /** A header has no caller to report a failure to, so there one stops the program. */
  constructor(
    readonly target: Target,
    readonly reportsFailures: boolean,
    /** If given, the bodies of definitions are marked, so that errors can be traced, and are listed here. */
    private readonly marked?: Routine[],
  ) {
    this.helperNames = anyWordOf(target.helpers.keys());
  }

  mark(routine: Routine, body: string): string {
    if (!this.marked) return body;
    return `#line 1 "${BODY_MARK}${this.marked.push(routine) - 1}"\n${body}`;
  }

  /** What follows a function. A missing semicolon is noticed at its closing brace, so the mark ends after that. */
  get endOfMark(): string {
    return this.marked ? '\n#line 1 "generated"' : "";
  }

  readonly typeName = memoize((type: Type | undefined): string => {
    if (type === undefined) return "void";
    return isVectorType(type) ? vectorTypeName(type, this.target) : scalarTypeName(type);
  });

  readonly symbolOf = memoize((routine: Routine): string => symbolOf(routine, this.target));

  tableName(table: ArrayRef): string {
    const name = globalName(this.target, table.name.slice(1));
    this.tables.set(name, table);
    return name;
  }

  failureName({ error, message, shown }: Failure): string {
    const parts = shown?.map(({ type, text }) => `{LS_${boundaryTypeOf(type)}, ${printString(text)}}`);
    const rest = parts ? `${parts.length}, (const ls_shown[]){${parts.join(", ")}}` : "0, NULL";
    const initializer = `{LS_${error}, ${printString(message)}, ${rest}}`;
    return cached(this.failures, initializer, () => globalName(this.target, `failure${this.failures.size + 1}`));
  }

  /** A routine that can fail does so in the middle of an expression, so it takes a place to jump to. */
  takesTrap(routine: Routine): boolean {
    if (!this.reportsFailures) return false;
    return cached(this.fallible, routine, () => {
      let fails = false;
      forEachStatement(routine.statements, ({ kind }) => {
        fails ||= kind === "check" || kind === "fail";
      });
      return fails || this.needsTrap(routine);
    });
  }

  needsTrap(shape: FunctionShape): boolean {
    return calleesOf(shape).some((callee) => this.takesTrap(callee));
  }

  /** Code from the YAML, with the target's helpers under their names at file scope. */
  qualify(code: string): string {
    return code.replace(this.helperNames, (name) => globalName(this.target, name));
  }

  /** The helpers, tables and failures that the printed code needs. */
  declarations(code: readonly string[]): readonly string[] {
    const failures = Array.from(this.failures, ([value, name]) => `static const ls_failure ${name} = ${value};`);
    return [
      ...this.helpers(code),
      ...Array.from(this.tables, ([name, table]) => printTable(table, name)),
      ...(failures.length > 0 ? [failures.join("\n")] : []),
    ];
  }

  /** Helpers in C are templates, so that one serves targets of several widths. */
  private helpers(code: readonly string[]): readonly string[] {
    const { target } = this;
    const expand = (text: string): string =>
      this.qualify(expandTemplate({ text, locate: () => target.location }, variablesFor(target, "u8")));
    const helpers = new Map(Array.from(target.helpers, ([name, text]) => [globalName(target, name), expand(text)]));
    return helpersFor({ helpers }, code);
  }
}

function printTable({ element, values = [] }: ArrayRef, name: string): string {
  const items = values.map((value) => printLiteral(scalarTypeOf(element), value).replace(/^\((.*)\)$/, "$1"));
  const rows = items.join(", ").match(TABLE_ROW) ?? ["0"];
  return `static const ${scalarTypeName(element)} ${name}[] = {\n${indent(rows.join("\n"))}\n};`;
}
