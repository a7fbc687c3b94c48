import { cached } from "../../../model/collections.js";
import { RESERVED_IDENTIFIERS } from "../../../model/reserved-words.js";
import { binary, splitOffset } from "../../ir/build.js";
import type { Expression, Label, Range, Statement, Variable } from "../../ir/nodes.js";
import { rangeOf } from "../../ir/ranges.js";
import type { Type } from "../../ir/types.js";
import { mapOperands, operandsOf } from "../../ir/walk.js";
import type { Cell } from "../data/cells.js";
import { isExpression, type Value } from "./values.js";

/** A place among the statements that is filled in later, once a type is known. */
export type Pending = Statement[];

/** The variables that were declared without a value, and have none yet on some path to here. */
type Unassigned = ReadonlySet<Cell>;

export interface Captured<T> {
  readonly statements: Statement[];
  readonly value: T;
  /** Whether control reaches the end of the statements. */
  readonly continues: boolean;
  readonly unassigned: Unassigned;
}

/** Integer arithmetic up to this many nodes is kept as an expression, so that each use can choose 32 bits. */
const LARGEST_DEFERRED = 12;

/** Collects the statements of one function. */
export class Builder {
  /** False after a jump, until control flow meets again. Nothing is emitted meanwhile. */
  reachable = true;
  unassigned: Unassigned = new Set();
  private statements: Statement[] = [];
  private readonly names = new Map<string, number>();
  private readonly exits = new Map<Label, Unassigned[]>();
  private readonly definitions = new Map<Variable, Expression>();

  emit(statement: Statement): void {
    if (!this.reachable) return;
    this.statements.push(statement);
    if (statement.kind === "break") cached(this.exits, statement.label, () => []).push(this.unassigned);
    if (statement.kind === "break" || statement.kind === "return" || statement.kind === "fail") this.reachable = false;
  }

  /** Emits statements that were captured. */
  splice({ statements, continues, unassigned }: Captured<unknown>): void {
    if (!this.reachable) return;
    for (const statement of statements) this.statements.push(statement);
    this.reachable = continues;
    this.unassigned = unassigned;
  }

  reserve(): Pending {
    const body: Pending = [];
    this.emit({ kind: "block", label: { name: "pending" }, body });
    return body;
  }

  capture<T>(work: () => T): Captured<T> {
    const { statements: outer, reachable, unassigned } = this;
    const statements: Statement[] = [];
    this.statements = statements;
    try {
      const value = work();
      return { statements, value, continues: this.reachable, unassigned: this.unassigned };
    } finally {
      this.statements = outer;
      this.reachable = reachable;
      this.unassigned = unassigned;
    }
  }

  emitIf(condition: Expression, ifTrue: Captured<unknown>, ifFalse: Captured<unknown>): void {
    this.emit({ kind: "if", condition, ifTrue: ifTrue.statements, ifFalse: ifFalse.statements });
    this.meet([ifTrue, ifFalse].filter((arm) => arm.continues).map((arm) => arm.unassigned));
  }

  /** Emits code that runs only if the condition holds. */
  emitOnly(condition: Expression, work: () => void): void {
    if (condition.kind !== "constant")
      this.emitIf(
        condition,
        this.capture(work),
        this.capture(() => undefined),
      );
    else if (condition.value) work();
  }

  /** Emits a jump that is taken when the condition holds. */
  emitWhen(condition: Expression, jump: Statement): void {
    this.emitOnly(condition, () => this.emit(jump));
  }

  emitLabelled(kind: "block" | "loop", label: Label, work: () => void): void {
    const { statements: body, continues, unassigned } = this.capture(work);
    this.emit({ kind, label, body });
    this.meet([...(this.exits.get(label) ?? []), ...(kind === "block" && continues ? [unassigned] : [])]);
  }

  /** Goes on from the place where these paths join. */
  private meet(paths: readonly Unassigned[]): void {
    this.reachable &&= paths.length > 0;
    if (paths.some((path) => path !== this.unassigned)) this.unassigned = new Set(paths.flatMap((path) => [...path]));
  }

  label(hint: string): Label {
    return { name: this.uniqueName(hint) };
  }

  variable(hint: string, type: Type, mutable: boolean, range?: Range): Variable {
    return { kind: "variable", name: this.uniqueName(hint), type, mutable, range };
  }

  /** A name that is valid in every target's language, and that this function has not used. */
  uniqueName(hint: string): string {
    const stem = /^[A-Za-z]\w*$/.test(hint) ? hint : hint.replace(/\W/g, "").replace(/^(?![A-Za-z])/, "v");
    for (let count = this.names.get(stem) ?? (RESERVED_IDENTIFIERS.has(stem) ? 1 : 0); ; count++) {
      const name = count === 0 ? stem : `${stem}_${count}`;
      if (count > 0 && this.names.has(name)) continue;
      this.names.set(stem, count + 1);
      if (count > 0) this.names.set(name, 1);
      return name;
    }
  }

  /** Computes the expression now, into a variable. */
  compute(expression: Expression, hint = "t"): Variable {
    const variable = this.variable(hint, expression.type, false, rangeOf(expression));
    this.definitions.set(variable, expression);
    this.emit({ kind: "declare", variable, value: expression });
    return variable;
  }

  declareMutable(hint: string, value: Expression): Variable {
    const variable = this.variable(hint, value.type, true);
    this.emit({ kind: "declare", variable, value });
    return variable;
  }

  definitionOf(variable: Variable): Expression | undefined {
    return this.definitions.get(variable);
  }

  /** The variable that this one is a copy of, or else itself. */
  originOf(variable: Variable): Variable {
    const definition = this.definitions.get(variable);
    return definition?.kind === "variable" ? this.originOf(definition) : variable;
  }

  /** All that the expression is computed from, other than constants and operators. */
  sourcesOf(expression: Expression): readonly Expression[] {
    const seen = new Set([expression]);
    const partsOf = (node: Expression): readonly Expression[] => {
      const definition = node.kind === "variable" ? this.definitions.get(node) : undefined;
      return definition ? [definition] : node.kind === "read" || node.kind === "call" ? [] : operandsOf(node);
    };
    for (const node of seen) for (const part of partsOf(node)) seen.add(part);
    return [...seen].filter((node) => node.kind !== "constant" && partsOf(node).length === 0);
  }

  /** The value as it is now, in a form that is cheap to use many times and that no later statement changes. */
  fix(value: Value, hint?: string): Value {
    if (isExpression(value)) return this.fixExpression(value, hint);
    // A tuple whose items are assigned is shared, as an array is in JavaScript.
    return value.kind === "tuple" && !value.cells && !isFixedTuple(value.items)
      ? { ...value, items: value.items.map((item) => this.fix(item, hint)) }
      : value;
  }

  fixExpression(expression: Expression, hint?: string): Expression {
    if (isAtom(expression)) return expression;
    const { base, offset } = splitOffset(expression);
    if (base && base !== expression)
      return binary("add", this.fixExpression(base, hint), { kind: "constant", type: "i32", value: offset });
    const isWideInteger =
      expression.type === "f64" && expression.kind !== "variable" && rangeOf(expression) !== undefined;
    if (!isWideInteger || sizeOf(expression) > LARGEST_DEFERRED) return this.compute(expression, hint);
    return mapOperands(expression, (operand) => this.fixExpression(operand, hint));
  }
}

function isAtom(expression: Expression): boolean {
  return expression.kind === "variable"
    ? !expression.mutable
    : operandsOf(expression).length === 0 && expression.kind !== "call";
}

function isFixedTuple(items: readonly Value[]): boolean {
  return items.every((item) => (isExpression(item) ? isAtom(item) : item.kind !== "tuple" || isFixedTuple(item.items)));
}

function sizeOf(expression: Expression): number {
  return operandsOf(expression).reduce(
    (size, operand) => size + sizeOf(operand),
    expression.kind === "convert" ? 0 : 1,
  );
}
