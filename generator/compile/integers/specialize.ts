import { anyOf, binary, compare, constant, convert, literal, scalarType, unary } from "../ir/build.js";
import { copyLoop } from "../ir/copy.js";
import type { Expression, Label, Loop, Range, Statement, Variable } from "../ir/nodes.js";
import { compareNumbers, isWholeWithin, narrowed, toFloat, toInt32, toInt64 } from "../ir/numbers.js";
import { INT32, isWithin, rangeOf } from "../ir/ranges.js";
import { rebuild } from "../ir/rebuild.js";
import { forEachStatement, mapBodies, mapExpressions, splitExitTest } from "../ir/walk.js";
import type { Builder } from "../lower/core/builder.js";
import type { Guess } from "./guesses.js";
import { boundsOf } from "./ranges.js";

/** A copy of a loop that holds some numbers as integers. */
export interface Specialized {
  readonly loop: Loop;
  /**
   * Gives the code that tests the guess, runs `code` in the place of the copy, and then leaves `finished`. It goes on to
   * what follows if the guess fails, at the start or between two rounds.
   */
  around(code: readonly Statement[], finished: Label): Statement;
}

export function specialize(original: Loop, guess: Guess, builder: Builder): Specialized | undefined {
  const bounds = boundsOf(original, guess);
  if (bounds.size + guess.constants.size === 0) return undefined;
  const failed = builder.label("guess");
  const leaveIf = (condition: Expression, jump: readonly Statement[]): Statement => ({
    kind: "if",
    condition,
    ifTrue: jump,
    ifFalse: [],
  });
  const integerFor = (hint: string, range: Range, mutable: boolean): Variable =>
    builder.variable(hint, isWithin(range, INT32) ? "i32" : guess.isForLanes ? "f64" : "i64", mutable, range);
  const heldIn = ({ type }: Variable, number: Expression): Expression =>
    type === "i32" ? toInt32(number) : type === "i64" ? toInt64(number) : number;

  const entry: Statement[] = [];
  const enter = (variable: Variable, number: Expression, range: Range): void => {
    const { statements, value } = builder.capture(() => builder.compute(number, "number"));
    entry.push(...statements, leaveIf(unary("not", isWholeWithin(value, range)), [{ kind: "break", label: failed }]));
    const tested = builder.variable("number", "f64", false, range);
    entry.push(
      { kind: "declare", variable: tested, value },
      { kind: "declare", variable, value: convert(tested, scalarType(variable)) },
    );
  };
  const constants = new Map<Expression, Expression>();
  for (const [number, range] of guess.constants) {
    const variable = integerFor("whole", range, false);
    enter(variable, number, range);
    constants.set(number, toFloat(variable));
  }
  const integers = new Map<Variable, Variable>();
  const values = new Map<Variable, Expression>();
  const handBack: Statement[] = [];
  const escapes: Expression[] = [];
  for (const [variable, { atStart, ever, mayEscape }] of bounds) {
    const integer = integerFor(variable.name, ever, true);
    integers.set(variable, integer);
    values.set(variable, toFloat(integer));
    if (!atStart) continue;
    enter(integer, variable, atStart);
    handBack.push({ kind: "assign", variable, value: toFloat(integer) });
    if (mayEscape) escapes.push(isOutside(integer, atStart));
  }

  const rewrite = (node: Expression): Expression => {
    const key = node.type === "f64" ? guess.constantOf(node) : undefined;
    return (
      (key && constants.get(key)) ?? (node.kind === "variable" ? (values.get(node) ?? node) : rebuild(node, rewrite))
    );
  };
  const copy = copyLoop(original, () => builder.label("whole"));
  const labels = new Set<Label>();
  forEachStatement([copy], (one) => (one.kind === "block" || one.kind === "loop") && labels.add(one.label));
  const translate = (statement: Statement): Statement | readonly Statement[] => {
    if (statement.kind === "break" && !labels.has(statement.label)) return [...handBack, statement];
    if (statement.kind !== "declare" && statement.kind !== "assign")
      return mapBodies(mapExpressions(statement, rewrite), (body) => body.flatMap(translate));
    const [integer, value] = [integers.get(statement.variable), statement.value && rewrite(statement.value)];
    if (integer)
      return value
        ? { ...statement, variable: integer, value: heldIn(integer, value) }
        : { kind: "declare", variable: integer };
    if (!value || statement.kind === "assign" || statement.variable.mutable || !rangeOf(value))
      return mapExpressions(statement, rewrite);
    const { variable } = statement;
    const fixed = builder.capture(() =>
      builder.fixExpression(value.type === "f64" ? narrowed(value) : value, variable.name),
    );
    values.set(variable, value.type === "f64" ? toFloat(fixed.value) : fixed.value);
    return fixed.statements;
  };
  const body = copy.body.flatMap(translate);
  const hasEscaped = anyOf(...escapes);
  // After the loop's own test, where later passes look for that.
  const position = splitExitTest({ ...copy, body }).exitWhen ? 1 : 0;
  if (hasEscaped.kind !== "constant")
    body.splice(position, 0, leaveIf(hasEscaped, [...handBack, { kind: "break", label: failed }]));
  return {
    loop: { ...copy, body },
    around: (code, finished) => ({
      kind: "block",
      label: failed,
      body: [...entry, ...code, ...handBack, { kind: "break", label: finished }],
    }),
  };
}

/** An `i32` may be a counter, whose limits the vectorizer understands as two comparisons. */
function isOutside(integer: Variable, { min, max }: Range): Expression {
  if (integer.type !== "i64")
    return anyOf(compareNumbers("lt", integer, literal(min)), compareNumbers("gt", integer, literal(max)));
  const above = convert(binary("sub", integer, literal(BigInt(min))), "u64");
  return compare("gt", above, constant("u64", BigInt(max - min)));
}
