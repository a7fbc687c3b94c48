import { binary, compare, conditional, lengthOf, literal, numberOf } from "./build.js";
import type { Check, Expression } from "./nodes.js";

/** When a bounds check fails. Nothing in it can overflow, because a length is at most `MAX_ARRAY_LENGTH`. */
export function failureCondition({ array, start, count }: Check): Expression {
  const either = (a: Expression, b: Expression): Expression => conditional(a, literal(true), b);
  const last = binary("sub", lengthOf(array), count);
  const isOutside = either(compare("lt", start, literal(0)), compare("gt", start, last));
  if ((numberOf(count) ?? 0) > 0) return isOutside;
  return conditional(
    compare("ne", count, literal(0)),
    either(compare("lt", count, literal(0)), isOutside),
    literal(false),
  );
}
