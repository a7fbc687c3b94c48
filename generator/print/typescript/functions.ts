import { arraysDeclaredIn, classNameOf } from "../../compile/ir/arrays.js";
import { binary, unary } from "../../compile/ir/build.js";
import { failureCondition } from "../../compile/ir/checks.js";
import type {
  ArrayRef,
  Expression,
  Failure,
  FunctionShape,
  Routine,
  Statement,
  Variable,
} from "../../compile/ir/nodes.js";
import { bytesOf, isBigIntType, isVectorType, type Type } from "../../compile/ir/types.js";
import { splitExitTest } from "../../compile/ir/walk.js";
import type { Target } from "../../model/definitions.js";
import { ARRAY_CONSTRUCTORS } from "../../model/element-types.js";
import { vectorTypeName } from "../symbols.js";
import { asStatements, indent } from "../text.js";
import { type CallPrinter, printConstant, printExpression, publicArguments } from "./expressions.js";

export interface TypeScriptContext {
  readonly target: Target;
  readonly printCall: CallPrinter;
}

export function scalarTypeName(type: Type | undefined): string {
  if (type === undefined) return "void";
  return type === "bool" ? "boolean" : isBigIntType(type) ? "bigint" : "number";
}

export function typeName(type: Type | undefined, target: Target): string {
  return type !== undefined && isVectorType(type) ? vectorTypeName(type, target) : scalarTypeName(type);
}

export function printParameter(param: Variable | ArrayRef, target: Target): string {
  if (param.kind === "variable") return `${param.name}: ${typeName(param.type, target)}`;
  return param.isRest ? `...${param.name}: ${typeName(param.item, target)}[]` : `${param.name}: ${classNameOf(param)}`;
}

/** In a library, functions call each other through their type's module, which no parameter or local can hide. */
export const printLibraryCall: CallPrinter = (call, args) => {
  const { type, primitive } = call.routine.instance;
  return `${type}.${primitive.functor}(${publicArguments(call, args, (other) => other)})`;
};

export function printLibraryBody(routine: Routine, target: Target): string {
  return printBody(routine, { target, printCall: printLibraryCall });
}

export function printTable({ name, element, values = [] }: ArrayRef): string {
  return `const ${name} = /* @__PURE__ */ ${ARRAY_CONSTRUCTORS[element].name}.of(${values.map(printConstant).join(", ")});`;
}

export function printFunction(name: string, shape: FunctionShape | Routine, context: TypeScriptContext): string {
  const params = shape.params.map((param) => printParameter(param, context.target));
  const head = `function ${name}(${params.join(", ")}): ${typeName(shape.result, context.target)}`;
  return `${head} ${braced(printBody(shape, context))}`;
}

export function printBody(shape: FunctionShape | Routine, context: TypeScriptContext): string {
  const native = "native" in shape && shape.native ? [asStatements(shape.native.text, shape.result !== undefined)] : [];
  // A helper can return an array from inside a block.
  const arrays = Array.from(arraysDeclaredIn(shape.statements), (one) => `let ${printParameter(one, context.target)};`);
  return [...arrays, ...shape.statements.map((statement) => printStatement(statement, context)), ...native].join("\n");
}

export function braced(body: string): string {
  return body === "" ? "{}" : `{\n${indent(body)}\n}`;
}

export function printMessage({ message, shown = [] }: Failure, values: readonly string[] = []): string {
  const rest = shown.map(({ text }, position) => ` + (${values[position]})${text && ` + ${JSON.stringify(text)}`}`);
  return JSON.stringify(message) + rest.join("");
}

function printThrow(failure: Failure, values?: readonly string[]): string {
  return `throw new ${failure.error}(${printMessage(failure, values)});`;
}

function printStatement(statement: Statement, context: TypeScriptContext): string {
  const print = (expression: Expression): string => printExpression(expression, context.printCall);
  const block = (body: readonly Statement[]): string =>
    braced(body.map((inner) => printStatement(inner, context)).join("\n"));
  switch (statement.kind) {
    case "declare": {
      const { variable, value } = statement;
      if (value && !variable.mutable) return `const ${variable.name} = ${print(value)};`;
      return `let ${printParameter(variable, context.target)}${value ? ` = ${print(value)}` : ""};`;
    }
    case "assign":
      return `${statement.variable.name} = ${print(statement.value)};`;
    case "write":
      return `${statement.array.name}[${print(statement.index)}] = ${print(statement.value)};`;
    case "perform":
      return `${printExpression(statement.call, context.printCall)};`;
    case "check":
      return `if (${print(failureCondition(statement))}) ${braced(printThrow(statement.failure))}`;
    case "view": {
      const { array, start, length } = statement;
      const { name, element } = array.base;
      if (classNameOf(array) === classNameOf(array.base))
        return `${array.name} = ${name}.subarray(${print(start)}, ${print(binary("add", start, length))});`;
      const offset = `${name}.byteOffset + ${bytesOf(element)} * (${print(start)})`;
      return `${array.name} = new ${classNameOf(array)}(${name}.buffer, ${offset}, ${print(length)});`;
    }
    case "if": {
      const { condition, ifTrue, ifFalse } = statement;
      const [first, second] = ifFalse;
      const otherwise = first?.kind === "if" && !second ? printStatement(first, context) : block(ifFalse);
      return `if (${print(condition)}) ${block(ifTrue)}${first ? ` else ${otherwise}` : ""}`;
    }
    case "block":
      return `${statement.label.name}: ${block(statement.body)}`;
    case "loop": {
      const { exitWhen, body } = splitExitTest(statement);
      return `${statement.label.name}: while (${exitWhen ? print(unary("not", exitWhen)) : "true"}) ${block(body)}`;
    }
    case "break":
      return `break ${statement.label.name};`;
    case "return":
      return statement.value ? `return ${print(statement.value)};` : "return;";
    case "fail":
      return printThrow(statement.failure, statement.values?.map(print));
    case "allocate":
      return `${statement.array.name} = new ${classNameOf(statement.array)}(${statement.array.size});`;
  }
}
