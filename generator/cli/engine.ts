import { setFlagsFromString } from "node:v8";

/**
 * A build runs much of TypeScript and Binaryen, and little of either for long. Left alone, V8 spends as much time
 * optimizing them as running them, which holds up a build on few cores. These are the flags of Node 20's V8.
 */
export function optimizeOnlyHotCode(): void {
  if (!process.versions.v8.startsWith("11.3.")) return;
  setFlagsFromString("--interrupt-budget=600000");
  setFlagsFromString("--wasm-tiering-budget=1000000000");
}
