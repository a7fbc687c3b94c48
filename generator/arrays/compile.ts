import { compileWat } from "../build/wasm.js";
import type { KernelFunction, Routine } from "../compile/ir/nodes.js";
import { routinesUsedBy } from "../compile/ir/walk.js";
import { isScalarName, type Kernel } from "../compile/kernels.js";
import { groupBy, unique } from "../model/collections.js";
import type { Target } from "../model/definitions.js";
import { Fault } from "../model/diagnostic.js";
import { isFloat } from "../model/element-types.js";
import type { Library } from "../model/library.js";
import { kernelSymbol, printKernels, routineSymbol } from "../print/typescript/kernels.js";
import { printKernelModule } from "../print/wat/module.js";
import { transpile } from "../render/distribution.js";
import { renderTemplate } from "../render/files.js";
import type { KernelFamily } from "./families.js";
import { kernelsOfFamily } from "./kernels.js";
import { isRoutine, Lowerer, type Variant } from "./variants.js";

export interface CompiledFamily {
  /** A declaration of `NAME$kernels`, as `templates/runtime/array/family.ts` describes it. */
  readonly code: string;
  /** Of the members that some target has all the primitives for. */
  readonly keys: readonly string[];
}

/** Compiles families of one library for some targets, best first. They share the routines of their primitives. */
export function familyCompiler(library: Library, targets: readonly Target[]): (family: KernelFamily) => CompiledFamily {
  const lowerer = new Lowerer(library, targets);
  return (family) => {
    const kernels = kernelsOfFamily(family, library).flatMap((kernel, position) => {
      const member = family.members[position];
      const variants = lowerer.variantsOf(kernel, member?.instance);
      return member && variants.length > 0 ? [{ kernel, key: member.key, variants }] : [];
    });
    const code = renderTemplate("array/family.js", {
      name: family.name,
      isElementwise: family.isElementwise,
      functions: printJavaScript(
        family,
        kernels.flatMap(({ variants }) => variants),
      ),
      entries: kernels.map(({ kernel, key, variants }) => ({
        key,
        arrays: JSON.stringify(kernel.params.flatMap(({ type }) => (isScalarName(type) ? [] : type))),
        allowsShortcut: Number(allowsShortcut(family, variants)),
        code: variants.map((variant) => describeVariant(kernel, variant)).join(",\n"),
      })),
    });
    return { code, keys: kernels.map(({ key }) => key) };
  };
}

function printJavaScript({ name }: KernelFamily, variants: readonly Variant[]): string {
  const byTarget = groupBy(
    variants.filter(({ target }) => target.language === "typescript"),
    ({ target }) => target,
  );
  const declarations = Array.from(byTarget).flatMap(([target, own]) => {
    const code = own.map((variant) => variant.code);
    return printKernels(
      code.filter((one): one is KernelFunction => !isRoutine(one)),
      target,
      code.filter(isRoutine),
    );
  });
  const { value, diagnostics } = transpile({ path: `array/${name}.ts`, content: unique(declarations).join("\n") });
  if (diagnostics[0]) throw new Fault(diagnostics[0]);
  return value
    .replace(/^export \{\};$/m, "")
    .replace(/^ +/gm, "")
    .trim();
}

/** An element must not depend on its array's length, so only what every target computes alike may change targets. */
function allowsShortcut({ isElementwise }: KernelFamily, variants: readonly Variant[]): boolean {
  const routines = routinesUsedBy(variants.map(({ code }) => code));
  const isExact = routines.every(
    ({ instance }) => instance.primitive.tolerance === undefined || !isFloat(instance.type),
  );
  return variants.some(({ target }) => target.bits === "lane") && (isExact || !isElementwise);
}

function describeVariant(kernel: Kernel, { target, heirs, code }: Variant): string {
  const targets = JSON.stringify([...heirs, target].map(({ name }) => name).join(" "));
  if (isRoutine(code)) return `[${targets}, ${loopOver(code, target)}]`;
  if (target.language === "typescript") return `[${targets}, ${kernelSymbol(code, target)}]`;
  const { text, failures, tableBytes } = printKernelModule(code, target);
  const wasm = Buffer.from(compileWat(text, target, kernel.location)).toString("base64");
  // The runtime sees to it that a kernel's own checks pass, so only a primitive's failures are worth their text.
  const isOwn = failures.every(({ message }) => message.startsWith(`${kernel.name}: `));
  const errors = isOwn ? [] : [`[${failures.map(({ error, message }) => `[${error}, ${JSON.stringify(message)}]`)}]`];
  return `[${[targets, `"${wasm}"`, ...(tableBytes > 0 || !isOwn ? [tableBytes] : []), ...errors].join(", ")}]`;
}

/** An index is masked to 0 for an operand of one element. */
function loopOver(routine: Routine, target: Target): string {
  const { params, returns } = routine.instance.primitive;
  const operands = params.map(({ role }, position) => ({
    x: `x${position}`,
    isTruth: role === "mask" || role === "boolean",
  }));
  const masks = operands.map(({ x }) => `${x}m = ${x}.length > 1 ? -1 : 0`).join(", ");
  const args = operands.map(({ x, isTruth }) => `${x}[i & ${x}m]${isTruth ? " !== 0" : ""}`).join(", ");
  const element = `${routineSymbol(routine, target)}(${args})${returns?.role === "mask" ? " ? 1 : 0" : ""}`;
  return `function (out, ${operands.map(({ x }) => x).join(", ")}) { for (let i = 0, n = out.length, ${masks}; i < n; i++) out[i] = ${element}; }`;
}
