import type { ElementType } from "./element-types.js";

// What a compiled module tells the runtime. Modules that users have stored rely on it: add to it, but change nothing.

/** A kernel states the first format that has all that it needs, so that an older library can still run it. */
export const FIRST_FORMAT = 1;
/** This one adds clamped arrays, and values in messages. */
export const KERNEL_FORMAT = 2;

export function requireFormat({ name, format }: Pick<KernelSpec, "name" | "format">): void {
  if (format > KERNEL_FORMAT)
    throw new Error(`${name} was compiled by a newer Lanesmith. Upgrade the library that it imports.`);
}

export interface ParameterSpec {
  readonly name: string;
  /** An element type stands for a typed array of it. */
  readonly type: ElementType | "number" | "int" | "bigint" | "boolean";
  readonly written?: boolean;
  /** It is a `Uint8ClampedArray`, and its type is `u8`. */
  readonly clamped?: boolean;
}

export function isScalarType(type: ParameterSpec["type"]): type is "number" | "int" | "bigint" | "boolean" {
  return type === "number" || type === "int" || type === "bigint" || type === "boolean";
}

/** A file that holds C targets, as it was built. */
export interface AddonSpec {
  /** Without `.node`. */
  readonly name: string;
  /** As in `linux-x64`. */
  readonly machine: string;
  readonly bytes: number;
  /** The SHA-256 of the file. */
  readonly digest: string;
  readonly fingerprint: string;
}

/**
 * A kernel in an addon, which uses typed arrays in place. It finds their addresses and lengths itself, but takes their
 * element types on trust: memory is safe only if the caller has checked those with `classOf`.
 */
export type NativeFunction = (...args: unknown[]) => unknown;

export interface Addon {
  /** Why the target does not run here, as a sentence, if it does not. */
  obstacle(target: string): string | undefined;
  kernel(target: string, name: string): NativeFunction | undefined;
}

export interface TargetSpec {
  readonly name: string;
  /** A WebAssembly module, in base64, that runs only where the target does. */
  readonly probe?: string;
  readonly addon?: Addon;
}

export interface WasmVariant {
  readonly target: string;
  /** In base64. Its `run` takes each array as an address and a length. */
  readonly wasm: string;
  /** The error for each code that the module passes to `fail`. A message may be made from what it first passed to `show`. */
  readonly failures: readonly (readonly [new (message: string) => Error, string | ((...shown: unknown[]) => string)])[];
  readonly tableBytes?: number;
}

export interface JavaScriptVariant {
  readonly target: string;
  readonly run: (...args: unknown[]) => unknown;
}

export interface NativeVariant {
  readonly target: string;
  readonly addon: Addon;
}

export type Variant = WasmVariant | JavaScriptVariant | NativeVariant;

export interface KernelSpec {
  readonly format: number;
  readonly name: string;
  readonly params: readonly ParameterSpec[];
  /** Every target of the build, best first. */
  readonly targets: readonly TargetSpec[];
  /** For those targets that have all that the kernel needs. */
  readonly variants: readonly Variant[];
  /** What each of the other targets lacks. */
  readonly lacking?: Readonly<Record<string, string>>;
}
