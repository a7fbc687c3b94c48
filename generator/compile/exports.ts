import { ts } from "ts-morph";
import type { FunctionNode } from "./lower/core/values.js";
import { type KernelModule, SIMD_MODULE } from "./source/modules.js";
import { unwrap } from "./source/syntax.js";

/** A value that a kernel file exports. It is a kernel if it is declared as a function, and else a constant. */
export interface Export {
  readonly name: string;
  /** The name in the exporting file. */
  readonly local: string;
  readonly site: ts.Node;
  readonly function?: LocatedFunction;
}

export interface LocatedFunction {
  readonly node: FunctionNode;
  readonly module: KernelModule;
}

/** The function that a top-level name stands for, if it is one. */
export function functionNamed(local: string, module: KernelModule): LocatedFunction | undefined {
  const target = follow(local, module, new Set());
  return target === "constant" ? undefined : target;
}

export function exportsOf(module: KernelModule): readonly Export[] {
  return Array.from(module.exports).flatMap(([name, { local, node: site }]) => {
    const target = ts.isTypeOnlyExportDeclaration(site) ? undefined : follow(local, module, new Set());
    return target ? [{ name, local, site, function: target === "constant" ? undefined : target }] : [];
  });
}

/** Goes through imports and `const alias = name`. Gives nothing for a type. */
function follow(local: string, module: KernelModule, seen: Set<ts.Node>): Export["function"] | "constant" {
  const declaration = module.values.get(local);
  if (!declaration || ts.isTypeOnlyImportOrExportDeclaration(declaration.node)) return undefined;
  if (declaration.kind === "function") return { node: declaration.node, module };
  if (declaration.kind === "enum" || seen.has(declaration.node)) return "constant";
  seen.add(declaration.node);
  if (declaration.kind === "import") {
    const origin = module.resolve(declaration.specifier);
    if (origin === SIMD_MODULE || declaration.name === undefined) return "constant";
    return follow(origin.exports.get(declaration.name)?.local ?? "", origin, seen);
  }
  const { name, initializer } = declaration.node;
  const value = initializer && ts.isIdentifier(name) ? unwrap(initializer) : undefined;
  if (value && (ts.isArrowFunction(value) || ts.isFunctionExpression(value))) return { node: value, module };
  return (value && ts.isIdentifier(value) ? follow(value.text, module, seen) : undefined) ?? "constant";
}
