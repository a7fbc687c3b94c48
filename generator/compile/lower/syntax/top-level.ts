import type { ts } from "ts-morph";
import { Fault } from "../../../model/diagnostic.js";
import { didYouMean } from "../../../model/wording.js";
import { type Import, type KernelModule, SIMD_MODULE } from "../../source/modules.js";
import { isConstant, refusal } from "../../source/syntax.js";
import type { Environment } from "../core/lowering.js";
import { withinStack } from "../core/refusals.js";
import { type Binding, isFixed, NOT_YET, Scope } from "../core/scope.js";
import type { Value } from "../core/values.js";
import { GLOBALS } from "../library/globals.js";
import { SIMD_EXPORTS } from "../library/namespaces.js";
import { evaluateConstant, runSetup } from "./constants.js";
import { evaluateEnum } from "./enums.js";

/** The scope of a module's own names, each of which is evaluated when it is first used. */
export function moduleScope(module: KernelModule, environment: Environment): Scope {
  const evaluating = new Set<string>();
  let setup: "due" | "begun" | Fault = module.setup.length > 0 ? "due" : "begun";
  const setUp = (): void => {
    try {
      setup = "begun";
      withinStack(module.file, () => runSetup(module, scope, environment));
    } catch (thrown) {
      if (!(thrown instanceof Fault)) throw thrown;
      setup = thrown;
    }
  };
  const scope: Scope = Scope.root(module, (name, use): Binding | undefined => {
    if (setup === "due") setUp();
    if (setup instanceof Fault) throw setup;
    const settled = scope.own(name);
    if (settled) return settled;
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
      const message = `\`${name}\` is a mutable variable outside the kernel. Declare it inside the kernel, pass it as a parameter, or make it \`const\` if it never changes.`;
      throw refusal(use, "captured-mutable", message);
    }
    return withinStack(declaration.node, () => evaluateConstant(name, declaration.node, scope, environment));
  };
  return scope;
}

/** The scope of a body in YAML whose family has no helpers. */
export const LIBRARY_SCOPE = Scope.root(undefined, (name) => GLOBALS.get(name) ?? SIMD_EXPORTS.get(name));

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
