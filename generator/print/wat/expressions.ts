import { literal, splitOffset } from "../../compile/ir/build.js";
import type { ArrayRef, Call, Constant, Expression } from "../../compile/ir/nodes.js";
import { toInt32 } from "../../compile/ir/numbers.js";
import { INT32, isWithin, rangeOf, SAFE, spanOf } from "../../compile/ir/ranges.js";
import { bytesOf, isFloatType, type Type } from "../../compile/ir/types.js";
import { isIndexAt } from "../../compile/ir/usage.js";
import { bitsOf, type ElementType, isSigned } from "../../model/element-types.js";
import { form, symbolOf, type WatModule } from "./context.js";
import { wideLoadOf } from "./wide-accesses.js";

const signOf = (type: Type): string => (isFloatType(type) ? "" : type.startsWith("u") || type === "bool" ? "_u" : "_s");

export function printExpression(expression: Expression | Call, module: WatModule): string {
  const print = (inner: Expression): string => printExpression(inner, module);
  switch (expression.kind) {
    case "constant":
      return `(${module.typeName(expression.type)}.const ${printNumber(expression.value)})`;
    case "variable":
      return `(local.get $${expression.name})`;
    case "length":
      return `(local.get $${expression.array.name}.length)`;
    case "address":
      return form("i64.extend_i32_u", printAddress(expression.array, undefined, module));
    // The runtime copies a shared array into memory that is not.
    case "shared":
      return "(i32.const 0)";
    case "read":
      return form(
        accessInstruction("load", expression.array.element),
        printAddress(expression.array, expression.index, module),
      );
    case "unary": {
      const { operator, type, operand } = expression;
      if (operator === "round") return form("call $lanesmith.round", print(operand));
      return form(operator === "not" ? "i32.eqz" : `${module.typeName(type)}.${operator}`, print(operand));
    }
    case "binary": {
      const load = wideLoadOf(expression);
      if (!load) return printBinary(expression, module);
      return form(`${accessInstruction("load", load.element)} align=1`, printAddress(load.array, load.index, module));
    }
    case "reinterpret":
      return form(`${expression.type}.reinterpret_${expression.operand.type}`, print(expression.operand));
    case "compare": {
      const { operator, left, right } = expression;
      const sign = operator === "eq" || operator === "ne" ? "" : signOf(left.type);
      return form(`${module.typeName(left.type)}.${operator}${sign}`, print(left), print(right));
    }
    case "convert":
      return printConversion(expression.operand, expression.type, module);
    case "math":
      module.mathImports.add(expression.name);
      return form(`call $Math.${expression.name}`, ...expression.args.map(print));
    case "conditional": {
      const { type, condition, ifTrue, ifFalse } = expression;
      return form(
        `if (result ${module.typeName(type)})`,
        print(condition),
        form("then", print(ifTrue)),
        form("else", print(ifFalse)),
      );
    }
    case "call":
      return form(`call $${symbolOf(expression.routine)}`, ...printArguments(expression, module));
  }
}

function printNumber(value: Constant["value"]): string {
  if (typeof value !== "number") return String(BigInt(value));
  return Object.is(value, -0) ? "-0" : String(value).replace("Infinity", "inf").replace("NaN", "nan");
}

export function accessInstruction(verb: "load" | "store", element: ElementType): string {
  const bits = bitsOf(element);
  if (bits >= 32) return `${element.replace("u", "i")}.${verb}`;
  return `i32.${verb}${bits}${verb === "store" ? "" : isSigned(element) ? "_s" : "_u"}`;
}

/** The constant part of the index is added last, where Binaryen folds it into the instruction's `offset=`. */
export function printAddress(array: ArrayRef, index: Expression | undefined, module: WatModule): string {
  const { base, offset } = index ? splitOffset(index) : { base: undefined, offset: 0 };
  const size = bytesOf(array.element);
  let address =
    array.values || array.isLocal
      ? form("i32.add", "(global.get $tables)", module.offsetOf(array))
      : `(local.get $${array.name})`;
  for (const term of base ? termsOf(base) : []) {
    address = form(
      "i32.add",
      address,
      form("i32.shl", printExpression(term, module), `(i32.const ${Math.log2(size)})`),
    );
  }
  return offset === 0 ? address : form("i32.add", address, `(i32.const ${Math.imul(offset, size)})`);
}

/** The terms of a sum, with those that may change last, so that an engine can add up the others outside a loop. */
function termsOf(sum: Expression): readonly Expression[] {
  if (sum.kind !== "binary" || sum.operator !== "add") return [sum];
  const terms = [...termsOf(sum.left), ...termsOf(sum.right)];
  const isMutable = (term: Expression): boolean => term.kind === "variable" && term.mutable;
  return [...terms.filter((term) => !isMutable(term)), ...terms.filter(isMutable)];
}

/** An `index` moves into its array's address, but for its constant part, so that unrolled accesses share one base. */
function printArguments({ routine, args }: Call, module: WatModule): readonly string[] {
  const indexAt = (position: number): Expression | undefined => {
    const arg = args[position];
    return arg?.kind !== "array" && arg?.type === "i32" && isIndexAt(routine, position) ? arg : undefined;
  };
  return args.map((arg, position) => {
    if (arg.kind !== "array")
      return printExpression(indexAt(position) ? literal(splitOffset(arg).offset) : arg, module);
    const index = indexAt(position + 1);
    return printAddress(arg, index && splitOffset(index).base, module);
  });
}

function printBinary({ operator, type, left, right }: Expression & { kind: "binary" }, module: WatModule): string {
  const name = module.typeName(type);
  const print = (...operands: Expression[]): string[] => operands.map((operand) => printExpression(operand, module));
  if (isFloatType(type)) {
    if (operator !== "rem") return form(`${name}.${operator}`, ...print(left, right));
    const areInts = isWithin(rangeOf(left), INT32) && isWithin(rangeOf(right), INT32);
    return areInts
      ? form("call $lanesmith.remainderOfInts", ...print(left, toInt32(right)))
      : form("call $lanesmith.remainderOfNumbers", ...print(left, right));
  }
  const instruction = `${operator}${["div", "rem", "shr", "min", "max"].includes(operator) ? signOf(type) : ""}`;
  const canTrap = (operator === "div" || operator === "rem") && !(right.kind === "constant" && Number(right.value) > 0);
  const needsFunction = canTrap || operator === "min" || operator === "max";
  return form(
    needsFunction ? `call $lanesmith.${name}_${instruction}` : `${name}.${instruction}`,
    ...print(left, right),
  );
}

function printConversion(operand: Expression, to: Type, module: WatModule): string {
  const text = printExpression(operand, module);
  const [source, result] = [module.typeName(operand.type), module.typeName(to)];
  if (source === result) return text;
  if (isFloatType(to)) {
    if (!isFloatType(operand.type)) return form(`${result}.convert_${source}${signOf(operand.type)}`, text);
    return form(to === "f64" ? "f64.promote_f32" : "f32.demote_f64", text);
  }
  if (source === "i32") return form(`i64.extend_i32${signOf(operand.type)}`, text);
  const isSafe = isWithin(spanOf(operand), SAFE);
  const wide = source === "i64" ? text : form(isSafe ? "i64.trunc_sat_f64_s" : "call $lanesmith.wrapToI64", text);
  return result === "i64" ? wide : form("i32.wrap_i64", wide);
}
