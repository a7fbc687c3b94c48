import { nativeNameOf } from "../../runtime/array/kernel.js";
import { FIRST_FORMAT } from "../../runtime/kernel-format.js";
import { packed } from "../../runtime/packed.js";
import type { Binaries } from "../build/binaries.js";
import { printFailures, printJavaScript } from "../build/module.js";
import type { LoweredKernel, TargetCode } from "../build/variants.js";
import type { Failure, KernelFunction, Statement } from "../compile/ir/nodes.js";
import { routinesUsedBy } from "../compile/ir/usage.js";
import { forEachExpression, mapBodies } from "../compile/ir/walk.js";
import type { Kernel } from "../compile/kernels.js";
import { withoutTemporaries } from "../compile/optimize/forward.js";
import { groupBy, present, uniqueBy } from "../model/collections.js";
import type { Staged } from "../model/diagnostic.js";
import { isFloat } from "../model/element-types.js";
import { isBuiltIn } from "../model/paths.js";
import { kernelSymbol } from "../print/typescript/kernels.js";
import { renderTemplate } from "../render/files.js";
import type { ArrayFunction, Family } from "./function.js";
import { withShortCallsInlined } from "./inline.js";
import { arraysOf } from "./kernels.js";

/** A family as JavaScript, in the form that `runtime/array/family.ts` reads. */
export interface PrintedFamily {
  readonly name: string;
  readonly loop: string;
  /** What its entries need. Equal text means the same thing in any family. */
  readonly declarations: readonly string[];
  /** For each kernel that some target has all the primitives for. */
  readonly entries: Readonly<Record<string, string>>;
}

export function printFamily(
  family: Family,
  lowered: readonly LoweredKernel[],
  binaries: Binaries,
): Staged<PrintedFamily> {
  const members = Array.from(family.kernels).flatMap(([key, kernel]) =>
    lowered.filter((one) => one.kernel === kernel).map((one) => ({ key, ...one })),
  );
  const inJavaScript = members.flatMap(({ kernel, variants }) =>
    variants
      .filter(({ target }) => target.language === "typescript")
      .map(({ target, code }) => ({ target, code: kernel.origin ? code : withoutTemporaries(trusted(code, kernel)) })),
  );
  const { value: printed, diagnostics } = printJavaScript(`${family.name}.ts`, inJavaScript);
  const symbols = inJavaScript.map(({ code, target }) => kernelSymbol(code, target));
  const declarations = members.some(({ kernel }) => kernel.origin) ? printed : withShortCallsInlined(printed, symbols);
  const entries = members.map((one) => {
    const alike = groupBy(
      one.variants.filter(({ target }) => target.language !== "c"),
      (variant) => printCode(one, variant, binaries),
    );
    const code = Array.from(alike, ([text, some]) => `["${some.map(({ target }) => target.name).join(" ")}", ${text}]`);
    return [
      one.key,
      `[${JSON.stringify(arraysOf(one.kernel))}, ${Number(allowsShortcut(family, one))}, ${code.join(",\n")}]`,
    ];
  });
  const compact = declarations.map((text) => text.replace(/^ +/gm, ""));
  return {
    value: {
      name: family.name,
      loop: family.loop ?? "",
      declarations: compact,
      entries: Object.fromEntries(entries),
    },
    diagnostics,
  };
}

/** The runtime has compared the lengths, and JavaScript guards its own memory. A user's code may have accesses of its own. */
function trusted(code: KernelFunction, kernel: Kernel): KernelFunction {
  return { ...code, statements: withoutChecks(code.statements, kernel) };
}

/** So does WebAssembly, where the built-in functions of whole arrays would otherwise be a tenth larger. */
export function withTrustedWasm({ loop }: Family, lowered: readonly LoweredKernel[]): readonly LoweredKernel[] {
  return lowered.map((one) =>
    loop || !isBuiltIn(one.kernel.location)
      ? one
      : { ...one, variants: one.variants.map(({ target, code }) => ({ target, code: trusted(code, one.kernel) })) },
  );
}

function withoutChecks(statements: readonly Statement[], kernel: Kernel): readonly Statement[] {
  const isOwnFailure = (one: Statement): boolean => one.kind === "fail" && isOwn(one.failure, kernel);
  const isCheck = (one: Statement): boolean =>
    one.kind === "check" || (one.kind === "if" && one.ifFalse.length === 0 && one.ifTrue.some(isOwnFailure));
  return statements.filter((one) => !isCheck(one)).map((one) => mapBodies(one, (body) => withoutChecks(body, kernel)));
}

/** A primitive's failures bear its name instead. */
function isOwn({ message }: Failure, { name }: Kernel): boolean {
  return message.startsWith(`${name}: `);
}

function printCode({ kernel }: LoweredKernel, variant: TargetCode, binaries: Binaries): string {
  if (variant.target.language === "typescript") return kernelSymbol(variant.code, variant.target);
  const { binary, failures, tableBytes } = present(binaries.variants.get(variant), kernel.name);
  // The runtime sees to it that a library kernel's own checks pass, so those failures are not worth their text.
  const canFail = kernel.origin || !failures.every((failure) => isOwn(failure, kernel));
  return [
    JSON.stringify(packed(binary)),
    ...(canFail ? [tableBytes, printFailures(failures)] : tableBytes > 0 ? [tableBytes] : []),
  ].join(", ");
}

/** An element must not depend on its array's length, so only what every target computes alike may change targets. */
function allowsShortcut({ loop }: Family, { variants }: LoweredKernel): boolean {
  const code = variants.map((variant) => variant.code);
  let isExact = routinesUsedBy(code).every(
    ({ instance }) => instance.primitive.tolerance === undefined || !isFloat(instance.type),
  );
  forEachExpression(
    code.flatMap(({ statements }) => statements),
    ({ kind }) => {
      isExact &&= kind !== "math";
    },
  );
  return variants.some(({ target }) => target.bits === "lane") && (isExact || !loop);
}

/** The code for C targets, under the names that the runtime asks an addon for. */
export function forAddon(lowered: readonly LoweredKernel[]): readonly TargetCode[] {
  return lowered.flatMap(({ kernel, variants }) => {
    const name = nativeNameOf({ name: kernel.name, arrays: arraysOf(kernel) });
    return variants.map(({ target, code }) => ({ target, code: { ...code, name } }));
  });
}

/** `quick` is the module's name for the function's quick way, and `kernelsOf` gives its name for a family, if it has that. */
export function printFunction(
  { name, kind, settings, arity, families }: ArrayFunction,
  { quick, isInstallable }: { readonly quick: string | undefined; readonly isInstallable: boolean },
  kernelsOf: (family: Family) => string | undefined,
): string {
  const built = Object.entries(families).map(([part, family]) => [part, family && kernelsOf(family)]);
  return renderTemplate("array/function.js", {
    ...{ format: FIRST_FORMAT, name, kind, settings, quick: quick ? [quick] : [], isInstallable },
    families: Object.fromEntries(built.filter(([, kernels]) => kernels)),
    operands: Array.from({ length: arity }, (_, position) => `x${position + 1}`).join(", "),
  }).trimEnd();
}

export function familiesOf(functions: readonly ArrayFunction[]): readonly Family[] {
  const all = functions.flatMap(({ families }) => Object.values(families).flatMap((family) => family ?? []));
  return uniqueBy(all, ({ name }) => name);
}
