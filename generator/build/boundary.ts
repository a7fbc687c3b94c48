import type { ts } from "ts-morph";
import { createEnvironment } from "../compile/environment.js";
import { exportsOf } from "../compile/exports.js";
import { classNameOf } from "../compile/ir/arrays.js";
import { defaultsOf, type Kernel } from "../compile/kernels.js";
import type { Environment } from "../compile/lower/core/lowering.js";
import { isFixed } from "../compile/lower/core/scope.js";
import { describeValue, isExpression, type Value } from "../compile/lower/core/values.js";
import type { KernelModule } from "../compile/source/modules.js";
import { refusal } from "../compile/source/syntax.js";
import type { Target } from "../model/definitions.js";
import { attempt, type Diagnostic, type Staged } from "../model/diagnostic.js";
import type { Library } from "../model/library.js";
import { printConstant, printExpression } from "../print/typescript/expressions.js";

// What a compiled module computes in JavaScript, before any target is chosen. So it must not depend on the target.

export interface ExportedConstant {
  readonly name: string;
  readonly value: string;
  readonly type: string;
}

export function exportedConstants(
  module: KernelModule,
  library: Library,
  targets: readonly Target[],
): Staged<readonly ExportedConstant[]> {
  const diagnostics: Diagnostic[] = [];
  const constants = exportsOf(module).filter((one) => !one.function);
  const scopes =
    constants.length > 0 ? targets.map((target) => createEnvironment(library, target, "kernel").scopeOf(module)) : [];
  const value = constants.flatMap(
    ({ name, local, site }) =>
      attempt(diagnostics, () => {
        const bindings = scopes.map((scope) => scope.lookUp(local, site)).filter(isFixed);
        if (bindings.some((one) => one.kind === "builtin" && one.formula)) return [];
        const printed = bindings.map((binding) => ({ name, ...printValue(binding, site) }));
        expectOne(
          printed.map((one) => one.value),
          site,
          "Export a function that returns it.",
        );
        return printed.slice(0, 1);
      }) ?? [],
  );
  return { value, diagnostics };
}

function printValue(value: Value, site: ts.Node): Pick<ExportedConstant, "value" | "type"> {
  if (value.kind === "constant" || value.kind === "wide bigint") {
    return { value: printConstant(value.value), type: typeof value.value };
  }
  if (value.kind === "string") return { value: JSON.stringify(value.text), type: "string" };
  if (value.kind === "array" && value.values) {
    const name = classNameOf(value);
    return { value: `/* @__PURE__ */ new ${name}([${value.values.map(printConstant).join(", ")}])`, type: name };
  }
  if (value.kind === "tuple") {
    const items = value.items.map((item) => printValue(item, site));
    const listOf = (key: "value" | "type"): string => `[${items.map((item) => item[key]).join(", ")}]`;
    return { value: listOf("value"), type: listOf("type") };
  }
  if (value.kind === "object") {
    const fields = Array.from(value.fields).flatMap(([key, { binding }]) =>
      isFixed(binding) ? [{ key: JSON.stringify(key), ...printValue(binding, site) }] : [],
    );
    const listOf = (part: "value" | "type"): string =>
      `{ ${fields.map((one) => `${one.key}: ${one[part]}`).join(", ")} }`;
    return { value: listOf("value"), type: listOf("type") };
  }
  if (value.kind === "builtin" && !value.call && !value.construct) {
    throw refusal(
      site,
      "export",
      `A compiled module cannot export \`${value.name}\`. Export its members as constants.`,
    );
  }
  const advice = isExpression(value)
    ? "Export its elements in a typed array."
    : "Export a function that is written out, with a type for each parameter.";
  throw refusal(site, "export", `A compiled module cannot export this ${describeValue(value)}. ${advice}`);
}

/** The JavaScript for each parameter's default, over the earlier parameters as the wrapper names them. */
export function printDefaults(kernel: Kernel, environments: readonly Environment[]): readonly (string | undefined)[] {
  if (kernel.specialize || kernel.params.every(({ initializer }) => !initializer)) return [];
  const perTarget = environments.map((environment) => defaultsOf(kernel, environment));
  return kernel.params.map(({ initializer }, position) => {
    if (!initializer) return undefined;
    const refuse = (): never => {
      throw refusal(initializer, "signature", "A default cannot call a primitive. Compute it inside the kernel.");
    };
    const texts = perTarget.flatMap((defaults) => defaults[position] ?? []).map((one) => printExpression(one, refuse));
    return expectOne(texts, initializer, "Compute it inside the kernel.");
  });
}

function expectOne(texts: readonly string[], node: ts.Node, advice: string): string | undefined {
  if (new Set(texts).size <= 1) return texts[0];
  throw refusal(node, "not-constant", `This depends on the target, which is chosen at the first call. ${advice}`);
}
