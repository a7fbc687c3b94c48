import { allOf, binary, compare, convert, lengthOf, literal, numberOf, unary } from "../ir/build.js";
import { copyLoop } from "../ir/copy.js";
import type { Check, Expression, Label, Loop, Statement } from "../ir/nodes.js";
import { INT32 } from "../ir/ranges.js";
import { forEachStatement, mapBodies, mapExpressions, mapOperands, splitExitTest } from "../ir/walk.js";
import { type Progression, Progressions } from "./progressions.js";

const widened = (value: Expression): Expression => convert(value, "i64");

/** A longer loop gains too little to be worth a second copy. */
const MOST_STATEMENTS = 200;

/**
 * Tests before an innermost loop, once, the accesses that move by a fixed stride, such as `a[row * n + i]`. If the first
 * and the last are in range, a copy of the loop without their checks runs. If not, the loop runs as it was, and fails
 * where its source would.
 */
export function hoistChecks(statements: readonly Statement[], newLabel: () => Label): readonly Statement[] {
  return statements.map((statement) =>
    statement.kind === "loop" && isSmallAndInnermost(statement)
      ? hoistFrom(statement, newLabel)
      : mapBodies(statement, (body) => hoistChecks(body, newLabel)),
  );
}

function isSmallAndInnermost({ body }: Loop): boolean {
  let size = 0;
  forEachStatement(body, ({ kind }) => {
    size += kind === "loop" ? Infinity : 1;
  });
  return size <= MOST_STATEMENTS;
}

function hoistFrom(loop: Loop, newLabel: () => Label): Statement {
  const progressions = new Progressions(loop.body);
  const rounds = roundsOf(loop, progressions);
  if (!rounds) return loop;
  const conditions = new Map<Statement, readonly Expression[]>();
  /** What stands for each exact index, once the conditions hold. */
  const plainIndexes = new Map<Expression, Expression>();
  for (const check of checksOfEveryRound(loop.body)) {
    if ((numberOf(check.count) ?? 0) <= 0 || progressions.arrays.has(check.array)) continue;
    const exact = progressions.ofExactIndex(check.start, rounds.counter);
    const start = progressions.of(check.start) ?? exact;
    if (start) conditions.set(check, [exact?.holds ?? literal(true), ...staysInside(check, start, rounds.afterFirst)]);
    if (exact) plainIndexes.set(check.start, exact.first);
  }
  const writtenOut = (node: Expression): Expression =>
    plainIndexes.get(node) ??
    (node.kind === "variable" ? progressions.writtenOut(node) : mapOperands(node, writtenOut));
  if (conditions.size === 0) return loop;
  const condition = allOf(rounds.holds, ...[...conditions.values()].flat());
  // With its indexes written out, a printer can tell the part of an address that changes from the part that does not.
  const unchecked = copyLoop(loop, newLabel, (one) => (conditions.has(one) ? [] : mapExpressions(one, writtenOut)));
  return { kind: "if", condition, ifTrue: [unchecked], ifFalse: [loop] };
}

/** A check under an `if` may be there for the rounds that skip it, and would always send the loop down the slow way. */
function checksOfEveryRound(statements: readonly Statement[]): readonly Check[] {
  return statements.flatMap((one) =>
    one.kind === "block" ? checksOfEveryRound(one.body) : one.kind === "check" ? one : [],
  );
}

interface Rounds {
  readonly counter: Expression;
  /** The most rounds that can follow the first, as an `i64`. It means nothing if the loop has no round at all. */
  readonly afterFirst: Expression;
  /** The counter cannot wrap. */
  readonly holds: Expression;
}

/** For a loop whose counter rises by a constant step to a fixed limit. */
function roundsOf(loop: Loop, progressions: Progressions): Rounds | undefined {
  const { exitWhen } = splitExitTest(loop);
  const test = exitWhen && counterTest(unary("not", exitWhen));
  if (test?.kind !== "compare" || (test.operator !== "lt" && test.operator !== "le")) return undefined;
  const [counter, bound] = [progressions.of(test.left), progressions.of(test.right)];
  const step = counter && numberOf(counter.stride);
  if (!counter || !bound || numberOf(bound.stride) !== 0 || step === undefined || step <= 0) return undefined;
  const limit = bound.first;
  const slack = test.operator === "lt" ? 1 : 0;
  const distance = convert(binary("sub", binary("sub", limit, counter.first), literal(slack)), "u32");
  return {
    counter: test.left,
    afterFirst: widened(step === 1 ? distance : binary("div", distance, convert(literal(step), "u32"))),
    holds: compare("le", limit, literal(INT32.max - step + slack)),
  };
}

/** Of `a && b`, it is enough that `b` limits the rounds. */
function counterTest(goesOn: Expression): Expression {
  const isAnd = goesOn.kind === "conditional" && goesOn.ifFalse.kind === "constant" && goesOn.ifFalse.value === false;
  return isAnd ? counterTest(goesOn.ifTrue) : goesOn;
}

/** The last start is worked out in 64 bits, where it cannot wrap. */
function staysInside({ array, count }: Check, { first, stride }: Progression, afterFirst: Expression): Expression[] {
  const highest = binary("sub", lengthOf(array), count);
  const last = binary("add", widened(first), binary("mul", afterFirst, widened(stride)));
  const [firstAbove, firstBelow] = [compare("ge", first, literal(0)), compare("le", first, highest)];
  const [lastAbove, lastBelow] = [compare("ge", last, literal(0n)), compare("le", last, widened(highest))];
  const known = numberOf(stride);
  if (known === undefined) return [firstAbove, firstBelow, lastAbove, lastBelow];
  return known === 0 ? [firstAbove, firstBelow] : known > 0 ? [firstAbove, lastBelow] : [firstBelow, lastAbove];
}
