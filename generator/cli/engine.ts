import { setFlagsFromString } from "node:v8";

// A command runs much code, and little of it for long. Left alone, V8 spends as much time optimizing it as running it,
// which holds up a machine with few cores. Only the command line does this: the API leaves its host's engine alone.

/** These are the flags of Node 20's V8. Later ones have a quicker compiler for code that is only warm. */
function setFlags(...flags: readonly string[]): void {
  if (process.versions.v8.startsWith("11.3.")) for (const flag of flags) setFlagsFromString(flag);
}

/** For a build, which uses TypeScript and Binaryen briefly. */
export function optimizeOnlyHotCode(): void {
  setFlags("--interrupt-budget=600000", "--wasm-tiering-budget=1000000000");
}

/** For work on a whole library. Lowering is deeply recursive, and inlining it costs V8 more than it gains. */
export function optimizeCheaply(): void {
  setFlags("--no-turbo-inlining", "--interrupt-budget=200000");
}
