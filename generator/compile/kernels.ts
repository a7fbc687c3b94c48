import { ts } from "ts-morph";
import { attempt, type Diagnostic, type Location, type Staged } from "../model/diagnostic.js";
import { ARRAY_CONSTRUCTORS, ELEMENT_TYPES, type ElementType } from "../model/element-types.js";
import { convert } from "./ir/build.js";
import type { ArrayRef, KernelFunction, Variable } from "./ir/nodes.js";
import type { ScalarType } from "./ir/types.js";
import { arrayRef } from "./lower/arrays.js";
import { inlineClosure } from "./lower/calls.js";
import { type Environment, lowerFunction } from "./lower/lowering.js";
import { describeValue, expectScalar, type FunctionNode } from "./lower/values.js";
import { type KernelModule, SIMD_MODULE, typeNameOf } from "./modules.js";
import { docCommentOf, locate, refusal, unwrap } from "./syntax.js";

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

/** An exported function of a kernel file. */
export interface Kernel {
  readonly name: string;
  readonly params: readonly KernelParameter[];
  readonly docComment: string;
  readonly location: Location;
  readonly node: FunctionNode;
  readonly module: KernelModule;
}

export function isScalarName(name: string | undefined): name is ScalarName {
  return name !== undefined && Object.hasOwn(SCALAR_TYPES, name);
}

export function kernelsOf(module: KernelModule): Staged<readonly Kernel[]> {
  const diagnostics: Diagnostic[] = [];
  const kernels = Array.from(module.exports).flatMap(
    ([name, { node }]) => attempt(diagnostics, () => exportedKernel(name, name, node, module)) ?? [],
  );
  return { value: kernels, diagnostics };
}

function exportedKernel(
  name: string,
  exportName: string,
  site: ts.Node,
  module: KernelModule,
  depth = 0,
): Kernel | undefined {
  const local = module.exports.get(exportName)?.local ?? "";
  const declaration = module.values.get(local);
  if (!declaration) return undefined;
  if (declaration.kind === "import") {
    const origin = module.resolve(declaration.specifier);
    if (origin !== SIMD_MODULE && declaration.name && depth < 32)
      return exportedKernel(name, declaration.name, site, origin, depth + 1);
  }
  const initializer =
    declaration.kind === "variable" && declaration.node.initializer && unwrap(declaration.node.initializer);
  const node = declaration.kind === "function" ? declaration.node : initializer;
  if (!node || !(ts.isFunctionDeclaration(node) || ts.isArrowFunction(node) || ts.isFunctionExpression(node))) {
    throw refusal(site, "export", `A kernel file exports functions. Move \`${name}\` to a file that this one imports.`);
  }
  if (node.typeParameters) {
    const message = `\`${name}\` is generic, so it has no one signature. Export a function for each type that calls it.`;
    throw refusal(site, "signature", message);
  }
  const result = typeNameOf(node.type, module);
  if (node.type && result !== "void" && result !== "Promise" && !isScalarName(result?.replace(`${SIMD_MODULE}.`, ""))) {
    throw refusal(
      node.type,
      "signature",
      `${boundaryAdvice(result)} A kernel returns a number, a bigint, a boolean or nothing.`,
    );
  }
  const params = node.parameters.map((parameter) => readParameter(parameter, module));
  return { name, params, docComment: docCommentOf(node), location: locate(site), node, module };
}

function readParameter(parameter: ts.ParameterDeclaration, module: KernelModule): KernelParameter {
  if (
    !ts.isIdentifier(parameter.name) ||
    parameter.dotDotDotToken ||
    parameter.questionToken ||
    parameter.initializer
  ) {
    throw refusal(
      parameter,
      "signature",
      "A parameter of an exported kernel is a plain name with a type, and is required.",
    );
  }
  const name = parameter.name.text;
  const typeName = typeNameOf(parameter.type, module);
  const scalar = typeName?.replace(`${SIMD_MODULE}.`, "");
  const type = isScalarName(scalar)
    ? scalar
    : ELEMENT_TYPES.find((element) => ARRAY_CONSTRUCTORS[element].name === typeName);
  if (type) return { name, type };
  const message = `${boundaryAdvice(typeName)} Declare \`${name}\` as a typed array, \`number\`, \`int\`, \`bigint\` or \`boolean\`.`;
  throw refusal(parameter.type ?? parameter, "signature", message);
}

function boundaryAdvice(typeName: string | undefined): string {
  return /^simd\.(Vec|Mask|IMask)$/.test(typeName ?? "")
    ? "A vector cannot cross between JavaScript and a compiled kernel: load it from an array, or store it to one."
    : "An exported kernel cannot have this type.";
}

/** Lowers a kernel for the environment's target, with every call inlined. */
export function lowerKernel(kernel: Kernel, environment: Environment): KernelFunction {
  const { name, node, module } = kernel;
  const { value, statements, warnings } = lowerFunction(environment, name, (lowering) => {
    const { builder } = lowering;
    const params = kernel.params.map(({ name: hint, type }): Variable | ArrayRef =>
      isScalarName(type)
        ? builder.variable(hint, SCALAR_TYPES[type], false)
        : arrayRef(builder.uniqueName(hint), type, hint),
    );
    for (const param of params) if (param.kind === "variable") lowering.parameters.add(param);
    const args = params.map((param) => ({ value: param, node }));
    const returned = inlineClosure(
      { kind: "closure", node, scope: environment.scopeOf(module) },
      { node, args, lowering },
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
  return { name, ...value, statements, warnings };
}
