import { MAX_ARRAY_LENGTH } from "../../runtime/element-types.js";
import { type AddonSpec, KERNEL_FORMAT } from "../../runtime/kernel-format.js";
import type { Failure } from "../compile/ir/nodes.js";
import { arrayUseOf } from "../compile/ir/usage.js";
import { isScalarName, type Kernel, type KernelParameter } from "../compile/kernels.js";
import { SIMD_MODULE, typeNameOf } from "../compile/source/modules.js";
import { cached, groupBy, present, unique } from "../model/collections.js";
import { REFERENCE_TARGET, type Target } from "../model/definitions.js";
import { attempt, type Diagnostic, type Staged } from "../model/diagnostic.js";
import { ARRAY_CONSTRUCTORS } from "../model/element-types.js";
import { scalarTypeName } from "../print/typescript/functions.js";
import { kernelSymbol, printKernels, SIMD_IMPORT } from "../print/typescript/kernels.js";
import { transpile } from "../render/distribution.js";
import { renderTemplate } from "../render/files.js";
import type { Binaries } from "./binaries.js";
import type { ExportedConstant } from "./boundary.js";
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
    format: KERNEL_FORMAT,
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
  return `[${failures.map(({ error, message }) => `[${error}, ${JSON.stringify(message)}]`).join(", ")}]`;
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
  // Inner names end in `$`, so that no parameter can hide a global that the wrapper uses.
  const params = kernel.params.map((param, position) => ({
    ...param,
    local: `${param.name}$`,
    initial: defaults[position],
  }));
  const lastRequired = params.findLastIndex(({ initial }) => initial === undefined);
  const declare = ({ name, type, initial }: (typeof params)[number], position: number): string =>
    position > lastRequired
      ? `${name}?: ${declaredType(type)}`
      : `${name}: ${declaredType(type)}${initial === undefined ? "" : " | undefined"}`;
  const result = variants.map(({ code }) => code.result).find((type) => type !== undefined);
  const isUnsigned = variants.some(({ code }) => code.result === "u64");
  const returning = (call: string): string =>
    result === "bool" ? `Boolean(${call})` : isUnsigned ? `BigInt.asUintN(64, ${call})` : call;
  const locals = params.map(({ local }) => local).join(", ");
  const raw = params.map(({ local, type }) => (isScalarName(type) ? local : `${local}at.address, ${local}at.length`));
  const isNative = ["kernel.native !== undefined", ...params.map(({ local, type }) => nativeTest(local, type))];
  return {
    name: kernel.name,
    doc: kernel.docComment ? [kernel.docComment] : [],
    params: params.map(
      ({ name, type }, position) =>
        `{ name: "${name}", type: "${type}"${isWritten(position) ? ", written: true" : ""} }`,
    ),
    variants: variants.map(describeVariant),
    lacking: lowered.skipped.map(({ target, reason }) => `"${target.name}": ${JSON.stringify(reason)}`).join(", "),
    locals: params
      .map(({ local, initial }) => (initial === undefined ? local : `${local} = ${guarded(initial, params)}`))
      .join(", "),
    arrays: params.filter(({ type }) => !isScalarName(type)).map(({ local }) => local),
    isDirect: ["kernel.buffer !== undefined", ...params.map(({ local, type }) => directTest(local, type))].join(
      " &&\n      ",
    ),
    nativeCalls: variants.some(({ target }) => target.language === "c")
      ? [{ test: isNative.join(" &&\n      "), call: `kernel.native(${locals})` }]
      : [],
    directCall: returning(`kernel.direct(${raw.join(", ")})`),
    generalCall: returning(`kernel.call([${locals}])`),
    signature: `(${params.map(declare).join(", ")}) => ${result ? scalarTypeName(result) : declaredResult(kernel)}`,
  };
}

/** -0 passes for an `int`, and only JavaScript would keep its sign. */
function withWholeInts(run: string, { params }: Kernel): string {
  if (!params.some(({ type }) => type === "int")) return run;
  const args = params.map(({ name, type }) => `${name}$${type === "int" ? " | 0" : ""}`);
  return `(${params.map(({ name }) => `${name}$`).join(", ")}) => ${run}(${args.join(", ")})`;
}

/** A default is computed before the arguments are checked, so it must not throw on a wrong one, which the check names. */
function guarded(initial: string, params: readonly (KernelParameter & { readonly local: string })[]): string {
  const words = initial.split(/[^\p{ID_Continue}$]/u);
  const tests = params
    .filter(({ local }) => words.includes(local))
    .map(({ local, type }) =>
      isScalarName(type) ? `typeof ${local} === "${declaredType(type)}"` : `typeof ${local}?.length === "number"`,
    );
  return tests.length > 0 ? `${tests.join(" && ")} ? ${initial} : undefined` : initial;
}

/** The code of a kernel that always throws has no result, whatever its source declares. */
function declaredResult({ node, module }: Kernel): string {
  const name = typeNameOf(node.type, module)?.replace(`${SIMD_MODULE}.`, "");
  return isScalarName(name) ? declaredType(name) : "void";
}

function declaredType(type: KernelParameter["type"]): string {
  return type === "int" ? "number" : isScalarName(type) ? type : ARRAY_CONSTRUCTORS[type].name;
}

/** Whether an argument can go straight to an addon. An array that looks empty may be detached. */
function nativeTest(local: string, type: KernelParameter["type"]): string {
  if (isScalarName(type)) return directTest(local, type);
  return `classOf(${local}) === "${declaredType(type)}" && ${local}.length > 0 && ${local}.length <= ${MAX_ARRAY_LENGTH}`;
}

/** Whether an argument can go straight to WebAssembly. Anything else takes the runtime's general path. */
function directTest(local: string, type: KernelParameter["type"]): string {
  if (!isScalarName(type)) return `${local}at?.buffer === kernel.buffer && ${local}at.type === "${type}"`;
  return `typeof ${local} === "${declaredType(type)}"${type === "int" ? ` && (${local} | 0) === ${local}` : ""}`;
}
