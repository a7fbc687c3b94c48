import type { Language, Target } from "../model/definitions.js";
import type { Backend, BackendOptions } from "./backend.js";

const BACKENDS: Readonly<Record<Language, (options: BackendOptions) => Promise<Backend>>> = {
  typescript: async () => (await import("./javascript-backend.js")).JAVASCRIPT_BACKEND,
  wat: async () => (await import("./wasm-backend.js")).WASM_BACKEND,
  c: async (options) => (await import("./c-backend.js")).cBackend(options),
};

/** The backend that can run the target here, or the reason why none can. */
export async function backendFor(target: Target, options: BackendOptions): Promise<Backend | string> {
  const backend = await BACKENDS[target.language](options);
  return (await backend.obstacle(target)) ?? backend;
}
