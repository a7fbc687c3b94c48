import type { ts } from "ts-morph";
import { didYouMean } from "../../model/wording.js";
import { type Import, type KernelModule, SIMD_MODULE } from "../modules.js";
import { isConstant, refusal } from "../syntax.js";
import { lowerArgument } from "./expressions.js";
import { GLOBALS } from "./globals.js";
import { type Environment, lowerFunction } from "./lowering.js";
import { SIMD_EXPORTS } from "./namespaces.js";
import { type Binding, NOT_YET, Scope } from "./scope.js";
import { isExpression, type Value } from "./values.js";
import { bind } from "./variables.js";

/** The scope of a module's own names, each of which is evaluated when it is first used. */
export function moduleScope(module: KernelModule, environment: Environment): Scope {
  const evaluating = new Set<string>();
  const scope: Scope = Scope.root(module, (name, use): Binding | undefined => {
    if (evaluating.has(name)) return NOT_YET;
    evaluating.add(name);
    try {
      return evaluate(name, use);
    } finally {
      evaluating.delete(name);
    }
  });
  const evaluate = (name: string, use: ts.Node): Binding | undefined => {
    const declaration = module.values.get(name);
    if (!declaration) return GLOBALS.get(name) ?? (module.isLibrary ? SIMD_EXPORTS.get(name) : undefined);
    if (declaration.kind === "function") return { kind: "closure", node: declaration.node, scope };
    if (declaration.kind === "import") return importedValue(declaration, module, environment);
    if (!isConstant(declaration.node)) {
      const message = `\`${name}\` is a mutable variable outside the kernel. Make it \`const\`, or pass it as a parameter.`;
      throw refusal(use, "captured-mutable", message);
    }
    return evaluateConstant(name, declaration.node, scope, environment);
  };
  return scope;
}

/** The scope of a body in YAML whose family has no helpers. */
export const LIBRARY_SCOPE = Scope.root(undefined, (name) => GLOBALS.get(name) ?? SIMD_EXPORTS.get(name));

function evaluateConstant(
  name: string,
  node: ts.VariableDeclaration,
  outer: Scope,
  environment: Environment,
): Binding | undefined {
  const { initializer } = node;
  if (!initializer) throw refusal(node, "not-constant", `\`${name}\` has no value here. Give it one.`);
  const { value: binding, statements } = lowerFunction(environment, name, (lowering) => {
    const scope = outer.forBlock();
    const activation = { callee: node, site: node, isLibrary: outer.module?.isLibrary ?? true };
    lowering.inside(activation, () => bind(node, lowerArgument(initializer, scope, lowering), scope, lowering));
    return scope.own(name);
  });
  if (!binding || binding.kind === "cell" || binding.kind === "not yet" || statements.length > 0 || !isKnown(binding)) {
    const message = `\`${name}\` must be known at compile time: a number, a tuple or table of numbers, or a function. Compute it inside the kernel, or pass it in.`;
    throw refusal(initializer, "not-constant", message);
  }
  outer.define(name, binding);
  return binding;
}

function isKnown(value: Value): boolean {
  if (isExpression(value)) return value.kind === "constant";
  return value.kind !== "tuple" || value.items.every(isKnown);
}

function importedValue({ specifier, name, node }: Import, module: KernelModule, environment: Environment): Binding {
  const origin = module.resolve(specifier);
  const exported = (exportName: string, use: ts.Node): Value => {
    const local = origin === SIMD_MODULE ? undefined : origin.exports.get(exportName)?.local;
    const binding =
      origin === SIMD_MODULE ? SIMD_EXPORTS.get(exportName) : local && environment.scopeOf(origin).lookUp(local, use);
    if (binding && binding.kind !== "cell" && binding.kind !== "not yet") return binding;
    const hint = didYouMean(exportName, origin === SIMD_MODULE ? SIMD_EXPORTS.keys() : origin.exports.keys());
    throw refusal(use, "import", `\`${specifier.text}\` has no \`${exportName}\` that a kernel can use.${hint}`);
  };
  return name === undefined ? { kind: "builtin", name: specifier.text, member: exported } : exported(name, node);
}
