import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { binder, type Calls, type Entrant, ORDINARY } from "./entrant.js";

export const HAND_NATIVE = "hand-written AVX-512";

const require = createRequire(import.meta.url);
const pathOf = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

/** Compiles `peers/avx512.c`. Call it only where the machine has AVX-512: the addon has no probe. */
export function handNative(): Entrant {
  const addon = pathOf("../avx512.node");
  const headers: { include_dir: string } = require("node-api-headers");
  const flags = ["-O3", "-march=x86-64-v4", "-ffp-contract=fast", "-fno-math-errno", "-shared", "-fPIC"];
  const files = [`-I${headers.include_dir}`, pathOf("../../peers/avx512.c"), "-o", addon];
  execFileSync(process.env.CC ?? "cc", [...flags, ...files], { stdio: "inherit" });
  const functions: Record<keyof Calls, (...args: unknown[]) => unknown> = require(addon);
  const calls = Object.getOwnPropertyNames(functions).map((name) => [name, binder(Reflect.get(functions, name))]);
  return { name: HAND_NATIVE, storage: ORDINARY, calls: Object.fromEntries(calls) };
}
