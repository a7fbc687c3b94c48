import type { Call, Expression, Loop, Statement, Variable } from "./nodes.js";

export function operandsOf(expression: Expression | Call): readonly Expression[] {
  switch (expression.kind) {
    case "constant":
    case "variable":
    case "length":
    case "address":
    case "shared":
      return [];
    case "read":
      return [expression.index];
    case "unary":
    case "convert":
    case "reinterpret":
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
    case "address":
    case "shared":
      return expression;
    case "read":
      return { ...expression, index: change(expression.index) };
    case "unary":
    case "convert":
    case "reinterpret":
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
    case "fail":
      return statement.values ?? [];
    case "view":
      return [statement.start, statement.length];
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
    case "fail":
      return statement.values ? { ...statement, values: statement.values.map(change) } : statement;
    case "view":
      return { ...statement, start: change(statement.start), length: change(statement.length) };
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
  // Most nodes are these, and listing their operands would be most of the cost of a walk.
  switch (expression.kind) {
    case "variable":
    case "constant":
      return;
    case "call":
      for (const arg of expression.args) if (arg.kind !== "array") forEachNode(arg, visit);
      return;
    default:
      for (const operand of operandsOf(expression)) forEachNode(operand, visit);
  }
}

/** The expressions and all their parts, each once. */
export function nodesOf(roots: Iterable<Expression>): readonly Expression[] {
  const nodes = new Set(roots);
  for (const node of nodes) for (const operand of operandsOf(node)) nodes.add(operand);
  return [...nodes];
}

export function forEachExpression(statements: readonly Statement[], visit: (node: Expression | Call) => void): void {
  if (statements.length === 0) return;
  forEachStatement(statements, (statement) => {
    for (const expression of expressionsOf(statement)) forEachNode(expression, visit);
  });
}

export function someStatement(statements: readonly Statement[], test: (statement: Statement) => boolean): boolean {
  let found = false;
  forEachStatement(statements, (statement) => {
    found ||= test(statement);
  });
  return found;
}

/** The variables that the statements declare, or those that they assign. */
export function variablesIn(statements: readonly Statement[], kind: "declare" | "assign"): Set<Variable> {
  const variables = new Set<Variable>();
  forEachStatement(statements, (statement) => {
    if (statement.kind === kind) variables.add(statement.variable);
  });
  return variables;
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
export function splitExitTest({ label, body }: Loop): {
  exitWhen?: Expression;
  body: readonly Statement[];
} {
  const [first, ...rest] = body;
  if (first?.kind !== "if" || first.ifFalse.length > 0) return { body };
  const [jump] = first.ifTrue;
  return jump?.kind === "break" && jump.label === label ? { exitWhen: first.condition, body: rest } : { body };
}
