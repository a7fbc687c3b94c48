import { reinterpretationOf } from "../../compile/ir/bits.js";
import { numberOf } from "../../compile/ir/build.js";
import type { ArrayRef, BinaryOperator, Call, Constant, Expression } from "../../compile/ir/nodes.js";
import { isBigIntType, type Type } from "../../compile/ir/types.js";
import type { ElementType } from "../../model/element-types.js";

/** How the module that is being printed reaches a routine. */
export type CallPrinter = (call: Call, args: readonly string[]) => string;

/** The `DataView` through which bits change their type. */
export const SCRATCH = "bits$";

const SYMBOLS = {
  ...{ add: "+", sub: "-", mul: "*", div: "/", rem: "%", and: "&", or: "|", xor: "^", shl: "<<", shr: ">>" },
  ...{ eq: "===", ne: "!==", lt: "<", le: "<=", gt: ">", ge: ">=" },
} as const;

export function printConstant(value: Constant["value"]): string {
  return typeof value === "bigint" ? `${value}n` : Object.is(value, -0) ? "-0" : String(value);
}

export function printExpression(expression: Expression | Call, printCall: CallPrinter): string {
  const print = (inner: Expression): string => printExpression(inner, printCall);
  const operand = (inner: Expression): string => grouped(print(inner));
  switch (expression.kind) {
    case "constant":
      return printConstant(expression.value);
    case "variable":
      return expression.name;
    case "length":
      return `${expression.array.name}.length`;
    case "address":
      return `BigInt(${expression.array.name}.byteOffset)`;
    case "reinterpret": {
      const [from, to] = [expression.operand, expression].map((one) => reinterpretationOf(one).accessor);
      return `(${SCRATCH}.set${from}(0, ${print(expression.operand)}), ${SCRATCH}.get${to}(0))`;
    }
    case "shared":
      return "true";
    case "read":
      return `${expression.array.name}[${print(expression.index)}]`;
    case "unary": {
      const { operator } = expression;
      if (operator === "not" || operator === "neg")
        return `${operator === "not" ? "!" : "-"}${operand(expression.operand)}`;
      // The sum has no room for a fraction.
      if (operator === "nearest") return `${operand(expression.operand)} + 2 ** 52 - 2 ** 52`;
      return `Math.${operator === "clz" ? "clz32" : operator}(${print(expression.operand)})`;
    }
    case "binary": {
      const { operator, type, left, right } = expression;
      const amount = operator === "add" && type === "i32" ? numberOf(right) : undefined;
      if (amount !== undefined && amount < 0) return printBinary("sub", type, operand(left), String(-amount));
      return printBinary(operator, type, operand(left), operand(right));
    }
    case "compare":
      return infix(
        operand(expression.left),
        SYMBOLS[expression.operator],
        operand(expression.right),
        expression.left.type,
      );
    case "convert":
      return printConversion(print(expression.operand), expression.operand.type, expression.type);
    case "math":
      return `Math.${expression.name}(${expression.args.map(print).join(", ")})`;
    case "conditional": {
      const { condition, ifTrue, ifFalse } = expression;
      if (ifTrue.kind === "constant" && ifTrue.value === true) return `${operand(condition)} || ${operand(ifFalse)}`;
      if (ifFalse.kind === "constant" && ifFalse.value === false) return `${operand(condition)} && ${operand(ifTrue)}`;
      return `${operand(condition)} ? ${operand(ifTrue)} : ${operand(ifFalse)}`;
    }
    case "call": {
      const printArgument = (arg: Expression | ArrayRef): string =>
        arg.kind !== "array"
          ? (arg.kind === "compare" ? operand : print)(arg)
          : `${arg.isRest ? "..." : ""}${arg.name}`;
      return printCall(expression, expression.args.map(printArgument));
    }
  }
}

/** In parentheses, unless it is a name, a call or an element: those have no space or sign outside their brackets. */
function grouped(text: string): string {
  let depth = 0;
  for (const character of text) {
    if (character === "(" || character === "[") depth++;
    else if (character === ")" || character === "]") depth--;
    else if (depth === 0 && (character === " " || character === "-")) return `(${text})`;
  }
  return text;
}

/** TypeScript takes `a < (b > (c))` for a call with type arguments, unless what follows `<` cannot be a type. */
function infix(left: string, symbol: string, right: string, type: Type): string {
  const isAmbiguous = symbol.endsWith("<") && right.includes(">");
  return `${left} ${symbol} ${isAmbiguous ? (isBigIntType(type) ? "0n + " : "+") : ""}${right}`;
}

function wrapped(text: string, type: Type): string {
  if (isBigIntType(type)) return `BigInt.${type === "i64" ? "asIntN" : "asUintN"}(64, ${text})`;
  return `${grouped(text)} ${type === "u32" ? ">>>" : "|"} 0`;
}

function printBinary(operator: BinaryOperator, type: Type, a: string, b: string): string {
  if (operator === "min" || operator === "max") return `Math.${operator}(${a}, ${b})`;
  const plain = infix(a, SYMBOLS[operator], b, type);
  if (type === "f64") return plain;
  if (isBigIntType(type)) {
    if (operator === "shl" || operator === "shr")
      return wrapped(infix(a, SYMBOLS[operator], `(${b} & 63n)`, type), type);
    return wrapped(operator === "div" || operator === "rem" ? `${b} === 0n ? 0n : ${plain}` : plain, type);
  }
  if (operator === "shr" && type === "u32") return `${a} >>> ${b}`;
  const result = operator === "mul" ? `Math.imul(${a}, ${b})` : plain;
  const isInt32Already = !["add", "sub", "div", "rem"].includes(operator);
  return type === "i32" && isInt32Already ? result : wrapped(result, type);
}

function printConversion(text: string, from: Type, to: Type): string {
  if (from === "bool") return `${grouped(text)} ? 1 : 0`;
  if (isBigIntType(to)) {
    const big = isBigIntType(from) ? text : `BigInt(${from === "f64" ? `Math.trunc(${text})` : text})`;
    return to === "i64" && (from === "i32" || from === "u32") ? big : wrapped(big, to);
  }
  const number = isBigIntType(from) ? `Number(${to === "f64" ? text : `BigInt.asIntN(32, ${text})`})` : text;
  return to === "f64" ? number : to === "f32" ? `Math.fround(${number})` : wrapped(number, to);
}

/** The arguments of a call to a library's own function, which takes immediates and the second type at run time. */
export function publicArguments(
  { routine }: Call,
  args: readonly string[],
  namespaceOf: (type: ElementType) => string,
): string {
  const { primitive, to } = routine.instance;
  if (!to && !routine.specialization?.immediates.length) return args.join(", ");
  const [remaining, immediates] = [[...args], [...(routine.specialization?.immediates ?? [])]];
  return primitive.params
    .flatMap(({ role, variadic }) => {
      if (role === "type" && to) return [namespaceOf(to)];
      if (role === "immediate" && routine.specialization) return immediates.splice(0, 1).map(String);
      return remaining.splice(0, variadic ? remaining.length : 1);
    })
    .join(", ");
}
