import type { Arena } from "./arena.js";
import { decodeBase64 } from "./dispatch.js";
import type { WasmVariant } from "./kernel-format.js";

export type RawFunction = (...args: unknown[]) => unknown;

/** Every `on` makes an instance, and the room for tables is never given back. So a module's instances share theirs. */
const modules = /* @__PURE__ */ new Map<string, readonly [WebAssembly.Module, addresses: Map<Arena, number>]>();

/** A kernel's `run`, working in an arena's memory. Gives nothing if that has no room for its constant tables. */
export function instantiate(name: string, variant: WasmVariant, arena: Arena): RawFunction | undefined {
  const { wasm, failures, tableBytes } = variant;
  const [module, addresses] = modules.get(wasm) ?? [
    new WebAssembly.Module(decodeBase64(wasm)),
    new Map<Arena, number>(),
  ];
  modules.set(wasm, [module, addresses]);
  const tables = addresses.get(arena) ?? (tableBytes ? arena.reserve(tableBytes) : 0);
  if (tables === undefined) return undefined;
  addresses.set(arena, tables);
  const fail = (code: number): never => {
    const [ErrorClass, message] = failures[code] ?? [RangeError, `${name}: check ${code} failed.`];
    throw new ErrorClass(message);
  };
  const lanesmith = { memory: arena.memory, tables, fail, remainder: (a: number, b: number): number => a % b };
  const imports = WebAssembly.Module.imports(module).filter((entry) => entry.module === "Math");
  const math: WebAssembly.ModuleImports = Object.fromEntries(
    imports.map((entry) => [entry.name, Reflect.get(Math, entry.name)]),
  );
  const { run } = new WebAssembly.Instance(module, { lanesmith, Math: math }).exports;
  if (!isFunction(run)) throw new Error(`${name}: its WebAssembly is damaged. Build it again.`);
  return run;
}

function isFunction(value: unknown): value is RawFunction {
  return typeof value === "function";
}
