import { unique } from "../../model/collections.js";
import { MAX_ARRAY_LENGTH } from "../../model/element-types.js";
import { splitOffset } from "../ir/build.js";
import type { ArrayRef, Expression, Variable } from "../ir/nodes.js";
import { INT32, rangeOf } from "../ir/ranges.js";

/** A 32-bit variable, the length of an array, or the number 0. */
export type Term = Variable | ArrayRef | 0;

export interface Sum {
  readonly term: Term;
  readonly offset: number;
}

/** `left - right <= bound`, in exact arithmetic. */
interface Fact {
  readonly left: Term;
  readonly right: Term;
  readonly bound: number;
}

/** Forgetting is always safe, and keeps the work on a long kernel linear. */
const MOST_FACTS = 96;

/** What is known at one point of a function, as bounds on differences. */
export class Facts {
  constructor(private readonly facts: readonly Fact[] = []) {}

  /** The expression as a sum, if it is one and is certain not to wrap. */
  sumOf(expression: Expression): Sum | undefined {
    if (expression.type !== "i32") return undefined;
    const { base, offset } = splitOffset(expression);
    if (!base) return { term: 0, offset };
    if (base.kind !== "variable" && base.kind !== "length") return undefined;
    const term = base.kind === "length" ? base.array : base;
    const stays =
      offset > 0 ? this.holds(term, 0, INT32.max - offset) : offset === 0 || this.holds(0, term, offset - INT32.min);
    return stays ? { term, offset } : undefined;
  }

  /** Whether `a <= b` follows from what is known. */
  proves(a: Sum, b: Sum): boolean {
    return this.holds(a.term, b.term, b.offset - a.offset);
  }

  isNonNegative(expression: Expression): boolean {
    if ((rangeOf(expression)?.min ?? -1) >= 0) return true;
    const sum = this.sumOf(expression);
    return sum !== undefined && this.holds(0, sum.term, sum.offset);
  }

  /** These facts, and that `a <= b`. */
  given(a: Sum, b: Sum): Facts {
    return new Facts([
      ...this.facts.slice(1 - MOST_FACTS),
      { left: a.term, right: b.term, bound: b.offset - a.offset },
    ]);
  }

  /** These facts after `variable += offset`. */
  shifted(variable: Variable, offset: number): Facts {
    const shift = (term: Term): number => (term === variable ? offset : 0);
    return new Facts(this.facts.map((fact) => ({ ...fact, bound: fact.bound + shift(fact.left) - shift(fact.right) })));
  }

  without(terms: ReadonlySet<Term>): Facts {
    return new Facts(this.facts.filter(({ left, right }) => !terms.has(left) && !terms.has(right)));
  }

  /** What holds both here and in `other`. */
  join(other: Facts): Facts {
    const shared = new Set(other.facts);
    const own = this.facts.filter((fact) => !shared.has(fact));
    // Two paths that both keep a counter non-negative seldom agree on anything more exact.
    const signs = unique(own.map((fact) => fact.right)).map((right): Fact => ({ left: 0, right, bound: 0 }));
    const holdsOnBoth = ({ left, right, bound }: Fact): boolean =>
      left !== right && other.holds(left, right, bound) && this.holds(left, right, bound);
    const kept = [...this.facts.filter((fact) => shared.has(fact)), ...[...own, ...signs].filter(holdsOnBoth)];
    return new Facts(kept.slice(-MOST_FACTS));
  }

  /** Whether `left - right <= bound`: a shortest path, where each fact is an edge. */
  private holds(left: Term, right: Term, bound: number): boolean {
    const best = new Map<Term, number>([[left, 0]]);
    const reach = (term: Term, distance: number): boolean => {
      if (distance >= (best.get(term) ?? Infinity)) return false;
      best.set(term, distance);
      return true;
    };
    // Contradictory facts (in code that cannot run) would improve for ever, so the rounds are counted.
    for (let round = 0, improved = true; improved && round <= this.facts.length + 1; round++) {
      improved = false;
      for (const [term, distance] of best) improved = reach(0, distance + limitsOf(term).max) || improved;
      improved = reach(right, (best.get(0) ?? Infinity) - limitsOf(right).min) || improved;
      for (const fact of this.facts)
        improved = reach(fact.right, (best.get(fact.left) ?? Infinity) + fact.bound) || improved;
      if ((best.get(right) ?? Infinity) <= bound) return true;
    }
    return false;
  }
}

function limitsOf(term: Term): { readonly min: number; readonly max: number } {
  if (term === 0) return { min: 0, max: 0 };
  return term.kind === "array" ? { min: 0, max: MAX_ARRAY_LENGTH } : (rangeOf(term) ?? INT32);
}
