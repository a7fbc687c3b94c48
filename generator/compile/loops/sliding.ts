import { anyOf, binary, compare, literal, numberOf, OPPOSITES, splitOffset } from "../ir/build.js";
import type { Expression, Loop, Variable } from "../ir/nodes.js";
import { compareNumbers, MIRRORED, toInt32 } from "../ir/numbers.js";
import { INT32, isWithin, LARGEST_STEP, rangeOf, SAFE } from "../ir/ranges.js";
import { nodesOf, splitExitTest, variablesIn } from "../ir/walk.js";
import { exactLinearOf, type Linear, linearOf } from "./linear.js";

/**
 * An inner loop such as `for (let j = i - r; j <= i + r; j++)`. Its counter differs between the rounds of the outer loop,
 * but how far that has come from its start does not, so all the lanes can run it in step.
 */
export interface Slide {
  readonly counter: Variable;
  readonly start: Expression;
  readonly step: number;
  /** Whether its numbers are too large for that to be worked out in 32 bits. */
  readonly isTooLarge: Expression;
  /** The loop's test, from how far the counter has come. */
  endsAt(distance: Variable): Expression;
}

const LARGEST = 2 ** 29;

/** `before` gives what an expression is before the loop, and `isShared` whether that is the same in all the lanes. */
export function slideOf(
  loop: Loop,
  before: (value: Expression) => Expression,
  isShared: (value: Expression) => boolean,
): Slide | undefined {
  const { exitWhen } = splitExitTest(loop);
  const [test, last] = [exitWhen && comparisonIn(exitWhen), loop.body.at(-1)];
  if (!test || last?.kind !== "assign") return undefined;
  const counter = last.variable;
  const isCounter = ({ terms }: Linear): boolean => terms.size === 1 && terms.get(counter) === 1;
  const isOnLeft = isCounter(exactLinearOf(test.left));
  const [own, other, ends] = isOnLeft
    ? [test.left, test.right, test.operator]
    : [test.right, test.left, MIRRORED[test.operator]];
  const next = exactLinearOf(last.value);
  const [step, changing] = [next.offset, variablesIn(loop.body.slice(0, -1), "assign")];
  const isTowards = step !== 0 && (step > 0 ? ["gt", "ge"] : ["lt", "le"]).includes(ends);
  const isLimitFixed = nodesOf([other]).every(
    (node) => node.kind !== "variable" || (node !== counter && !changing.has(node)),
  );
  if (!isCounter(next) || !isCounter(exactLinearOf(own)) || changing.has(counter) || !isTowards || !isLimitFixed)
    return undefined;

  const [start, limit] = [before(counter), before(other)];
  if (isShared(start) || ![start, limit].every((end) => isWithin(rangeOf(end), SAFE))) return undefined;
  const span = linearOf(binary("sub", toInt32(limit), toInt32(before(own))));
  const rest = Array.from(span.terms).filter(([, count]) => count !== 0);
  if (!rest.every(([term]) => isShared(term))) return undefined;
  const length = rest.reduce(
    (sum: Expression, [term, count]) => binary("add", sum, binary("mul", term, literal(count | 0))),
    literal(span.offset | 0),
  );
  const sizes = [length, limit, ...(counter.type === "i32" ? [] : [start])];
  const isTooLarge = anyOf(
    ...sizes.flatMap((size) => [
      compareNumbers("gt", size, literal(LARGEST)),
      compareNumbers("lt", size, literal(-LARGEST)),
    ]),
  );
  return { counter, start, step, isTooLarge, endsAt: (distance) => compare(ends, distance, length) };
}

/** The comparison of integers that a test comes to, while its numbers are far from the limits of 32 bits. */
function comparisonIn(test: Expression): (Expression & { kind: "compare" }) | undefined {
  if (test.kind === "unary") {
    const inner = comparisonIn(test.operand);
    return inner && { ...inner, operator: OPPOSITES[inner.operator] };
  }
  if (test.kind !== "conditional") return test.kind === "compare" ? test : undefined;
  // `narrowComparisons` puts such a test before one that could wrap.
  const { condition, ifTrue, ifFalse } = test;
  const isNearLimit =
    condition.kind === "compare" &&
    condition.operator === "ge" &&
    (numberOf(condition.right) ?? 0) < INT32.min + LARGEST_STEP;
  const guarded = isNearLimit && ifFalse.kind === "constant" && !ifFalse.value ? comparisonIn(ifTrue) : undefined;
  return isNearLimit && guarded && splitOffset(guarded.right).base === condition.left ? guarded : undefined;
}
