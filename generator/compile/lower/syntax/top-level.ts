import type { ts } from "ts-morph";
import { didYouMean } from "../../../model/wording.js";
import { Machine, NotKnown } from "../../ir/run.js";
import { type Import, type KernelModule, namesBoundBy, SIMD_MODULE } from "../../source/modules.js";
import { isConstant, refusal } from "../../source/syntax.js";
import { type Environment, settleFunction } from "../core/lowering.js";
import { withinStack } from "../core/refusals.js";
import { type Binding, isFixed, NOT_YET, Scope } from "../core/scope.js";
import { isExpression, type Value } from "../core/values.js";
import { objectOf } from "../data/objects.js";
import { GLOBALS } from "../library/globals.js";
import { SIMD_EXPORTS } from "../library/namespaces.js";
import { evaluateEnum } from "./enums.js";
import { lowerArgument } from "./expressions.js";
import { bind } from "./patterns.js";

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
    if (declaration.kind === "enum") return evaluateEnum(declaration.node, scope, environment);
    if (!isConstant(declaration.node)) {
      const message = `\`${name}\` is a mutable variable outside the kernel. Make it \`const\`, or pass it as a parameter.`;
      throw refusal(use, "captured-mutable", message);
    }
    return withinStack(declaration.node, () => evaluateConstant(name, declaration.node, scope, environment));
  };
  return scope;
}

/** The scope of a body in YAML whose family has no helpers. */
export const LIBRARY_SCOPE = Scope.root(undefined, (name) => GLOBALS.get(name) ?? SIMD_EXPORTS.get(name));

/** Runs a module constant's initializer, and defines the names that it declares. */
function evaluateConstant(
  name: string,
  node: ts.VariableDeclaration,
  outer: Scope,
  environment: Environment,
): Binding | undefined {
  const { initializer } = node;
  if (!initializer) throw refusal(node, "not-constant", `\`${name}\` has no value here. Give it one.`);
  const { value: scope, statements } = settleFunction(environment, name, (lowering) => {
    const scope = outer.forBlock();
    const activation = { callee: node, site: node, isLibrary: outer.module?.isLibrary ?? true };
    lowering.inside(activation, () => bind(node, lowerArgument(initializer, scope, lowering), scope, lowering));
    return scope;
  });
  const machine = new Machine();
  const settled = (value: Binding | undefined): Value => {
    // A function that was made on the way may have captured a variable, which no kernel could reach.
    if (!isFixed(value) || (value.kind === "closure" && value.scope.frame && statements.length > 0))
      throw new NotKnown();
    if (value.kind === "tuple") return { kind: "tuple", items: value.items.map(settled) };
    if (value.kind === "object") {
      const fields = Array.from(value.fields, ([key, { binding }]) => {
        return [key, settled(binding.kind === "cell" ? binding.variable : binding)] as const;
      });
      return objectOf(fields, "constant");
    }
    if (value.kind === "array" && value.base) throw new NotKnown();
    if (value.kind === "builtin" && value.formula) {
      const args = value.formula.args.map((arg) => ({ ...arg, value: settled(arg.value) }));
      return { ...value, formula: { ...value.formula, args } };
    }
    return isExpression(value) ? machine.evaluate(value) : value;
  };
  try {
    machine.run(statements);
    for (const { text } of namesBoundBy(node.name)) outer.define(text, settled(scope.own(text)));
  } catch (thrown) {
    if (!(thrown instanceof NotKnown)) throw thrown;
    const message = `\`${name}\` must be known at compile time: a number, a vector, a tuple or table of them, or a function. Compute it inside the kernel, or pass it in.`;
    throw refusal(initializer, "not-constant", message);
  }
  return outer.own(name);
}

function importedValue({ specifier, name, node }: Import, module: KernelModule, environment: Environment): Binding {
  const origin = module.resolve(specifier);
  const exported = (exportName: string, use: ts.Node): Value => {
    const local = origin === SIMD_MODULE ? undefined : origin.exports.get(exportName)?.local;
    const binding =
      origin === SIMD_MODULE
        ? SIMD_EXPORTS.get(exportName)
        : local === undefined
          ? undefined
          : environment.scopeOf(origin).lookUp(local, use);
    if (isFixed(binding)) return binding;
    const hint = didYouMean(exportName, origin === SIMD_MODULE ? SIMD_EXPORTS.keys() : origin.exports.keys());
    throw refusal(use, "import", `\`${specifier.text}\` has no \`${exportName}\` that a kernel can use.${hint}`);
  };
  return name === undefined ? { kind: "builtin", name: specifier.text, member: exported } : exported(name, node);
}
