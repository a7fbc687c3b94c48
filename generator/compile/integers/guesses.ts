import { cached } from "../../model/collections.js";
import { arraysDeclaredIn } from "../ir/arrays.js";
import { numberOf } from "../ir/build.js";
import type { ArrayRef, Call, Expression, Loop, Range, Variable } from "../ir/nodes.js";
import { numberBehindIndex } from "../ir/numbers.js";
import { around, between, INT32, isRounding, isWithin, rangeOf } from "../ir/ranges.js";
import {
  expressionsOf,
  forEachStatement,
  mapOperands,
  nodesOf,
  operandsOf,
  splitExitTest,
  variablesIn,
} from "../ir/walk.js";
import { Graph } from "../loops/graph.js";

/**
 * Why a `number` is likely to hold an integer. An `index` must, or the kernel fails. One that meets integers on its way
 * to `bits`, as in `(a[i] + k) >> 1`, and a `total` of integers, usually do.
 */
export type Use = "index" | "bits" | "total";

/** The limit of the loop itself usually is too, but only scalar code gains by that. */
type UseOfConstant = Use | "limit";

/** The numbers in a loop that a faster copy of it takes for integers. */
export interface Guess {
  /** Values that the loop does not change, as they can be computed before it, with the range that each is tested for. */
  readonly constants: ReadonlyMap<Expression, Range>;
  /** Variables that it assigns. */
  readonly variables: ReadonlyMap<Variable, Use>;
  /** Lanes have no 64-bit integers, so for them a wide one stays an `f64`. */
  readonly isForLanes: boolean;
  /** It guesses nothing but what indexes are made of. */
  readonly isOfIndexes: boolean;
  /** The key in `constants` of a value in the loop. */
  constantOf(node: Expression): Expression | undefined;
}

const OFFSET = around(2 ** 30);
/** Its product with any `i32` is still exact. */
const FACTOR = around(2 ** 20);
/** With a byte, its sum fits in 16 bits and its product in the digits of `f32`. */
const SMALL = around(2 ** 13);
const DIVISOR = between(1, INT32.max);

const WHOLE_OPERATORS = ["add", "sub", "mul", "rem", "min", "max", "neg", "abs"];
/** A longer chain of values is left as it is, since following it would exhaust the stack. */
const DEEPEST = 200;

export class Guesses {
  private readonly graph = new Graph();
  private readonly changing: ReadonlySet<Variable>;
  private readonly assigned = new Map<Variable, Expression[]>();
  private readonly definitions = new Map<Variable, Expression>();
  private readonly arrays: ReadonlySet<ArrayRef>;
  private readonly constants = new Map<Expression, { readonly range: Range; readonly use: UseOfConstant }>();
  private readonly variables = new Map<Variable, Use>();
  private readonly limits: Expression[] = [];
  private readonly invariants = new Map<Expression, Expression | false>();
  private readonly wholes = new Map<Expression, boolean>();
  private readonly seen = new Map<Expression, Set<string>>();

  constructor(loop: Loop) {
    const { body } = loop;
    this.changing = new Set([...variablesIn(body, "declare"), ...variablesIn(body, "assign")]);
    this.arrays = arraysDeclaredIn(body);
    forEachStatement(body, (one) => {
      if ((one.kind !== "declare" && one.kind !== "assign") || !one.value) return;
      if (one.kind === "declare" && !one.variable.mutable) this.definitions.set(one.variable, one.value);
      else cached(this.assigned, one.variable, () => []).push(one.value);
    });
    forEachStatement([loop], (one) => {
      for (const expression of expressionsOf(one)) this.search(expression);
      const test = one.kind === "loop" ? splitExitTest(one).exitWhen : undefined;
      if (test) this.noteTest(test, one !== loop);
    });
    for (const limit of this.limits) if (!this.constants.has(limit)) this.noteConstant(limit, "limit", OFFSET);
    for (const [variable, values] of this.assigned) {
      if (variable.type === "f64" && values.every((value) => this.isWholeStep(variable, value)))
        this.visit(variable, "total", SMALL);
    }
  }

  /** The bolder first. Vector code has its own ways with the variables that are not indexes. */
  list(isForLanes: boolean): readonly Guess[] {
    const { constantOf } = this;
    const guess = (takes: (use: UseOfConstant) => boolean): Guess => ({
      constants: new Map(
        Array.from(this.constants).flatMap(([node, { range, use }]) => (takes(use) ? [[node, range]] : [])),
      ),
      variables: new Map(
        Array.from(this.variables).filter(([, use]) => use === "index" || (takes(use) && !isForLanes)),
      ),
      isForLanes,
      isOfIndexes: !takes("bits"),
      constantOf,
    });
    const [bold, sure] = [guess((use) => use !== "limit" || !isForLanes), guess((use) => use === "index")];
    const sizeOf = ({ constants, variables }: Guess): number => constants.size + variables.size;
    return [...(sizeOf(bold) > sizeOf(sure) ? [bold] : []), ...(sizeOf(sure) > 0 ? [sure] : [])];
  }

  private readonly constantOf = (node: Expression, depth = 0): Expression | undefined =>
    cached(this.invariants, node, () => {
      const definition = node.kind === "variable" ? this.definitions.get(node) : undefined;
      if (depth > DEEPEST || node.kind === "read" || node.kind === "call" || node.type === "i64" || node.type === "u64")
        return false;
      if (definition) return this.constantOf(definition, depth + 1) ?? false;
      if (node.kind === "variable" ? this.changing.has(node) : node.kind === "length" && this.arrays.has(node.array))
        return false;
      const parts = new Map(operandsOf(node).map((operand) => [operand, this.constantOf(operand, depth + 1)]));
      if (Array.from(parts.values()).includes(undefined)) return false;
      return this.graph.add(mapOperands(node, (operand) => parts.get(operand) ?? operand));
    }) || undefined;

  private search(node: Expression | Call): void {
    const number = "type" in node ? numberBehindIndex(node) : undefined;
    if (number) this.visit(number, "index", OFFSET);
    if (node.kind === "convert" && node.type === "i32" && !this.constantOf(node))
      this.visit(node.operand, "bits", SMALL);
    if (node.kind === "binary" && node.operator === "rem" && !this.constantOf(node)) this.visit(node, "bits", SMALL);
    for (const operand of number ? [number] : operandsOf(node)) this.search(operand);
  }

  /** A counter that is compared with a limit. The limit of an inner loop bounds its counter, if it is an integer too. */
  private noteTest(test: Expression, isInner: boolean): void {
    const sides = operandsOf(test);
    for (const part of sides) if (part.type === "bool") this.noteTest(part, isInner);
    const limit = sides
      .map((side) => (side.type === "f64" && side.kind !== "constant" ? this.constantOf(side) : undefined))
      .find((side) => side);
    if (limit && !isInner && !rangeOf(limit)) this.limits.push(limit);
    const isCounter = (side: Expression): boolean =>
      side.kind === "variable" &&
      side.type === "f64" &&
      (this.assigned.get(side)?.some((value) => isConstantStep(side, value)) ?? false);
    for (const side of sides.some(isCounter) ? sides : [])
      if (isInner || isCounter(side)) this.visit(side, "index", FACTOR);
  }

  private isWholeStep(variable: Variable, value: Expression): boolean {
    if (value.kind !== "binary" || (value.operator !== "add" && value.operator !== "sub"))
      return value.kind === "constant" && rangeOf(value) !== undefined;
    const isOwn =
      value.left === variable || (value.left.kind === "variable" && this.definitions.get(value.left) === variable);
    const isGuessAlone = this.constantOf(value.right) !== undefined && !rangeOf(value.right);
    return (isOwn || this.isWholeStep(variable, value.left)) && !isGuessAlone && this.mayBeWhole(value.right);
  }

  private mayBeWhole(node: Expression, depth = 0): boolean {
    if (rangeOf(node)) return true;
    if (node.type !== "f64" || node.kind === "constant" || depth > DEEPEST) return false;
    if (this.constantOf(node)) return true;
    if (this.wholes.has(node)) return this.wholes.get(node) === true;
    // A variable that depends on itself is whole if all else is.
    this.wholes.set(node, true);
    const parts = this.partsOf(node);
    const verdict = parts?.every((part) => this.mayBeWhole(part, depth + 1)) ?? false;
    this.wholes.set(node, verdict);
    return verdict;
  }

  /** What a number is made of, if that is whole when they are. */
  private partsOf(node: Expression): readonly Expression[] | undefined {
    if (node.kind === "variable") {
      const definition = this.definitions.get(node);
      return definition ? [definition] : this.assigned.get(node);
    }
    if (node.kind === "conditional") return [node.ifTrue, node.ifFalse];
    if (node.kind === "unary" && isRounding(node.operator))
      return node.operand.kind === "binary" && node.operand.operator === "div"
        ? operandsOf(node.operand)
        : [node.operand];
    return "operator" in node && WHOLE_OPERATORS.includes(node.operator) ? operandsOf(node) : undefined;
  }

  private visit(node: Expression, use: Use, range: Range, depth = 0): void {
    const visits = cached(this.seen, node, () => new Set<string>());
    if (node.type !== "f64" || node.kind === "constant" || depth > DEEPEST || visits.has(use + range.max)) return;
    visits.add(use + range.max);
    const constant = this.constantOf(node);
    if (constant) {
      this.noteConstant(constant, use, range);
      return;
    }
    // What a float meets need not be whole.
    const isRounded = node.kind === "unary" && isRounding(node.operator);
    const isQuotient = node.kind === "binary" && node.operator === "div";
    const parts = isQuotient ? operandsOf(node) : (this.partsOf(node) ?? []);
    const isLoose = use !== "index" || isRounded || isQuotient;
    const isChoice =
      node.kind === "conditional" || isRounded || ("operator" in node && ["min", "max"].includes(node.operator));
    if (isLoose && !isChoice && !parts.every((part) => this.mayBeWhole(part))) return;
    if (
      node.kind === "variable" &&
      this.assigned.has(node) &&
      this.variables.get(node) !== "index" &&
      (use !== "total" || !this.variables.has(node))
    )
      this.variables.set(node, use);
    const operator = node.kind === "binary" ? node.operator : undefined;
    const inner = isLoose && use === "index" ? "bits" : use;
    for (const [position, part] of parts.entries()) {
      const isDivisor = position > 0 && operator === "rem";
      const isFactor = operator === "mul" && parts.every(({ kind }) => kind !== "constant");
      this.visit(part, inner, isDivisor ? DIVISOR : inner !== "index" ? SMALL : isFactor ? FACTOR : range, depth + 1);
    }
  }

  private noteConstant(node: Expression, use: UseOfConstant, range: Range): void {
    const own = rangeOf(node);
    // A length is seldom small.
    const isLarge = range === SMALL && nodesOf([node]).some(({ kind }) => kind === "length");
    if (isLarge || isWithin(own, range) || (range === OFFSET && isWithin(own, INT32))) return;
    const known = this.constants.get(node);
    const isSurer = use === "index" && known?.use !== "index";
    if (!known || isSurer || (known.use === use && range.max < known.range.max))
      this.constants.set(node, { use, range });
  }
}

function isConstantStep(variable: Variable, value: Expression): boolean {
  const isSum = value.kind === "binary" && (value.operator === "add" || value.operator === "sub");
  return isSum && value.left === variable && Number.isInteger(numberOf(value.right));
}
