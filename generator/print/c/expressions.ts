import { scalarType, splitOffset } from "../../compile/ir/build.js";
import type { ArrayRef, BinaryOperator, Call, Comparison, Expression } from "../../compile/ir/nodes.js";
import { INT32, isWithin, rangeOf, SAFE } from "../../compile/ir/ranges.js";
import { isFloatType, isVectorType, type ScalarType, type Type, vectorParts } from "../../compile/ir/types.js";
import { isIndexAt } from "../../compile/ir/usage.js";
import type { Target } from "../../model/definitions.js";
import { printLiteral, scalarTypeName } from "./literals.js";
import { lengthName, localName } from "./names.js";
import type { CUnit } from "./unit.js";

const COMPARISONS: Readonly<Record<Comparison, string>> = { eq: "==", ne: "!=", lt: "<", le: "<=", gt: ">", ge: ">=" };

type Operators = Readonly<Partial<Record<BinaryOperator, string>>>;
const BITWISE: Operators = { and: "&", or: "|", xor: "^" };
const ON_UNSIGNED: Operators = { add: "+", sub: "-", mul: "*", ...BITWISE };

/** C's own operators, where they mean what the IR's do. The others are functions in `templates/c/scalar.h`. */
const OPERATORS: Readonly<Record<ScalarType, Operators>> = {
  ...{ bool: BITWISE, i32: BITWISE, i64: BITWISE },
  ...{ u32: ON_UNSIGNED, u64: ON_UNSIGNED, f32: {}, f64: { mul: "*", div: "/" } },
};

/** An index that wraps when this much is added to it is far below 0, so it is never used. */
const LARGEST_WIDENED_OFFSET = 0xffff;

/** Prints the expressions of one function. */
export class ExpressionPrinter {
  constructor(
    private readonly unit: CUnit,
    /** The loads that must happen exactly once. */
    private readonly pinned: ReadonlySet<Expression | Call>,
  ) {}

  print(expression: Expression | Call): string {
    const text = this.unpinned(expression);
    if (!this.pinned.has(expression)) return text;
    const type = expression.kind === "call" ? expression.routine.result : expression.type;
    return type ? `LS_ONCE("+${constraintOf(type, this.unit.target)}", ${text})` : text;
  }

  element(array: ArrayRef, index: Expression): string {
    return `${this.array(array)}[${this.index(index)}]`;
  }

  private unpinned(expression: Expression | Call): string {
    switch (expression.kind) {
      case "constant":
        return printLiteral(expression.type, expression.value);
      case "variable":
        return localName(expression.name);
      case "length":
        return lengthName(expression.array);
      case "address":
        return `(int64_t)(intptr_t)${this.array(expression.array)}`;
      case "reinterpret": {
        const [from, to] = [scalarType(expression.operand), expression.type].map(scalarTypeName);
        return `((union { ${from} from; ${to} to; }){${this.print(expression.operand)}}).to`;
      }
      case "shared":
        return "ls_is_shared";
      case "read":
        return this.element(expression.array, expression.index);
      case "unary": {
        const { operator, operand } = expression;
        if (operator === "not") return `!${this.operand(operand)}`;
        if (operator === "neg") return `-${this.operand(operand)}`;
        if (operator === "clz") return this.call("ls_i32_clz", [operand]);
        if (operator === "round" || operator === "nearest") return this.call(`ls_f64_${operator}`, [operand]);
        return this.call(`__builtin_${operator.replace("abs", "fabs")}`, [operand]);
      }
      case "binary":
        return this.binary(expression);
      case "compare":
        return `${this.operand(expression.left)} ${COMPARISONS[expression.operator]} ${this.operand(expression.right)}`;
      case "convert":
        return this.conversion(expression.operand, expression.type);
      case "math":
        return this.call(expression.name === "pow" ? "ls_f64_pow" : `__builtin_${expression.name}`, expression.args);
      case "conditional": {
        const { condition, ifTrue, ifFalse } = expression;
        const [test, yes, no] = [condition, ifTrue, ifFalse].map((part) => this.operand(part));
        return yes === "true" ? `${test} || ${no}` : no === "false" ? `${test} && ${yes}` : `${test} ? ${yes} : ${no}`;
      }
      case "call":
        return this.routineCall(expression);
    }
  }

  private operand(expression: Expression): string {
    const { kind } = expression;
    const isInfix = kind === "binary" && OPERATORS[expression.type][expression.operator] !== undefined;
    const isCompound = isInfix || kind === "compare" || kind === "conditional";
    const text = this.print(expression);
    return isCompound || /^[!-]/.test(text) ? `(${text})` : text;
  }

  private call(name: string, args: readonly Expression[]): string {
    return `${name}(${args.map((arg) => this.print(arg)).join(", ")})`;
  }

  private array(array: ArrayRef): string {
    return array.values ? this.unit.tableName(array) : localName(array.name);
  }

  /** The constant part is added after widening, where it folds into the address of an unrolled access. */
  private index(index: Expression): string {
    const { base, offset } = splitOffset(index);
    const isWidened = base && offset > 0 && offset <= LARGEST_WIDENED_OFFSET;
    return isWidened ? `(ptrdiff_t)${this.operand(base)} + ${offset}` : this.print(index);
  }

  private routineCall({ routine, args }: Call): string {
    const texts = args.map((arg, position) => {
      if (arg.kind === "array") return this.array(arg);
      return arg.type === "i32" && isIndexAt(routine, position) ? this.index(arg) : this.print(arg);
    });
    if (this.unit.takesTrap(routine)) texts.unshift("ls_exit");
    return `${this.unit.symbolOf(routine)}(${texts.join(", ")})`;
  }

  private binary({ operator, type, left, right }: Expression & { kind: "binary" }): string {
    const symbol = OPERATORS[type][operator];
    if (symbol) return `${this.operand(left)} ${symbol} ${this.operand(right)}`;
    const isOnInts = type === "f64" && operator === "rem" && [left, right].every((x) => isWithin(rangeOf(x), INT32));
    return this.call(`ls_${type}_${isOnInts ? "rem_of_ints" : operator}`, [left, right]);
  }

  /** C leaves a float that does not fit an integer undefined, so only one that is known to fit is cast. */
  private conversion(operand: Expression, to: ScalarType): string {
    const cast = `(${scalarTypeName(to)})`;
    if (isFloatType(to) || !isFloatType(scalarType(operand))) return `${cast}${this.operand(operand)}`;
    if (isWithin(rangeOf(operand), SAFE)) return `${cast}(int64_t)${this.operand(operand)}`;
    return `${cast}${this.call("ls_f64_wrap", [operand])}`;
  }
}

/** Where `LS_ONCE` holds a value: in the kind of register that the target names for it, or else in memory. */
function constraintOf(type: Type, { constraints }: Target): string {
  const kind = isVectorType(type) ? vectorParts(type).role : isFloatType(type) ? "float" : "integer";
  return kind === "imask" || kind === "integer" ? "r" : (constraints[kind] ?? "m");
}
