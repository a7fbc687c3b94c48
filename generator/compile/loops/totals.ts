import { unique } from "../../model/collections.js";
import { binary, conditional, constant, convert, literal, numberOf, scalarType } from "../ir/build.js";
import type { Comparison, Expression, Variable } from "../ir/nodes.js";
import { arithmetic, compareNumbers, isWholeWithin, MIRRORED, toFloat, toInt32 } from "../ir/numbers.js";
import { between, isWithin, magnitudeOf, rangeOf } from "../ir/ranges.js";
import { isNumberType } from "../ir/types.js";
import { NoVectorForm } from "../lower/vectorize/packs.js";
import { type Graph, nameOf, walkOnce } from "./graph.js";

type Operator = "add" | "and" | "or" | "xor" | "min" | "max";

/** A variable that only gathers a value from each round, so that each lane can gather its own. */
export interface Total {
  readonly variable: Variable;
  readonly operator: Operator | "minFast" | "maxFast";
  /** What one round brings. */
  readonly term: Expression;
  /** Only its low 32 bits matter. */
  readonly wraps: boolean;
  /** What must hold at the start for the order not to matter. */
  readonly holds: Expression;
  /** How many rounds can follow before that must be tested again. */
  readonly mostRounds: number;
  /** Its value once it has taken in what some rounds brought. */
  join(partial: Expression): Expression;
}

const IDENTITIES: Readonly<Record<Operator, number>> = {
  add: 0,
  and: -1,
  or: 0,
  xor: 0,
  min: Infinity,
  max: -Infinity,
};
const isOperator = (name: string): name is Operator => name in IDENTITIES;

/** Two sums of this size are still exact in `f64`. */
const EXACT_LIMIT = 2 ** 51;
const SMALL_TERM = between(-(2 ** 40), 2 ** 40);

/** How each update cuts a total short: `| 0`, `>>> 0` or `& 0xffff`. */
interface Wrap {
  readonly type: "i32" | "u32";
  readonly mask: number;
}

export function totalOf(variable: Variable, next: Expression, graph: Graph, isFast: boolean): Total | undefined {
  if (!isNumberType(variable.type)) return undefined;
  return extremeOf(variable, next, graph, isFast) ?? new Updates(variable, graph, isFast).totalOf(next);
}

/** The value, without conversions that cannot change it. */
export function plain(node: Expression): Expression {
  if (node.kind !== "convert" || !isNumberType(node.operand.type)) return node;
  const [before, after] = [rangeOf(node.operand), rangeOf(node)];
  return node.type === "f64" || (before && after && before.min === after.min && before.max === after.max)
    ? plain(node.operand)
    : node;
}

const asTypeOf = (variable: Variable, number: Expression): Expression =>
  convert(variable.type === "f64" || variable.type === "f32" ? toFloat(number) : toInt32(number), scalarType(variable));

const ANY_ORDER = { wraps: false, holds: literal(true), mostRounds: Infinity };

/** `if (x > best) best = x`. Among floats, the order decides which of two zeros is kept. */
function extremeOf(variable: Variable, next: Expression, graph: Graph, isFast: boolean): Total | undefined {
  if (next.kind !== "conditional" || next.condition.kind !== "compare") return undefined;
  const { operator, left, right } = next.condition;
  const [term, how]: [Expression, Comparison] =
    plain(right) === variable ? [plain(left), operator] : [plain(right), MIRRORED[operator]];
  const isWhole = rangeOf(term)?.mayBeNegativeZero === false;
  const [taken, kept] = [plain(next.ifTrue), plain(next.ifFalse)];
  const isShape = taken === term && kept === variable && [left, right].map(plain).includes(variable);
  if (!isShape || how === "eq" || how === "ne" || graph.variablesOf(term).has(variable) || !(isWhole || isFast))
    return undefined;
  const extreme = how === "gt" || how === "ge" ? "max" : "min";
  const join = (partial: Expression): Expression =>
    conditional(compareNumbers(how, partial, variable), asTypeOf(variable, partial), variable);
  return { ...ANY_ORDER, variable, term, join, operator: isWhole ? extreme : `${extreme}Fast` };
}

/** Takes apart what a round does to one variable. */
class Updates {
  constructor(
    private readonly variable: Variable,
    private readonly graph: Graph,
    private readonly isFast: boolean,
  ) {}

  totalOf(next: Expression): Total | undefined {
    const { variable, graph } = this;
    const operator = this.operatorOf(next);
    if (!operator) return undefined;
    const isExtreme = operator === "min" || operator === "max";
    const [wrap, ...others] = isExtreme ? [] : this.wrapsOf(next, operator);
    if (others.some((other) => other?.type !== wrap?.type || other?.mask !== wrap?.mask)) return undefined;
    const found = walkOnce<Expression | undefined>((node, inner) => this.termOf(node, operator, wrap, inner))(next);
    if (!found) return undefined;
    const total = { ...ANY_ORDER, variable, operator, term: graph.add(found) };
    if (wrap) {
      const cut = (bits: Expression): Expression =>
        asTypeOf(variable, convert(wrap.mask === -1 ? bits : binary("and", bits, literal(wrap.mask)), wrap.type));
      const isCut = compareNumbers("eq", cut(toInt32(variable)), variable);
      const holds =
        variable.type === "f64" ? conditional(isCut, isWholeWithin(variable, SMALL_TERM), literal(false)) : isCut;
      return {
        ...total,
        wraps: true,
        holds,
        join: (partial) => cut(binary(operator, toInt32(variable), toInt32(partial))),
      };
    }
    const join = (partial: Expression): Expression => asTypeOf(variable, arithmetic(operator, variable, partial));
    if (isExtreme || this.isFast) return { ...total, join };
    const range = rangeOf(total.term);
    if (!isWithin(range, SMALL_TERM)) {
      const terms = range ? "integers that may be too large to stay exact" : "floats";
      throw new NoVectorForm(`adds ${terms} to ${nameOf(variable)} in order; allow reordering with @fastMath`);
    }
    const holds = isWholeWithin(variable, between(-EXACT_LIMIT, EXACT_LIMIT));
    return { ...total, join, holds, mostRounds: Math.floor(EXACT_LIMIT / magnitudeOf(range)) };
  }

  private depends(node: Expression): boolean {
    return this.graph.variablesOf(node).has(this.variable);
  }

  /** The operation nearest to the variable itself. */
  private readonly operatorOf = walkOnce<Operator | undefined>((node, inner) => {
    if (!this.depends(node)) return undefined;
    if (node.kind === "convert") return inner(node.operand);
    if (node.kind === "conditional") return inner(node.ifTrue) ?? inner(node.ifFalse);
    if (node.kind !== "binary") return undefined;
    const own = node.operator === "sub" ? "add" : node.operator;
    return inner(this.depends(node.left) ? node.left : node.right) ?? (isOperator(own) ? own : undefined);
  });

  /** How each way through the round last cuts the total short, if it does. */
  private wrapsOf(next: Expression, operator: Operator): readonly (Wrap | undefined)[] {
    return walkOnce<readonly (Wrap | undefined)[]>((node, inner) => {
      if (plain(node) === this.variable) return [];
      if (node.kind === "conditional") return unique([node.ifTrue, node.ifFalse].flatMap(inner));
      if (node.type === "i32" || node.type === "u32")
        return [{ type: node.type, mask: this.maskOf(node, operator) ?? -1 }];
      return node.kind === "convert" ? inner(node.operand) : [undefined];
    })(next);
  }

  private maskOf(node: Expression, operator: Operator): number | undefined {
    const mask =
      operator === "add" && node.kind === "binary" && node.operator === "and" ? numberOf(node.right) : undefined;
    return mask !== undefined && (mask & (mask + 1)) === 0 ? mask : undefined;
  }

  /** What the node joins to the variable, if it does nothing else with it. */
  private termOf(
    node: Expression,
    operator: Operator,
    wrap: Wrap | undefined,
    inner: (operand: Expression) => Expression | undefined,
  ): Expression | undefined {
    const identity = constant(wrap ? "i32" : "f64", IDENTITIES[operator]);
    if (node === this.variable) return identity;
    if (node.kind === "convert") {
      const isHarmless = node.type === "f32" ? this.isFast && !wrap : wrap !== undefined || plain(node) !== node;
      return isHarmless && isNumberType(node.operand.type) ? inner(node.operand) : undefined;
    }
    if (node.kind === "conditional") {
      const [a, b] = [inner(node.ifTrue), inner(node.ifFalse)];
      return a && b && !this.depends(node.condition) ? conditional(node.condition, a, b) : undefined;
    }
    if (node.kind !== "binary" || this.depends(node.left) === this.depends(node.right)) return undefined;
    const mask = this.maskOf(node, operator);
    if (wrap && mask !== undefined && (mask & wrap.mask) === wrap.mask) return inner(node.left);
    const [own, other] = this.depends(node.left) ? [node.left, node.right] : [node.right, node.left];
    const isSubtraction = operator === "add" && node.operator === "sub" && own === node.left;
    const before = node.operator === operator || isSubtraction ? inner(own) : undefined;
    const isExtreme = operator === "min" || operator === "max";
    const isExact = wrap ? isWithin(rangeOf(other), SMALL_TERM) : isExtreme || node.type === "f64";
    if (!before || !isExact) return undefined;
    const term = wrap ? toInt32(other) : toFloat(other);
    if (numberOf(before) === identity.value && !isSubtraction) return term;
    return wrap ? binary(node.operator, before, term) : toFloat(arithmetic(node.operator, before, term));
  }
}
