import { ts } from "ts-morph";
import { attempt, type Diagnostic, type Location, type Staged } from "../model/diagnostic.js";
import { ARRAY_CONSTRUCTORS, ELEMENT_TYPES, type ElementType, holdsBigInt } from "../model/element-types.js";
import { exportsOf } from "./exports.js";
import { convert } from "./ir/build.js";
import type { ArrayRef, Expression, KernelFunction, Statement, Variable } from "./ir/nodes.js";
import type { ScalarType } from "./ir/types.js";
import { type Environment, lowerFunction, settleFunction } from "./lower/core/lowering.js";
import { withinStack } from "./lower/core/refusals.js";
import {
  describeValue,
  expectScalar,
  type FunctionNode,
  isExpression,
  kindOfValue,
  type Value,
} from "./lower/core/values.js";
import { arrayRef } from "./lower/data/arrays.js";
import { inlineClosure } from "./lower/syntax/calls.js";
import { lowerExpression } from "./lower/syntax/expressions.js";
import { type KernelModule, SIMD_MODULE, typeNameOf } from "./source/modules.js";
import { docCommentOf, locate, refusal } from "./source/syntax.js";

const SCALAR_TYPES = { number: "f64", int: "i32", bigint: "i64", boolean: "bool" } as const satisfies Record<
  string,
  ScalarType
>;

export type ScalarName = keyof typeof SCALAR_TYPES;

export interface KernelParameter {
  readonly name: string;
  /** An element type stands for a typed array of it. */
  readonly type: ScalarName | ElementType;
}

/** An exported function of a kernel file, or a generic one of the library at one element type. */
export interface Kernel {
  readonly name: string;
  readonly params: readonly KernelParameter[];
  readonly docComment: string;
  readonly location: Location;
  readonly node: FunctionNode;
  readonly module: KernelModule;
  /** Of a generic function: all of its arguments, made from the kernel's parameters. */
  readonly specialize?: (params: readonly Value[], environment: Environment) => readonly Value[];
  /** The user's code that it was made for, which faults and run-time errors name. */
  readonly origin?: { readonly name: string; readonly node: ts.Node } | undefined;
}

export function isScalarName(name: string | undefined): name is ScalarName {
  return name !== undefined && Object.hasOwn(SCALAR_TYPES, name);
}

export function kernelsOf(module: KernelModule): Staged<readonly Kernel[]> {
  const diagnostics: Diagnostic[] = [];
  const kernels = exportsOf(module).flatMap(
    ({ name, site, function: declared }) =>
      (declared && attempt(diagnostics, () => readKernel(name, site, declared.node, declared.module))) ?? [],
  );
  return { value: kernels, diagnostics };
}

function readKernel(name: string, site: ts.Node, node: FunctionNode, module: KernelModule): Kernel {
  if (node.typeParameters) {
    const message = `\`${name}\` is generic, so it has no one signature. Export a function for each type that calls it.`;
    throw refusal(site, "signature", message);
  }
  const result = typeNameOf(node.type, module);
  if (node.type && result !== "void" && result !== "Promise" && !isScalarName(result?.replace(`${SIMD_MODULE}.`, ""))) {
    throw refusal(
      node.type,
      "signature",
      `${boundaryAdvice(result)} A kernel returns a number, a bigint, a boolean or nothing. Write other results to an array parameter.`,
    );
  }
  const params = node.parameters.map((parameter) => readParameter(parameter, module));
  return { name, params, docComment: docCommentOf(node), location: locate(site), node, module };
}

/** `T` is the element type that a generic function is compiled for. */
export function readParameter(
  parameter: ts.ParameterDeclaration,
  module: KernelModule,
  T?: ElementType,
): KernelParameter {
  if (!ts.isIdentifier(parameter.name) || parameter.dotDotDotToken || parameter.questionToken) {
    const message =
      "A parameter of an exported kernel is a plain name with a type. To make it optional, give it a default.";
    throw refusal(parameter, "signature", message);
  }
  const name = parameter.name.text;
  const { type: annotation, initializer } = parameter;
  const typeName = annotation ? typeNameOf(annotation, module) : initializer && typeNameOfDefault(initializer);
  const scalar = typeName?.replace(`${SIMD_MODULE}.`, "");
  if (T && scalar === "ArrayOf") return { name, type: T };
  if (T && scalar === "ElementOf") return { name, type: holdsBigInt(T) ? "bigint" : "number" };
  const type = isScalarName(scalar)
    ? scalar
    : ELEMENT_TYPES.find((element) => ARRAY_CONSTRUCTORS[element].name === typeName);
  if (type) return { name, type };
  const message = `${boundaryAdvice(typeName)} Declare \`${name}\` as a typed array, \`number\`, \`int\`, \`bigint\` or \`boolean\`.`;
  throw refusal(parameter.type ?? parameter, "signature", message);
}

function typeNameOfDefault(node: ts.Expression): ScalarName {
  if (ts.isPrefixUnaryExpression(node) && ts.isBigIntLiteral(node.operand)) return "bigint";
  if (node.kind === ts.SyntaxKind.TrueKeyword || node.kind === ts.SyntaxKind.FalseKeyword) return "boolean";
  return ts.isBigIntLiteral(node) ? "bigint" : "number";
}

function boundaryAdvice(typeName: string | undefined): string {
  if (typeName === "Uint8ClampedArray")
    return "A kernel's elements wrap, and these clamp. Pass a view of its bytes: `new Uint8Array(pixels.buffer)`.";
  return /^simd\.(Vec|Mask|IMask)$/.test(typeName ?? "")
    ? "A vector cannot cross between JavaScript and a compiled kernel: load it from an array, or store it to one."
    : "An exported kernel cannot have this type.";
}

function declareParameter({ name: sourceName, type }: KernelParameter, name: string): Variable | ArrayRef {
  return isScalarName(type)
    ? { kind: "variable", name, type: SCALAR_TYPES[type], mutable: false }
    : arrayRef(name, type, sourceName);
}

/** Each parameter's default, if it has one, as an expression over the earlier parameters with `$` after their names. */
export function defaultsOf(kernel: Kernel, environment: Environment): readonly (Expression | undefined)[] {
  const scope = environment.scopeOf(kernel.module).forBlock();
  const lowerDefault = (initializer: ts.Expression, param: Variable | ArrayRef): Expression => {
    const { value, statements } = settleFunction(environment, kernel.name, (lowering) =>
      lowerExpression(initializer, scope, lowering),
    );
    if (statements.length === 0 && isExpression(value)) {
      if (kindOfValue(value) === kindOfValue(param)) return value;
      const mismatch = `This default is a ${describeValue(value)}, and its parameter a ${describeValue(param)}. Declare the parameter's type to match.`;
      throw refusal(initializer, "signature", mismatch);
    }
    const message = `The default of a kernel's parameter is a ${describeValue(param)} made of constants, earlier parameters and operators. Compute anything else inside the kernel.`;
    throw refusal(
      initializer,
      "signature",
      param.kind === "array" ? "An array parameter cannot have a default. Pass one in." : message,
    );
  };
  return kernel.params.map((declared, position) => {
    const param = declareParameter(declared, `${declared.name}$`);
    const initializer = kernel.node.parameters[position]?.initializer;
    const value = initializer && lowerDefault(initializer, param);
    scope.define(declared.name, param);
    return value;
  });
}

/** Lowers a kernel for the environment's target, with every call inlined. */
export function lowerKernel(kernel: Kernel, environment: Environment): KernelFunction {
  const { name, node, module } = kernel;
  const origin = kernel.origin ?? kernel;
  const { value, statements, warnings } = lowerFunction(environment, origin.name, (lowering) => {
    const { builder } = lowering;
    const params = kernel.params.map((param) => declareParameter(param, builder.uniqueName(param.name)));
    for (const param of params) if (param.kind === "variable") lowering.parameters.add(param);
    const args = (kernel.specialize?.(params, environment) ?? params).map((value) => ({ value, node: origin.node }));
    const returned = withinStack(node, () =>
      inlineClosure(
        { kind: "closure", node, scope: environment.scopeOf(module) },
        { node: origin.node, args, lowering },
      ),
    );
    if (returned.kind === "void") return { params, result: undefined };
    const result = expectScalar({ value: returned, node: node.type ?? node }, "The result of an exported kernel");
    if (node.type && typeNameOf(node.type, module) === "void") {
      throw refusal(
        node.type,
        "signature",
        `\`${name}\` returns a ${describeValue(result)}. Declare that, or return nothing.`,
      );
    }
    // JavaScript receives an `i32` or an `f64` as the number that it is.
    const value = result.type === "u32" || result.type === "f32" ? convert(result, "f64") : result;
    builder.emit({ kind: "return", value });
    return { params, result: value.type };
  });
  if (depthOf(statements) > DEEPEST_NESTING) {
    const message = `\`${name}\` nests more than ${DEEPEST_NESTING} levels deep once its calls are inlined. Use early returns, or a constant table.`;
    throw refusal(node, "too-large", message);
  }
  return { name, ...value, statements, warnings };
}

/** The tools that read the printed code recurse over it. */
const DEEPEST_NESTING = 300;

function depthOf(statements: readonly Statement[]): number {
  const depthInside = (statement: Statement): number => {
    if (statement.kind === "if") return Math.max(depthOf(statement.ifTrue), depthOf(statement.ifFalse));
    return "body" in statement ? depthOf(statement.body) : 0;
  };
  return statements.reduce((deepest, statement) => Math.max(deepest, 1 + depthInside(statement)), 0);
}
