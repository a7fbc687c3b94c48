import type { ts } from "ts-morph";
import type { Target } from "../model/definitions.js";
import { attempt, type Diagnostic, type Location, type Staged } from "../model/diagnostic.js";
import { OUTBOX, parameterField } from "./assigned-fields.js";
import { exportsOf } from "./exports.js";
import { arraysDeclaredIn } from "./ir/arrays.js";
import { convert } from "./ir/build.js";
import type { ArrayRef, Expression, KernelFunction, LoopOutcome, Statement, Variable } from "./ir/nodes.js";
import { bytesOf } from "./ir/types.js";
import { optimizeLoops } from "./loops/optimize.js";
import { type Environment, type Lowering, lowerFunction, settleFunction } from "./lower/core/lowering.js";
import { withinStack } from "./lower/core/refusals.js";
import {
  describeValue,
  expectScalar,
  type Field,
  type FunctionNode,
  isExpression,
  kindOfValue,
  type Value,
} from "./lower/core/values.js";
import { arrayRef } from "./lower/data/arrays.js";
import { halfArray } from "./lower/library/half-arrays.js";
import { inlineClosure } from "./lower/syntax/calls.js";
import { lowerExpression } from "./lower/syntax/expressions.js";
import {
  boundaryAdvice,
  flatten,
  isScalarName,
  type KernelParameter,
  localOf,
  type Parameter,
  readSignature,
  SCALAR_TYPES,
} from "./parameters.js";
import { type KernelModule, SIMD_MODULE, typeNameOf } from "./source/modules.js";
import { docCommentOf, locate, refusal } from "./source/syntax.js";

export { isScalarName, type KernelParameter, readParameter } from "./parameters.js";

/** An exported function of a kernel file, or a generic one of the library at one element type. */
export interface Kernel {
  readonly name: string;
  /** With each object as its fields. */
  readonly params: readonly KernelParameter[];
  /** The parameters as the source has them, if they may differ from `params`. */
  readonly signature?: readonly Parameter[];
  /** The fields of its objects that it assigns to. With any, `params` ends with the array that reports them. */
  readonly assignedFields?: readonly KernelParameter[];
  readonly docComment: string;
  readonly location: Location;
  readonly node: FunctionNode;
  readonly module: KernelModule;
  /** Of a generic function: all of its arguments, made from the kernel's parameters. */
  readonly specialize?: (params: readonly Value[], environment: Environment) => readonly Value[];
  /** The user's code that it was made for, which faults and run-time errors name. */
  readonly origin?: { readonly name: string; readonly node: ts.Node } | undefined;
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
  const signature = readSignature(node.parameters, module);
  return {
    name,
    params: signature.flatMap(flatten),
    signature,
    docComment: docCommentOf(node),
    location: locate(site),
    node,
    module,
  };
}

function declareParameter({ name: sourceName, type, isClamped }: KernelParameter, name: string): Variable | ArrayRef {
  return isScalarName(type)
    ? { kind: "variable", name, type: SCALAR_TYPES[type], mutable: false }
    : { ...arrayRef(name, type, sourceName), isClamped };
}

/** What the source sees for a parameter. `hold` makes each field of an object. */
function assemble(
  parameter: Parameter,
  declare: (param: KernelParameter) => Value,
  hold: (parameter: Parameter, value: Value) => Field,
): Value {
  if (!("fields" in parameter)) return declare(parameter);
  const fields = Array.from(parameter.fields, ([key, one]) => [key, hold(one, assemble(one, declare, hold))] as const);
  return { kind: "object", fields: new Map(fields), omitted: parameter.omitted };
}

/** Each parameter's default, if it has one, as an expression over the earlier parameters as the wrapper names them. */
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
  const defaults: (Expression | undefined)[] = [];
  const declare = (declared: KernelParameter): Value => {
    const param = declareParameter(declared, localOf(declared));
    defaults.push(declared.initializer && lowerDefault(declared.initializer, param));
    return param;
  };
  const hold = ({ variable }: Parameter, binding: Value): Field => {
    if (variable) scope.define(variable, binding);
    return { binding, origin: "parameter" };
  };
  for (const parameter of signatureOf(kernel)) hold(parameter, assemble(parameter, declare, hold));
  return defaults;
}

export function signatureOf({ signature, params }: Kernel): readonly Parameter[] {
  return signature ?? params;
}

/** Lowers a kernel for the environment's target, with every call inlined. */
export function lowerKernel(kernel: Kernel, environment: Environment): KernelFunction {
  const { name, node, module } = kernel;
  const origin = kernel.origin ?? kernel;
  const lower = (lowering: Lowering): Pick<KernelFunction, "params" | "result"> => {
    const { builder } = lowering;
    const params: (Variable | ArrayRef)[] = [];
    const declare = (declared: KernelParameter): Value => {
      const param = declareParameter(declared, builder.uniqueName(declared.name));
      if (param.kind === "variable") lowering.parameters.add(param);
      params.push(param);
      return declared.isHalves && param.kind === "array" ? halfArray(param) : param;
    };
    const outbox = kernel.assignedFields && arrayRef(builder.uniqueName("outbox"), "f64", OUTBOX.name);
    const hold = (field: Parameter, value: Value): Field => parameterField(field, value, kernel, outbox, lowering);
    const given = signatureOf(kernel).map((parameter) => assemble(parameter, declare, hold));
    if (outbox) params.push(outbox);
    const args = (kernel.specialize?.(given, environment) ?? given).map((value) => ({ value, node: origin.node }));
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
  };
  const loops: LoopOutcome[] = [];
  const { value, statements, warnings } = lowerFunction(environment, origin.name, lower, (plain, builder) => {
    // The library's own kernels are already written with vectors, and a JavaScript engine has none.
    if ((module.isLibrary && !kernel.origin) || environment.target.language === "typescript") return plain;
    const optimized = optimizeLoops(plain, builder, environment);
    loops.push(...optimized.loops);
    return optimized.statements;
  });
  expectLanes(loops, environment.target);
  if (depthOf(statements) > DEEPEST_NESTING) {
    const message = `\`${name}\` nests more than ${DEEPEST_NESTING} levels deep once its calls are inlined. Use early returns, or a constant table.`;
    throw refusal(node, "too-large", message);
  }
  if (localBytesOf(statements) > MOST_LOCAL_BYTES) {
    const message = `The arrays that \`${name}\` makes take more than ${MOST_LOCAL_BYTES} bytes once its calls are inlined. Pass some in as parameters.`;
    throw refusal(node, "too-large", message);
  }
  return { name, ...value, statements, warnings, loops };
}

function expectLanes(loops: readonly LoopOutcome[], target: Target): void {
  for (const loop of loops) {
    if (loop.source.isRequired && "reason" in loop)
      throw refusal(
        loop.source.node,
        "not-vectorized",
        `This loop is marked \`@simd\`, but cannot run in lanes on ${target.name}: it ${loop.reason}.`,
      );
  }
}

/** On the C targets they are on the stack. */
const MOST_LOCAL_BYTES = 2 ** 20;

function localBytesOf(statements: readonly Statement[]): number {
  const locals = [...arraysDeclaredIn(statements)].filter(({ isLocal }) => isLocal);
  return locals.reduce((total, { size = 0, element }) => total + size * bytesOf(element), 0);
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
