import { arraysDeclaredIn } from "../ir/arrays.js";
import { allOf, binary, compare, literal, numberOf } from "../ir/build.js";
import type { ArrayRef, Expression, Statement, Variable } from "../ir/nodes.js";
import { numberBehindIndex, toExactIndex, toInt32 } from "../ir/numbers.js";
import { isWithin, rangeOf, SAFE } from "../ir/ranges.js";
import { forEachNode, forEachStatement, mapOperands, operandsOf } from "../ir/walk.js";

/** A 32-bit value that is `first + round * stride`, modulo 2³². Both can be computed before the loop. */
export interface Progression {
  readonly first: Expression;
  readonly stride: Expression;
}

/** Writing out a chain of constants, each of which uses the last twice, would otherwise take exponential space. */
const MOST_NODES = 24;

const isZero = (expression: Expression): boolean => numberOf(expression) === 0;

/** How the values in one loop change from round to round. */
export class Progressions {
  /** The variables that the loop declares or assigns, and how often. */
  private readonly changed = new Map<Variable, number>();
  private readonly definitions = new Map<Expression, Expression>();
  private readonly known = new Map<Variable, Progression>();

  /** The arrays that each round makes anew. */
  readonly arrays: ReadonlySet<ArrayRef>;

  constructor(body: readonly Statement[]) {
    this.arrays = arraysDeclaredIn(body);
    forEachStatement(body, (one) => {
      if (one.kind === "declare" || one.kind === "assign")
        this.changed.set(one.variable, (this.changed.get(one.variable) ?? 0) + 1);
    });
    // Only the steps that end the body count, so that everything else sees one value in each round.
    for (const statement of body.toReversed()) if (!this.noteStep(statement)) break;
    forEachStatement(body, (one) => {
      if (one.kind !== "declare" || one.variable.mutable) return;
      if (one.value) this.definitions.set(one.variable, one.value);
      const progression = one.value && this.of(one.value);
      if (progression && sizeOf(progression.first) + sizeOf(progression.stride) <= MOST_NODES)
        this.known.set(one.variable, progression);
    });
  }

  of(expression: Expression): Progression | undefined {
    if (expression.type !== "i32") return undefined;
    if (expression.kind === "binary") return this.ofOperation(expression);
    if (this.isInvariant(expression)) return { first: expression, stride: literal(0) };
    return expression.kind === "variable" ? this.known.get(expression) : undefined;
  }

  /**
   * Of an index that must not wrap. If it `holds` that its first two values are indexes, it moves as the one that wraps
   * does, for as long as `counter` does not wrap.
   */
  ofExactIndex(index: Expression, counter: Expression): (Progression & { readonly holds: Expression }) | undefined {
    const number = numberBehindIndex(this.definitions.get(index) ?? index);
    const exact = number && this.writtenOut(number);
    const [wrapping, step] = [exact && this.of(toInt32(exact)), this.of(counter)?.stride];
    const isPlain = (node: Expression): boolean =>
      node === counter ||
      this.isInvariant(node) ||
      (node.type === "f64" && node.kind !== "variable" && operandsOf(node).every(isPlain));
    if (!exact || !wrapping || !step || !isWithin(rangeOf(exact), SAFE) || !isPlain(exact)) return undefined;
    const second = (node: Expression): Expression =>
      node === counter ? binary("add", counter, step) : mapOperands(node, second);
    const holds = allOf(...[exact, second(exact)].map((value) => compare("ge", toExactIndex(value), literal(0))));
    return { ...wrapping, holds };
  }

  /** The same expression, with the loop's own constants written out in terms of its counters. */
  writtenOut(expression: Expression): Expression {
    if (expression.kind === "variable") return this.known.get(expression)?.first ?? expression;
    return mapOperands(expression, (operand) => this.writtenOut(operand));
  }

  private noteStep(statement: Statement): boolean {
    if (statement.kind !== "assign" || this.changed.get(statement.variable) !== 1) return false;
    const { variable, value } = statement;
    if (value.kind !== "binary" || value.type !== "i32" || value.operator !== "add") return false;
    if (value.left !== variable || !this.isInvariant(value.right)) return false;
    this.known.set(variable, { first: variable, stride: value.right });
    return true;
  }

  private isInvariant(expression: Expression): boolean {
    let changes = false;
    forEachNode(expression, (node) => {
      changes ||= node.kind === "read" || node.kind === "call" || (node.kind === "variable" && this.changed.has(node));
      changes ||= (node.kind === "length" || node.kind === "address") && this.arrays.has(node.array);
    });
    return !changes;
  }

  private ofOperation({ operator, left, right }: Expression & { kind: "binary" }): Progression | undefined {
    const [a, b] = [this.of(left), this.of(right)];
    if (!a || !b) return undefined;
    const first = binary(operator, a.first, b.first);
    if (isZero(a.stride) && isZero(b.stride)) return { first, stride: a.stride };
    if (operator === "add" || operator === "sub") return { first, stride: binary(operator, a.stride, b.stride) };
    if ((operator === "mul" || operator === "shl") && isZero(b.stride))
      return { first, stride: binary(operator, a.stride, b.first) };
    return operator === "mul" && isZero(a.stride) ? { first, stride: binary("mul", a.first, b.stride) } : undefined;
  }
}

function sizeOf(expression: Expression): number {
  let size = 0;
  forEachNode(expression, () => size++);
  return size;
}
