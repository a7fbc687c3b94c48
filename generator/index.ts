import type { BuildOptions, BuildResult } from "./api/build.js";
import type { CheckOptions, CheckResult } from "./api/check.js";
import type { DocsOptions, DocsResult } from "./api/docs.js";
import type { ExplainOptions, ExplainResult } from "./api/explain.js";
import type { GenerateOptions, GenerateResult } from "./api/generate.js";
import type { InitOptions, InitResult } from "./api/init.js";
import type { SourceOptions } from "./api/library.js";
import type { NativeOptions, NativeResult } from "./api/native.js";
import { checkOptions } from "./api/options.js";
import type { TargetsResult } from "./api/targets.js";
import type { TestOptions, TestResult } from "./api/test.js";

// Each function loads its own code: ts-morph and Binaryen take a second to import, and not every caller needs both.
// A fault in the input is a diagnostic in the result. A wrong call throws a `UsageError`.

export type { BuildOptions, BuildResult, BuiltKernel, BuiltModule } from "./api/build.js";
export type { CheckOptions, CheckResult } from "./api/check.js";
export type { DocsOptions, DocsResult } from "./api/docs.js";
export type { ExplainedChoice, ExplainedOverload, ExplainOptions, ExplainResult } from "./api/explain.js";
export type { GenerateOptions, GenerateResult } from "./api/generate.js";
export type { InitOptions, InitResult } from "./api/init.js";
export type { NativeOptions, NativePackage, NativeResult } from "./api/native.js";
export type { TargetInfo, TargetsResult } from "./api/targets.js";
export type { TestOptions, TestResult } from "./api/test.js";
export type { ArrayFunctionDescription, ArrayKernelSource } from "./arrays/describe.js";
export type { BuiltLoop } from "./build/loop-report.js";
export type { NativeArrays } from "./build/native/installation.js";
export type { Collision } from "./collisions/collision.js";
export { type Diagnostic, type Location, UsageError } from "./model/diagnostic.js";
export type { TestedTarget, TestFailure } from "./verify/report.js";

/** Validates definitions and finds their collisions. Writes nothing. */
export async function check(options: CheckOptions = {}): Promise<CheckResult> {
  checkOptions(options);
  return (await import("./api/check.js")).check(options);
}

/** Writes a package that is ready to import. After any error, the folder is as it was. */
export async function generate(options: GenerateOptions): Promise<GenerateResult> {
  checkOptions(options, "out");
  return (await import("./api/regenerate.js")).regenerate(options);
}

/** Compiles kernel files to JavaScript modules. After any error, nothing is written. */
export async function build(options: BuildOptions): Promise<BuildResult> {
  checkOptions(options, "files", "out");
  (await import("./build/assembler.js")).startAssembler();
  return (await import("./api/build.js")).build(options);
}

/** Runs primitives on each target that runs here, against their references and examples. */
export async function test(options: TestOptions = {}): Promise<TestResult> {
  checkOptions(options);
  return (await import("./api/test.js")).test(options);
}

/** Compiles the array functions of an installed package for the C targets. After any error, nothing is written. */
export async function native(options: NativeOptions = {}): Promise<NativeResult> {
  checkOptions(options);
  return (await import("./api/native.js")).native(options);
}

/** Writes a starter project. It replaces no file, and only adds to `package.json` and `.gitignore`. */
export async function init(options: InitOptions = {}): Promise<InitResult> {
  checkOptions(options);
  return (await import("./api/init.js")).init(options);
}

/** Which definition of a primitive each target uses and why, and the code that it expands to. */
export async function explain(options: ExplainOptions): Promise<ExplainResult> {
  checkOptions(options, "name");
  return (await import("./api/explain.js")).explain(options);
}

/** The library's targets, and which of them run on this machine. */
export async function targets(options: SourceOptions = {}): Promise<TargetsResult> {
  checkOptions(options);
  return (await import("./api/targets.js")).targets(options);
}

/** Writes a static reference site. After any error, the folder is as it was. */
export async function docs(options: DocsOptions): Promise<DocsResult> {
  checkOptions(options, "out");
  return (await import("./api/docs.js")).docs(options);
}
