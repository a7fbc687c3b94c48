import { assemble } from "../build/assembler.js";
import type { Job } from "../build/wasm.js";
import { probeOf } from "../build/wasm-target.js";
import { fingerprintOf } from "../cache/cache.js";
import type { Routine, Statement } from "../compile/ir/nodes.js";
import { routinesUsedBy } from "../compile/ir/usage.js";
import { isScalarName, type Kernel } from "../compile/kernels.js";
import { groupBy, present, unique } from "../model/collections.js";
import type { Target } from "../model/definitions.js";
import { Fault } from "../model/diagnostic.js";
import { isFloat } from "../model/element-types.js";
import type { Library } from "../model/library.js";
import { kernelSymbol, printKernels, routineSymbol } from "../print/typescript/kernels.js";
import { printKernelModule } from "../print/wat/module.js";
import { transpile } from "../render/distribution.js";
import type { KernelFamily } from "./families.js";
import { kernelsOfFamily } from "./kernels.js";
import { isRoutine, Lowerer, type Variant } from "./variants.js";

export interface CompiledFamily {
  /** JavaScript that its entries need. Equal text means the same thing in any family. */
  readonly declarations: readonly string[];
  /** For each member that some target has all the primitives for, as `templates/runtime/array/family.ts` has them. */
  readonly entries: Readonly<Record<string, string>>;
}

/** Lowers a family at once, and leaves its WebAssembly to Binaryen's threads. It rejects with the first fault. */
export type FamilyCompiler = (family: KernelFamily) => Promise<CompiledFamily>;

/** For the families of one library and some targets, best first. They share the routines of their primitives. */
export function familyCompiler(library: Library, targets: readonly Target[]): FamilyCompiler {
  const lowerer = new Lowerer(library, targets);
  return async (family) => {
    const kernels = kernelsOfFamily(family, library).flatMap((kernel, position) => {
      const member = family.members[position];
      const variants = lowerer.variantsOf(kernel, member?.instance);
      return member && variants.length > 0 ? [{ kernel, key: member.key, variants }] : [];
    });
    const declarations = printJavaScript(
      family.name,
      kernels.flatMap(({ variants }) => variants),
    );
    const entries = kernels.map(async ({ kernel, key, variants }) => {
      const arrays = JSON.stringify(kernel.params.flatMap(({ type }) => (isScalarName(type) ? [] : type)));
      const code = await allInOrder(variants.map((variant) => describeVariant(kernel, variant)));
      return [key, `[${arrays}, ${Number(allowsShortcut(family, variants))}, ${code.join(",\n")}]`];
    });
    return { declarations, entries: Object.fromEntries(await allInOrder(entries)) };
  };
}

/** Like `Promise.all`, but the failure that it reports does not depend on which thread was quicker. */
async function allInOrder<T>(promises: readonly Promise<T>[]): Promise<T[]> {
  return (await Promise.allSettled(promises)).map((outcome) => {
    if (outcome.status === "rejected") throw outcome.reason;
    return outcome.value;
  });
}

const SEPARATOR = "\n//--\n";

function printJavaScript(name: string, variants: readonly Variant[]): string[] {
  const byTarget = groupBy(
    variants.filter(({ target }) => target.language === "typescript"),
    ({ target }) => target,
  );
  const declarations = Array.from(byTarget).flatMap(([target, own]) => {
    const code = own.map((variant) => variant.code);
    const kernels = code.flatMap((one) =>
      isRoutine(one) ? [] : { ...one, statements: withoutChecks(one.statements) },
    );
    return printKernels(kernels, target, code.filter(isRoutine));
  });
  const content = renamed(
    declarations,
    Array.from(byTarget.keys()).flatMap(({ helpers }) => [...helpers.keys()]),
  ).join(SEPARATOR);
  const { value, diagnostics } = transpile({ path: `array/${name}.ts`, content });
  if (diagnostics[0]) throw new Fault(diagnostics[0]);
  const compact = value.replace(/^export \{\};$/m, "").replace(/^ +/gm, "");
  return compact.split(SEPARATOR).flatMap((declaration) => declaration.trim() || []);
}

/** The runtime has compared the lengths, and JavaScript guards its own memory. */
function withoutChecks(statements: readonly Statement[]): Statement[] {
  return statements.flatMap((statement): Statement[] => {
    if (statement.kind === "check") return [];
    if (statement.kind === "block" || statement.kind === "loop")
      return [{ ...statement, body: withoutChecks(statement.body) }];
    if (statement.kind !== "if") return [statement];
    return [{ ...statement, ifTrue: withoutChecks(statement.ifTrue), ifFalse: withoutChecks(statement.ifFalse) }];
  });
}

/**
 * Helpers get names that cannot clash with the runtime's. Tables are named by their contents, since the numbers that
 * they were given depend on what was in the cache.
 */
function renamed(declarations: readonly string[], helpers: readonly string[]): string[] {
  const names = new Map(helpers.map((name) => [name, `helper$${name}`]));
  for (const text of declarations) {
    const [, name = "", value] = /^const (_\w+_table\d+) = (.*)/s.exec(text) ?? [];
    if (value) names.set(name, `table$${fingerprintOf(value).slice(0, 12)}`);
  }
  return unique(
    declarations.map((text) => text.replace(/(?<![\w$]|[^.]\.)[\w$]+/g, (name) => names.get(name) ?? name)),
  );
}

/** An element must not depend on its array's length, so only what every target computes alike may change targets. */
function allowsShortcut({ isElementwise }: KernelFamily, variants: readonly Variant[]): boolean {
  const routines = routinesUsedBy(variants.map(({ code }) => code));
  const isExact = routines.every(
    ({ instance }) => instance.primitive.tolerance === undefined || !isFloat(instance.type),
  );
  return variants.some(({ target }) => target.bits === "lane") && (isExact || !isElementwise);
}

async function describeVariant(kernel: Kernel, { target, heirs, code }: Variant): Promise<string> {
  const targets = JSON.stringify([...heirs, target].map(({ name }) => name).join(" "));
  if (isRoutine(code)) return `[${targets}, ${loopOver(code, target)}]`;
  if (target.language === "typescript") return `[${targets}, ${kernelSymbol(code, target)}]`;
  const { text, failures, tableBytes } = printKernelModule(code, target);
  const wasm = await toBase64({ text, target, location: kernel.location, isOptimized: true });
  // The runtime sees to it that a kernel's own checks pass, so only a primitive's failures are worth their text.
  const isOwn = failures.every(({ message }) => message.startsWith(`${kernel.name}: `));
  const errors = isOwn ? [] : [`[${failures.map(({ error, message }) => `[${error}, ${JSON.stringify(message)}]`)}]`];
  return `[${[targets, `"${wasm}"`, ...(tableBytes > 0 || !isOwn ? [tableBytes] : []), ...errors].join(", ")}]`;
}

export async function describeTarget(target: Target): Promise<string> {
  const isWat = target.language === "wat";
  const probe = isWat ? await toBase64({ ...probeOf(target), target, isOptimized: false }) : undefined;
  return JSON.stringify({ name: target.name, probe });
}

async function toBase64(job: Job): Promise<string> {
  const { value, diagnostics } = await assemble(job);
  if (diagnostics[0]) throw new Fault(diagnostics[0]);
  return Buffer.from(present(value, "a binary")).toString("base64");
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
