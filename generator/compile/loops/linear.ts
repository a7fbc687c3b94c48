import { cached } from "../../model/collections.js";
import { numberOf, splitOffset } from "../ir/build.js";
import type { Expression } from "../ir/nodes.js";
import { numberBehindIndex } from "../ir/numbers.js";
import { isWithin, LARGEST_STEP, rangeOf, SAFE, UNWRAPPED } from "../ir/ranges.js";

/** A sum of multiples of other values, and a constant. */
export interface Linear {
  readonly terms: ReadonlyMap<Expression, number>;
  readonly offset: number;
}

const [wrapping, exact] = [new WeakMap<Expression, Linear>(), new WeakMap<Expression, Linear>()];

/** A form that equals an `i32` modulo 2³², wherever that is a valid index. */
export function linearOf(index: Expression): Linear {
  const number = numberBehindIndex(index);
  return number ? exactLinearOf(number) : cached(wrapping, index, () => expand(index, linearOf));
}

/** A form that equals a number. */
export function exactLinearOf(number: Expression): Linear {
  return cached(exact, number, () => {
    if (number.kind === "convert" && number.type === "f64" && rangeOf(number)) return exactLinearOf(number.operand);
    const { base, offset } = splitOffset(number);
    const isNearVariable = base?.kind === "variable" && Math.abs(offset) <= LARGEST_STEP;
    const isExact = isNearVariable || isWithin(rangeOf(number), number.type === "i32" ? UNWRAPPED : SAFE);
    return isExact && number.type !== "u32" ? expand(number, exactLinearOf) : atom(number);
  });
}

const atom = (node: Expression): Linear => ({ terms: new Map([[node, 1]]), offset: 0 });

function expand(node: Expression, inner: (operand: Expression) => Linear): Linear {
  const known = numberOf(node);
  if (known !== undefined) return { terms: new Map(), offset: known };
  if (node.kind !== "binary") return atom(node);
  const { operator, left, right } = node;
  if (operator === "add" || operator === "sub")
    return plus(inner(left), times(inner(right), operator === "add" ? 1 : -1));
  const [value, factor] =
    operator === "mul" && left.kind === "constant" ? [right, numberOf(left)] : [left, numberOf(right)];
  if (factor === undefined || (operator !== "mul" && operator !== "shl")) return atom(node);
  const product = times(inner(value), operator === "mul" ? factor : 2 ** (factor & 31));
  return [product.offset, ...product.terms.values()].every((part) => Math.abs(part) < 2 ** 40) ? product : atom(node);
}

function times({ terms, offset }: Linear, factor: number): Linear {
  return { terms: new Map(Array.from(terms, ([term, count]) => [term, count * factor])), offset: offset * factor };
}

function plus(a: Linear, b: Linear): Linear {
  const terms = new Map(a.terms);
  for (const [term, count] of b.terms) terms.set(term, (terms.get(term) ?? 0) + count);
  return { terms, offset: a.offset + b.offset };
}

/** How far a form moves in each round, if each of its terms moves evenly. */
export function strideOf(
  { terms }: Linear,
  strideOfTerm: (term: Expression) => number | undefined,
): number | undefined {
  const stride = Array.from(terms).reduce((sum, [term, count]) => sum + count * (strideOfTerm(term) ?? NaN), 0);
  return Number.isNaN(stride) ? undefined : stride;
}

/** Equal for forms that differ only in their constants. */
export function keyOfTerms({ terms }: Linear, idOf: (term: Expression) => number): string {
  return Array.from(terms, ([term, count]) => `${count}*${idOf(term)}`)
    .sort()
    .join();
}
