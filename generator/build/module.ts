import { MAX_ARRAY_LENGTH } from "../../runtime/element-types.js";
import { type AddonSpec, FIRST_FORMAT, KERNEL_FORMAT } from "../../runtime/kernel-format.js";
import type { Failure, KernelFunction } from "../compile/ir/nodes.js";
import { arrayUseOf } from "../compile/ir/usage.js";
import { forEachStatement } from "../compile/ir/walk.js";
import type { Kernel } from "../compile/kernels.js";
import { isScalarName, type KernelParameter, localOf } from "../compile/parameters.js";
import { SIMD_MODULE, typeNameOf } from "../compile/source/modules.js";
import { cached, groupBy, present, unique } from "../model/collections.js";
import { REFERENCE_TARGET, type Target } from "../model/definitions.js";
import { attempt, type Diagnostic, type Staged } from "../model/diagnostic.js";
import { printMessage, scalarTypeName } from "../print/typescript/functions.js";
import { kernelSymbol, printKernels, SIMD_IMPORT } from "../print/typescript/kernels.js";
import { transpile } from "../render/distribution.js";
import { renderTemplate } from "../render/files.js";
import type { Binaries } from "./binaries.js";
import type { ExportedConstant } from "./boundary.js";
import { printBufferChecks } from "./buffer-checks.js";
import { declaredType, printEntry, printParameterTypes } from "./signature.js";
import type { LoweredKernel, TargetCode } from "./variants.js";

export interface ModuleRequest {
  /** The kernel file, for the banner. */
  readonly sourceName: string;
  readonly kernels: readonly LoweredKernel[];
  readonly binaries: Binaries;
  readonly constants?: readonly ExportedConstant[];
  readonly arrays: ArrayCode;
  /** The targets that were asked for, from the lowest rank. */
  readonly targets: readonly Target[];
  /** The target without which the module refuses to load. */
  readonly baseline?: Target | undefined;
  /** The addon beside the module, which holds its C targets. */
  readonly addon?: AddonSpec | undefined;
  /** How the module imports an entry of the library, such as `runtime`. */
  specifierOf(entry: "runtime" | "simd"): string;
}

/** The array functions of a kernel file. */
export interface ArrayCode {
  readonly lowered: readonly LoweredKernel[];
  /** JavaScript, and the names that it needs from the runtime. */
  readonly code: readonly string[];
  readonly imports: readonly string[];
  readonly declarations: readonly { readonly name: string; readonly doc: readonly string[]; readonly type: string }[];
}

export interface WasmArtifact {
  readonly kernel: string;
  readonly target: string;
  /** Before optimizing. */
  readonly text: string;
  readonly binary: Uint8Array;
}

export interface CompiledModule {
  readonly javascript: string;
  readonly declarations: string;
  readonly wasm: readonly WasmArtifact[];
}

/** The JavaScript module that a kernel file becomes. Each kernel has its own Wasm, so it compiles lazily and tree-shakes. */
export function compileModule(request: ModuleRequest): Staged<CompiledModule> {
  const { sourceName, kernels, arrays, binaries, targets, baseline, addon, specifierOf } = request;
  const diagnostics: Diagnostic[] = [];
  const wasm = new WasmCollector(binaries);
  const all = [...kernels, ...arrays.lowered].flatMap(({ variants }) => variants);
  const withCode = new Set(all.map(({ target }) => target));
  const used = unique([...targets, ...withCode]).sort((a, b) => b.rank - a.rank);
  const data = {
    banner: `Compiled by Lanesmith from ${sourceName}. Do not edit.`,
    runtime: JSON.stringify(specifierOf("runtime")),
    simdImports: all.some(({ target }) => target.name === REFERENCE_TARGET)
      ? [`import * as ${SIMD_IMPORT} from ${JSON.stringify(specifierOf("simd"))};`]
      : [],
    targets: used.map((target) => describeTarget(target, binaries, withCode.has(target))),
    runtimeImports: [
      addon && "classOf, defineAddon",
      "defineKernel",
      "PLACEMENT",
      baseline && "requireBaseline",
      ...arrays.imports,
    ]
      .filter(Boolean)
      .join(", "),
    addons: addon ? [JSON.stringify(addon, undefined, 2)] : [],
    loadChecks: baseline ? [`requireBaseline(${JSON.stringify(sourceName)}, targets$, "${baseline.name}");`] : [],
    kernels: kernels.flatMap((kernel) => attempt(diagnostics, () => describeKernel(kernel, wasm)) ?? []),
    binaries: wasm.constants,
    constants: request.constants ?? [],
    arrayCode: arrays.code,
    formulas: arrays.declarations,
  };
  const fallback = printJavaScript(
    sourceName,
    kernels.flatMap(({ variants }) => variants),
  );
  return {
    value: {
      javascript: renderTemplate("kernel/module.js", {
        ...data,
        functions: fallback.value.join("\n"),
      }),
      declarations: renderTemplate("kernel/module.d.ts", data),
      wasm: all.flatMap((variant) => {
        const built = binaries.variants.get(variant);
        return built ? { ...built, kernel: variant.code.name, target: variant.target.name } : [];
      }),
    },
    diagnostics: [...diagnostics, ...fallback.diagnostics],
  };
}

const SEPARATOR = "\n//--\n";

/** The declarations that the code for TypeScript targets needs. Equal text means the same thing in any module. */
export function printJavaScript(path: string, all: readonly TargetCode[]): Staged<readonly string[]> {
  const byTarget = groupBy(
    all.filter(({ target }) => target.language === "typescript"),
    ({ target }) => target,
  );
  const functions = Array.from(byTarget).flatMap(([target, own]) =>
    printKernels(
      own.map(({ code }) => code),
      target,
    ),
  );
  const { value, diagnostics } = transpile({ path, content: unique(functions).join(SEPARATOR) });
  return {
    value: value
      .replace(/^export \{\};$/m, "")
      .split(SEPARATOR)
      .flatMap((one) => one.trim() || []),
    diagnostics,
  };
}

export function printFailures(failures: readonly Failure[]): string {
  const printOne = (failure: Failure): string => {
    const names = failure.shown?.map((_, position) => `value${position}`) ?? [];
    // WebAssembly has no booleans, and no unsigned integers.
    const values = failure.shown?.map(({ type }, position) =>
      type === "bool"
        ? `${names[position]} !== 0`
        : type === "u64"
          ? `BigInt.asUintN(64, ${names[position]})`
          : `${names[position]}`,
    );
    return `[${failure.error}, ${values ? `(${names.join(", ")}) => ` : ""}${printMessage(failure, values)}]`;
  };
  return `[${failures.map(printOne).join(", ")}]`;
}

export function base64(bytes: Uint8Array): string {
  return JSON.stringify(Buffer.from(bytes).toString("base64"));
}

/** A C target that no kernel has code for is not in the addon. It is still listed, so that forcing it leads to the next. */
export function describeTarget(target: Target, { probes }: Binaries, hasCode: boolean): string {
  if (target.language === "c" && hasCode) return `{ name: "${target.name}", addon: addon$ }`;
  const probe = probes.get(target);
  return `{ name: "${target.name}"${probe ? `, probe: ${base64(probe)}` : ""} }`;
}

/** Declares each distinct binary once. */
class WasmCollector {
  readonly constants: { name: string; value: string }[] = [];
  private readonly names = new Map<string, string>();

  constructor(private readonly binaries: Binaries) {}

  describe(variant: TargetCode, { kernel }: LoweredKernel): string {
    const { target } = variant;
    const { text, binary, failures, tableBytes } = present(this.binaries.variants.get(variant), kernel.name);
    const name = cached(this.names, text, () => {
      const constant = { name: `wasm$${this.constants.length}`, value: base64(binary) };
      this.constants.push(constant);
      return constant.name;
    });
    return `{ target: "${target.name}", wasm: ${name}, failures: ${printFailures(failures)}${tableBytes > 0 ? `, tableBytes: ${tableBytes}` : ""} }`;
  }
}

function describeKernel(lowered: LoweredKernel, wasm: WasmCollector): object {
  const { kernel, variants, defaults } = lowered;
  const describeVariant = (variant: TargetCode): string => {
    const { target, code } = variant;
    if (target.language === "wat") return wasm.describe(variant, lowered);
    return `{ target: "${target.name}", ${target.language === "c" ? "addon: addon$" : `run: ${withWholeInts(kernelSymbol(code, target), kernel)}`} }`;
  };
  const written = variants.map(({ code }) => ({ params: code.params, arrays: arrayUseOf(code.statements).written }));
  const isWritten = (position: number): boolean =>
    written.some(({ params, arrays }) => Array.from(arrays).some((array) => array === params[position]));
  const params = kernel.params.map((param) => ({ ...param, local: localOf(param) }));
  const result = variants.map(({ code }) => code.result).find((type) => type !== undefined);
  const isUnsigned = variants.some(({ code }) => code.result === "u64");
  const returning = (call: string): string =>
    result === "bool" ? `Boolean(${call})` : isUnsigned ? `BigInt.asUintN(64, ${call})` : call;
  const locals = params.map(({ local }) => local).join(", ");
  const raw = params.map(({ local, type }) => (isScalarName(type) ? local : `${local}at.address, ${local}at.length`));
  const isNative = ["kernel.native !== undefined", ...params.map(nativeTest)];
  return {
    name: kernel.name,
    doc: kernel.docComment ? [kernel.docComment] : [],
    params: params.map(
      ({ name, type, isClamped }, position) =>
        `{ name: ${JSON.stringify(name)}, type: "${type}"${isClamped ? ", clamped: true" : ""}${isWritten(position) ? ", written: true" : ""} }`,
    ),
    variants: variants.map(describeVariant),
    lacking: lowered.skipped.map(({ target, reason }) => `"${target.name}": ${JSON.stringify(reason)}`).join(", "),
    format:
      params.some(({ isClamped }) => isClamped) || variants.some(({ code }) => showsValues(code))
        ? KERNEL_FORMAT
        : FIRST_FORMAT,
    ...printEntry(kernel, defaults),
    bufferChecks: printBufferChecks(lowered),
    arrays: params.filter(({ type }) => !isScalarName(type)).map(({ local }) => local),
    isDirect: ["kernel.buffer !== undefined", ...params.map(directTest)].join(" &&\n      "),
    nativeCalls: variants.some(({ target }) => target.language === "c")
      ? [{ test: isNative.join(" &&\n      "), call: `kernel.native(${locals})` }]
      : [],
    directCall: returning(`kernel.direct(${raw.join(", ")})`),
    generalCall: returning(`kernel.call([${locals}])`),
    signature: `(${printParameterTypes(kernel)}) => ${result ? scalarTypeName(result) : declaredResult(kernel)}`,
  };
}

function showsValues({ statements }: KernelFunction): boolean {
  let found = false;
  forEachStatement(statements, (statement) => {
    found ||= statement.kind === "fail" && statement.values !== undefined;
  });
  return found;
}

/** -0 passes for an `int`, and only JavaScript would keep its sign. */
function withWholeInts(run: string, { params }: Kernel): string {
  if (!params.some(({ type }) => type === "int")) return run;
  const args = params.map((param) => `${localOf(param)}${param.type === "int" ? " | 0" : ""}`);
  return `(${params.map(localOf).join(", ")}) => ${run}(${args.join(", ")})`;
}

/** The code of a kernel that always throws has no result, whatever its source declares. */
function declaredResult({ node, module }: Kernel): string {
  const name = typeNameOf(node.type, module)?.replace(`${SIMD_MODULE}.`, "");
  return isScalarName(name) ? declaredType({ type: name }) : "void";
}

/** Whether an argument can go straight to an addon. An array that looks empty may be detached. */
function nativeTest(param: KernelParameter): string {
  if (isScalarName(param.type)) return directTest(param);
  const local = localOf(param);
  return `classOf(${local}) === "${declaredType(param)}" && ${local}.length > 0 && ${local}.length <= ${MAX_ARRAY_LENGTH}`;
}

/** Whether an argument can go straight to WebAssembly. Anything else takes the runtime's general path. */
function directTest(param: KernelParameter): string {
  const [local, { type, isClamped }] = [localOf(param), param];
  // It has no placement, though it is used in place if it comes from `alloc`.
  if (isClamped) return "false";
  if (!isScalarName(type)) return `${local}at?.buffer === kernel.buffer && ${local}at.type === "${type}"`;
  return `typeof ${local} === "${declaredType(param)}"${type === "int" ? ` && (${local} | 0) === ${local}` : ""}`;
}
