import { arraysDeclaredIn } from "../../compile/ir/arrays.js";
import { unary } from "../../compile/ir/build.js";
import { failureCondition } from "../../compile/ir/checks.js";
import type {
  ArrayRef,
  Expression,
  Failure,
  FunctionShape,
  Label,
  Statement,
  Variable,
} from "../../compile/ir/nodes.js";
import { arrayUseOf } from "../../compile/ir/usage.js";
import { fallsThrough, forEachExpression, splitExitTest } from "../../compile/ir/walk.js";
import { asLines, indent } from "../text.js";
import { decisiveLoads } from "./decisive-loads.js";
import { ExpressionPrinter } from "./expressions.js";
import { scalarTypeName } from "./literals.js";
import { labelName, lengthName, localName } from "./names.js";
import type { CUnit } from "./unit.js";

/** How a function leaves: a kernel and a routine each have their own way. */
export interface Exits {
  returning(value: string | undefined): string;
  failing(failure: Failure, values?: readonly string[]): string;
}

export function braced(head: string, lines: readonly string[]): string {
  return [`${head}${head && " "}{`, ...lines.map(indent), "}"].join("\n");
}

/** Prints the body of one function. */
export class StatementPrinter {
  private readonly expressions: ExpressionPrinter;
  private readonly read = new Set<Variable>();
  /** The labels that a `goto` names. */
  private readonly jumpedTo = new Set<Label>();

  constructor(
    private readonly shape: FunctionShape,
    private readonly unit: CUnit,
    private readonly exits: Exits,
  ) {
    const pinned = unit.reportsFailures ? decisiveLoads(shape.statements) : new Set<Expression>();
    this.expressions = new ExpressionPrinter(unit, pinned);
    forEachExpression(shape.statements, (node) => node.kind === "variable" && this.read.add(node));
  }

  print(): readonly string[] {
    const { statements, result } = this.shape;
    const end = result ? "__builtin_unreachable();" : this.exits.returning(undefined);
    const lines = [...this.arrays(), ...this.list(statements, undefined), ...(fallsThrough(statements) ? [end] : [])];
    return lines.at(-1) === "return;" ? lines.slice(0, -1) : lines;
  }

  /** They are declared first, since a helper can return one from inside a block. */
  private arrays(): readonly string[] {
    const { statements } = this.shape;
    const arrays = [...arraysDeclaredIn(statements)];
    const written = arrays.length > 0 ? arrayUseOf(statements).written : undefined;
    const pointerTo = (array: ArrayRef): string =>
      `${written?.has(array) ? "" : "const "}${scalarTypeName(array.element)} *`;
    return arrays.flatMap((array) => {
      const name = localName(array.name);
      if (array.isLocal) return `_Alignas(64) ${scalarTypeName(array.element)} ${name}[${array.size || 1}];`;
      return [`LS_UNUSED ${pointerTo(array)}${name} = NULL;`, `LS_UNUSED int32_t ${lengthName(array)} = 0;`];
    });
  }

  /** `loop` is the label that a plain `break` leaves. */
  private list(statements: readonly Statement[], loop: Label | undefined): string[] {
    return statements.flatMap((statement) => asLines(this.statement(statement, loop)));
  }

  private statement(statement: Statement, loop: Label | undefined): string | readonly string[] {
    const print = (expression: Expression): string => this.expressions.print(expression);
    switch (statement.kind) {
      case "declare": {
        const { variable, value } = statement;
        const name = localName(variable.name);
        const qualifier = value && !variable.mutable ? "const " : "";
        const declaration = `${qualifier}${this.unit.typeName(variable.type)} ${name}${value ? ` = ${print(value)}` : ""};`;
        return this.read.has(variable) ? declaration : [declaration, `(void)${name};`];
      }
      case "assign":
        return `${localName(statement.variable.name)} = ${print(statement.value)};`;
      case "write":
        return `${this.expressions.element(statement.array, statement.index)} = ${print(statement.value)};`;
      case "perform":
        return `${this.expressions.print(statement.call)};`;
      case "check":
        return `if (LS_UNLIKELY(${print(failureCondition(statement))})) ${this.exits.failing(statement.failure)}`;
      case "view": {
        const { array, start, length } = statement;
        return [
          `${localName(array.name)} = (${scalarTypeName(array.element)} *)&${this.expressions.element(array.base, start)};`,
          `${lengthName(array)} = ${print(length)};`,
        ];
      }
      case "if": {
        const first = braced(`if (${print(statement.condition)})`, this.list(statement.ifTrue, loop));
        return statement.ifFalse.length > 0 ? braced(`${first} else`, this.list(statement.ifFalse, loop)) : first;
      }
      case "block":
        return this.labelled(statement.label, braced("", this.list(statement.body, loop)));
      case "loop": {
        const { exitWhen, body } = splitExitTest(statement);
        const head = exitWhen ? `while (${print(unary("not", exitWhen))})` : "for (;;)";
        return this.labelled(statement.label, braced(head, this.list(body, statement.label)));
      }
      case "break":
        if (statement.label === loop) return "break;";
        this.jumpedTo.add(statement.label);
        return `goto ${labelName(statement.label)};`;
      case "return":
        return this.exits.returning(statement.value && print(statement.value));
      case "fail":
        return this.exits.failing(statement.failure, statement.values?.map(print));
      case "allocate":
        return `memset(${localName(statement.array.name)}, 0, sizeof ${localName(statement.array.name)});`;
    }
  }

  private labelled(label: Label, text: string): readonly string[] {
    return this.jumpedTo.has(label) ? [text, `${labelName(label)}:;`] : [text];
  }
}
