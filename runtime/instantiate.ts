import type { Arena } from "./arena.js";
import { decodeBase64 } from "./base64.js";
import type { WasmVariant } from "./kernel-format.js";
import { isPacked, unpacked } from "./packed.js";

export type RawFunction = (...args: unknown[]) => unknown;

const modules = /* @__PURE__ */ new Map<string, WebAssembly.Module>();

/**
 * A kernel's `run`, working in an arena's memory. Gives nothing if that has no room for its constant tables, and throws
 * if the host refuses to compile it.
 */
export function instantiate(name: string, variant: WasmVariant, arena: Arena): RawFunction | undefined {
  const known = arena.instances.get(variant);
  if (known) return known;
  const { wasm, tableBytes } = arena.adapted?.(variant) ?? variant;
  const module = modules.get(wasm) ?? new WebAssembly.Module(bytesOf(wasm));
  modules.set(wasm, module);
  const tables = arena.tables.get(wasm) ?? (tableBytes ? arena.reserve(tableBytes) : 0);
  if (tables === undefined) return undefined;
  arena.tables.set(wasm, tables);
  const shown: unknown[] = [];
  const show = (value: unknown): void => void shown.push(value);
  const fail = (code: number): never => {
    throw failureOf(name, variant, code, shown.splice(0));
  };
  const lanesmith = { memory: arena.memory, tables, fail, show, remainder: (a: number, b: number): number => a % b };
  const { run } = new WebAssembly.Instance(module, { lanesmith, Math: Object(Math) }).exports;
  if (!isFunction(run)) throw new Error(`${name}: its WebAssembly is damaged. Build it again.`);
  arena.instances.set(variant, run);
  return run;
}

/** The error for a code that a kernel passed to `fail`. */
export function failureOf(name: string, { failures }: WasmVariant, code: number, shown: readonly unknown[]): Error {
  const [ErrorClass, message] = failures[code] ?? [RangeError, `${name}: check ${code} failed.`];
  return new ErrorClass(typeof message === "string" ? message : message(...shown));
}

export function bytesOf(wasm: string): Uint8Array<ArrayBuffer> {
  return isPacked(wasm) ? unpacked(wasm) : decodeBase64(wasm);
}

function isFunction(value: unknown): value is RawFunction {
  return typeof value === "function";
}
