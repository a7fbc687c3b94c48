import type { ArrayRef, Call, Expression, FunctionShape, Routine, Statement } from "./nodes.js";

export function operandsOf(expression: Expression | Call): readonly Expression[] {
  switch (expression.kind) {
    case "constant":
    case "variable":
    case "length":
      return [];
    case "read":
      return [expression.index];
    case "unary":
    case "convert":
      return [expression.operand];
    case "binary":
    case "compare":
      return [expression.left, expression.right];
    case "math":
      return expression.args;
    case "conditional":
      return [expression.condition, expression.ifTrue, expression.ifFalse];
    case "call":
      return expression.args.filter((arg) => arg.kind !== "array");
  }
}

/** The same expression over other operands. */
export function mapOperands(expression: Expression, change: (operand: Expression) => Expression): Expression {
  switch (expression.kind) {
    case "constant":
    case "variable":
    case "length":
      return expression;
    case "read":
      return { ...expression, index: change(expression.index) };
    case "unary":
    case "convert":
      return { ...expression, operand: change(expression.operand) };
    case "binary":
    case "compare":
      return { ...expression, left: change(expression.left), right: change(expression.right) };
    case "math":
      return { ...expression, args: expression.args.map(change) };
    case "conditional": {
      const { condition, ifTrue, ifFalse } = expression;
      return { ...expression, condition: change(condition), ifTrue: change(ifTrue), ifFalse: change(ifFalse) };
    }
    case "call":
      return { ...expression, args: expression.args.map((arg) => (arg.kind === "array" ? arg : change(arg))) };
  }
}

/** The expressions of the statement itself, not those of the statements inside it. */
export function expressionsOf(statement: Statement): readonly (Expression | Call)[] {
  switch (statement.kind) {
    case "declare":
    case "assign":
    case "return":
      return statement.value ? [statement.value] : [];
    case "write":
      return [statement.index, statement.value];
    case "perform":
      return [statement.call];
    case "check":
      return [statement.start, statement.count];
    case "if":
      return [statement.condition];
    default:
      return [];
  }
}

/** The same statement, with other expressions of its own. */
export function mapExpressions(statement: Statement, change: (expression: Expression) => Expression): Statement {
  switch (statement.kind) {
    case "declare":
    case "assign":
    case "return":
      return statement.value ? { ...statement, value: change(statement.value) } : statement;
    case "write":
      return { ...statement, index: change(statement.index), value: change(statement.value) };
    case "perform": {
      const args = statement.call.args.map((arg) => (arg.kind === "array" ? arg : change(arg)));
      return { ...statement, call: { ...statement.call, args } };
    }
    case "check":
      return { ...statement, start: change(statement.start), count: change(statement.count) };
    case "if":
      return { ...statement, condition: change(statement.condition) };
    default:
      return statement;
  }
}

export function forEachStatement(statements: readonly Statement[], visit: (statement: Statement) => void): void {
  for (const statement of statements) {
    visit(statement);
    if (statement.kind === "if") {
      forEachStatement(statement.ifTrue, visit);
      forEachStatement(statement.ifFalse, visit);
    } else if (statement.kind === "block" || statement.kind === "loop") {
      forEachStatement(statement.body, visit);
    }
  }
}

/** The same statement, with other lists of statements inside it. */
export function mapBodies(
  statement: Statement,
  change: (body: readonly Statement[]) => readonly Statement[],
): Statement {
  if (statement.kind === "if")
    return { ...statement, ifTrue: change(statement.ifTrue), ifFalse: change(statement.ifFalse) };
  return statement.kind === "block" || statement.kind === "loop"
    ? { ...statement, body: change(statement.body) }
    : statement;
}

export function forEachNode(expression: Expression | Call, visit: (node: Expression | Call) => void): void {
  visit(expression);
  for (const operand of operandsOf(expression)) forEachNode(operand, visit);
}

export function forEachExpression(statements: readonly Statement[], visit: (node: Expression | Call) => void): void {
  forEachStatement(statements, (statement) => {
    for (const expression of expressionsOf(statement)) forEachNode(expression, visit);
  });
}

/** Every routine that the functions reach, each after those that it calls. */
export function routinesUsedBy(functions: readonly FunctionShape[]): readonly Routine[] {
  const found = new Set<Routine>();
  const visit = ({ statements }: FunctionShape): void =>
    forEachExpression(statements, (node) => {
      if (node.kind !== "call" || found.has(node.routine)) return;
      visit(node.routine);
      found.add(node.routine);
    });
  functions.forEach(visit);
  return [...found];
}

export interface ArrayUse {
  readonly used: ReadonlySet<ArrayRef>;
  readonly written: ReadonlySet<ArrayRef>;
  /** Those whose length the statements need. */
  readonly measured: ReadonlySet<ArrayRef>;
}

export function arrayUseOf(statements: readonly Statement[]): ArrayUse {
  const [used, written, measured] = [new Set<ArrayRef>(), new Set<ArrayRef>(), new Set<ArrayRef>()];
  forEachStatement(statements, (statement) => {
    if (statement.kind === "write") written.add(statement.array);
    if (statement.kind === "check") measured.add(statement.array);
  });
  forEachExpression(statements, (node) => {
    if (node.kind === "length") measured.add(node.array);
    if (node.kind === "read") used.add(node.array);
    if (node.kind !== "call") return;
    for (const [position, arg] of node.args.entries()) {
      if (arg.kind !== "array") continue;
      used.add(arg);
      if (isWritable(node.routine, position)) written.add(arg);
    }
  });
  return { used: new Set([...used, ...written]), written, measured };
}

export function isWritable(routine: Routine, position: number): boolean {
  const param = routine.params[position];
  if (param?.kind !== "array") return false;
  if (!routine.native) return arrayUseOf(routine.statements).written.has(param);
  return routine.instance.primitive.params.some(({ name, writable }) => writable && name === param.name);
}

export function tablesUsedBy(functions: readonly FunctionShape[]): readonly ArrayRef[] {
  const arrays = new Set(functions.flatMap(({ statements }) => [...arrayUseOf(statements).used]));
  return [...arrays].filter((array) => array.values !== undefined);
}

/** Whether control can run off the end of the statements. */
export function fallsThrough(statements: readonly Statement[]): boolean {
  const last = statements.at(-1);
  switch (last?.kind) {
    case "break":
    case "return":
    case "fail":
      return false;
    case "if":
      return fallsThrough(last.ifTrue) || fallsThrough(last.ifFalse);
    case "block":
    case "loop": {
      let isLeft = last.kind === "block" && fallsThrough(last.body);
      forEachStatement(last.body, (inner) => {
        isLeft ||= inner.kind === "break" && inner.label === last.label;
      });
      return isLeft;
    }
    default:
      return true;
  }
}

/** Separates the test that a `while` or `for` loop starts with from the rest of its body. */
export function splitExitTest({ label, body }: Statement & { kind: "loop" }): {
  exitWhen?: Expression;
  body: readonly Statement[];
} {
  const [first, ...rest] = body;
  if (first?.kind !== "if" || first.ifFalse.length > 0) return { body };
  const [jump] = first.ifTrue;
  return jump?.kind === "break" && jump.label === label ? { exitWhen: first.condition, body: rest } : { body };
}
