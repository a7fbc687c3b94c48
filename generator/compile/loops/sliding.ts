import { anyOf, binary, compare, literal, OPPOSITES } from "../ir/build.js";
import type { Expression, Loop, Variable } from "../ir/nodes.js";
import { compareNumbers, toInt32 } from "../ir/numbers.js";
import { isWithin, rangeOf, SAFE } from "../ir/ranges.js";
import { splitExitTest, variablesIn } from "../ir/walk.js";
import { nodesOf } from "./graph.js";
import { exactLinearOf, linearOf } from "./linear.js";
import { plain } from "./totals.js";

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

const LARGEST = 2 ** 30 - 1;

/** `before` gives what an expression is before the loop, and `isShared` whether that is the same in all the lanes. */
export function slideOf(
  loop: Loop,
  before: (value: Expression) => Expression,
  isShared: (value: Expression) => boolean,
): Slide | undefined {
  const { exitWhen } = splitExitTest(loop);
  const [test, last] = [exitWhen?.kind === "unary" ? exitWhen.operand : exitWhen, loop.body.at(-1)];
  if (test?.kind !== "compare" || last?.kind !== "assign") return undefined;
  const counter = last.variable;
  const { terms, offset: step } = exactLinearOf(last.value);
  const ends = test === exitWhen ? test.operator : OPPOSITES[test.operator];
  const changing = variablesIn(loop.body.slice(0, -1), "assign");
  const isCounter =
    terms.size === 1 && terms.get(counter) === 1 && !changing.has(counter) && plain(test.left) === counter;
  const isTowards = step !== 0 && (step > 0 ? ["gt", "ge"] : ["lt", "le"]).includes(ends);
  const isLimitFixed = nodesOf([test.right]).every(
    (node) => node.kind !== "variable" || (node !== counter && !changing.has(node)),
  );
  if (!isCounter || !isTowards || !isLimitFixed) return undefined;

  const [start, limit] = [before(counter), before(test.right)];
  if (isShared(start) || ![start, limit].every((end) => isWithin(rangeOf(end), SAFE))) return undefined;
  const span = linearOf(binary("sub", toInt32(limit), toInt32(start)));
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
