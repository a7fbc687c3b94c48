import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { ORDINARY } from "../peers/entrant.js";
import { storageIn } from "../peers/hand-wasm.js";
import { argumentsOf, bound, type Entrant } from "./entrants.js";

export const CLANG_WASM = "clang, Wasm";
export const CLANG_NATIVE = "clang, native";

/** The machine lacks a tool. Any other failure is a fault of the benchmark. */
export class MissingTool extends Error {}

const require = createRequire(import.meta.url);
const pathOf = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));
const sourceOf = (name: string): string => pathOf(`../../peers/loops/${name}.c`);
const runs = (command: string): boolean => spawnSync(command, ["--version"]).status === 0;

/** JavaScript never fuses a product with a sum, so neither may the exact loops. */
const MATH_FLAGS = { exact: "-ffp-contract=off", fast: "-ffast-math" };
const MEMORY_BYTES = 2 ** 24;

function findClang(): string {
  const names = process.env.CLANG ? [process.env.CLANG] : ["clang", "clang-19"];
  const found = names.find(runs);
  if (!found) throw new MissingTool(`cannot run ${names.join(" or ")}; name a compiler in CLANG`);
  return found;
}

/** The link has no `-ffast-math`, which could make the whole process flush subnormal numbers. */
function buildLoops(clang: string, output: string, flags: readonly string[], linking: readonly string[]): void {
  const run = (...args: string[]): unknown => execFileSync(clang, ["-O3", ...flags, ...args], { stdio: "inherit" });
  const objects = Object.entries(MATH_FLAGS).map(([name, math]) => {
    const object = `${output}.${name}.o`;
    run(math, "-c", sourceOf(name), "-o", object);
    return object;
  });
  run(...objects, ...linking, "-o", output);
}

/** Addresses are worked out beforehand, so a timed call is the bare exported function. */
export function clangWasm(): Entrant {
  const [clang, output] = [findClang(), pathOf("clang.wasm")];
  const linker = execFileSync(clang, ["--target=wasm32", "-print-prog-name=wasm-ld"], { encoding: "utf8" }).trim();
  if (!runs(linker)) throw new MissingTool("there is no wasm-ld, which comes with lld");
  // The stack stays below the addresses that `storageIn` hands out.
  const layout = `-Wl,--no-entry,--export-all,--stack-first,-z,stack-size=32768,--initial-memory=${MEMORY_BYTES}`;
  buildLoops(clang, output, ["--target=wasm32", "-msimd128", "-mbulk-memory"], ["-nostdlib", layout]);
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(readFileSync(output)));
  if (!(exports.memory instanceof WebAssembly.Memory)) throw new Error("The module from clang exports no memory.");
  return {
    name: CLANG_WASM,
    storage: storageIn(exports.memory),
    bind: (name, call) => {
      const args = argumentsOf(call).map((arg) => (typeof arg === "number" ? arg : arg.byteOffset));
      return bound(exports[name], [...args, ...call.lengths]);
    },
  };
}

export function clangNative(): Entrant {
  const output = pathOf("clang.node");
  const headers: { include_dir: string } = require("node-api-headers");
  const linking = ["-shared", `-I${headers.include_dir}`, sourceOf("addon")];
  buildLoops(findClang(), output, ["-march=native", "-fPIC"], linking);
  const loops: Record<string, unknown> = require(output);
  return {
    name: CLANG_NATIVE,
    storage: ORDINARY,
    bind: (name, call) => bound(loops[name], [...argumentsOf(call), ...call.lengths]),
  };
}
