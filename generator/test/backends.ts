import type { Target } from "../model/definitions.js";
import type { Backend } from "./backend.js";

const BACKENDS: Readonly<Record<string, () => Promise<Backend>>> = {
  typescript: async () => (await import("./javascript-backend.js")).JAVASCRIPT_BACKEND,
  wat: async () => (await import("./wasm-backend.js")).WASM_BACKEND,
};

/** The backend that can run the target here, or the reason why none can. */
export async function backendFor(target: Target): Promise<Backend | string> {
  const backend = await BACKENDS[target.language]?.();
  if (!backend) return `There is no way to run tests of ${target.language} code.`;
  return (await backend.obstacle(target)) ?? backend;
}
