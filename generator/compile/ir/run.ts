import { ARRAY_CONSTRUCTORS, type TypedArray } from "../../../runtime/element-types.js";
import { cached } from "../../model/collections.js";
import { LIMITS, withCommas } from "../../model/limits.js";
import { reinterpret } from "./bits.js";
import { binary, compare, convert, lengthOf, literal, math, numberOf, scalarType, unary } from "./build.js";
import { failureCondition } from "./checks.js";
import type { ArrayRef, Constant, Expression, Label, Statement, Variable } from "./nodes.js";
import { takesArray } from "./usage.js";
import { mapOperands } from "./walk.js";

/** The code needs something that is not known until run time, fails, or takes too long. Its message says which of the last two. */
export class NotKnown extends Error {}

export class TooManySteps extends NotKnown {
  override readonly message =
    `Computing this while compiling takes more than the limit of ${withCommas(LIMITS.constantSteps)} steps. Write the value out, or pass it in.`;
}

/** A vector is kept as the calls that make it, which are repeated wherever it is used. */
const MOST_CALLS = 256;

/** Runs statements while compiling, to find the values of module constants and tables. */
export class Machine {
  private readonly values = new Map<Variable, Expression>();
  private readonly memory = new Map<ArrayRef, TypedArray>();
  private steps = 0;
  private calls = 0;

  set(variable: Variable, value: Expression): void {
    this.values.set(variable, value);
  }

  /** What the array holds now. */
  contentsOf(array: ArrayRef): TypedArray {
    return cached(this.memory, array, () => {
      const values = this.known(array.values);
      return Object.assign(new ARRAY_CONSTRUCTORS[array.element](values.length), values);
    });
  }

  /** A constant, or primitives called on constants. */
  evaluate(expression: Expression): Expression {
    if (expression.kind === "constant") return expression;
    if (expression.kind === "variable") return this.known(this.values.get(expression));
    if (expression.kind === "conditional") {
      return this.evaluate(this.holds(expression.condition) ? expression.ifTrue : expression.ifFalse);
    }
    const node = mapOperands(expression, (operand) => this.evaluate(operand));
    switch (node.kind) {
      case "unary":
        return unary(node.operator, node.operand);
      case "binary":
        return binary(node.operator, node.left, node.right);
      case "compare":
        return compare(node.operator, node.left, node.right);
      case "convert":
        return convert(node.operand, node.type);
      case "math":
        return math(node.name, node.args);
      case "reinterpret":
        return reinterpret(node.operand);
      case "length":
        return literal(this.contentsOf(node.array).length);
      case "address":
        return literal(BigInt(this.contentsOf(node.array).byteOffset));
      case "read": {
        const item = this.known(this.contentsOf(node.array)[this.known(numberOf(node.index))]);
        return convert(literal(item), scalarType(node));
      }
      default: {
        const isPure = node.kind === "call" && !takesArray(node);
        return this.known(isPure && ++this.calls <= MOST_CALLS ? node : undefined);
      }
    }
  }

  /** Gives the label that the statements jump to, if they do. */
  run(statements: readonly Statement[]): Label | undefined {
    if (++this.steps > LIMITS.constantSteps) throw new TooManySteps();
    for (const statement of statements) {
      const jump = this.step(statement);
      if (jump) return jump;
    }
    return undefined;
  }

  private step(statement: Statement): Label | undefined {
    switch (statement.kind) {
      case "declare":
      case "assign":
        if (statement.kind === "assign") this.known(this.values.has(statement.variable) || undefined);
        this.set(statement.variable, statement.value ? this.evaluate(statement.value) : literal(0));
        return undefined;
      case "if":
        return this.run(this.holds(statement.condition) ? statement.ifTrue : statement.ifFalse);
      case "block":
      case "loop": {
        let jump = this.run(statement.body);
        while (!jump && statement.kind === "loop") jump = this.run(statement.body);
        return jump === statement.label ? undefined : jump;
      }
      case "break":
        return statement.label;
      case "allocate": {
        const { array } = statement;
        this.memory.set(array, new ARRAY_CONSTRUCTORS[array.element](this.number(lengthOf(array))));
        return undefined;
      }
      case "view": {
        const { array, start, length } = statement;
        const { buffer, byteOffset, BYTES_PER_ELEMENT } = this.contentsOf(array.base);
        const offset = byteOffset + this.number(start) * BYTES_PER_ELEMENT;
        this.memory.set(array, new ARRAY_CONSTRUCTORS[array.element](buffer, offset, this.number(length)));
        return undefined;
      }
      case "write": {
        const { array, index, value } = statement;
        Reflect.set(this.contentsOf(array), this.number(index), this.constant(value));
        return undefined;
      }
      case "check":
      case "fail":
        if (statement.kind === "check" && !this.holds(failureCondition(statement))) return undefined;
        throw new NotKnown(`It throws a ${statement.failure.error}: ${JSON.stringify(statement.failure.message)}`);
      default:
        throw new NotKnown();
    }
  }

  private constant(expression: Expression): Constant["value"] {
    const value = this.evaluate(expression);
    return this.known(value.kind === "constant" ? value.value : undefined);
  }

  private number(expression: Expression): number {
    return Number(this.constant(expression));
  }

  private holds(condition: Expression): boolean {
    return this.constant(condition) === true;
  }

  private known<T>(value: T | undefined): T {
    if (value === undefined) throw new NotKnown();
    return value;
  }
}
