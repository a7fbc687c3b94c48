import type { ElementType } from "./element-types.js";

// What a compiled module tells the runtime. Modules that users have stored rely on it: add to it, but change nothing.

export const KERNEL_FORMAT = 1;

export interface ParameterSpec {
  readonly name: string;
  /** An element type stands for a typed array of it. */
  readonly type: ElementType | "number" | "int" | "bigint" | "boolean";
  readonly written?: boolean;
}

export interface TargetSpec {
  readonly name: string;
  /** A WebAssembly module, in base64, that runs only where the target does. */
  readonly probe?: string;
}

export interface WasmVariant {
  readonly target: string;
  /** In base64. Its `run` takes each array as an address and a length. */
  readonly wasm: string;
  /** The error for each code that the module passes to `fail`. */
  readonly failures: readonly (readonly [new (message: string) => Error, string])[];
  readonly tableBytes?: number;
}

export interface JavaScriptVariant {
  readonly target: string;
  readonly run: (...args: unknown[]) => unknown;
}

export type Variant = WasmVariant | JavaScriptVariant;

export interface KernelSpec {
  readonly format: number;
  readonly name: string;
  readonly params: readonly ParameterSpec[];
  /** Every target of the build, best first. */
  readonly targets: readonly TargetSpec[];
  /** For those targets that have all that the kernel needs. */
  readonly variants: readonly Variant[];
}
