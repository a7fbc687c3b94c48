import { MATH_FUNCTIONS } from "../../compile/ir/nodes.js";
import { unique } from "../../model/collections.js";
import { handWritten } from "../../print/c/preamble.js";
import { buildsForWindows, type Compiler, defines } from "./compiler.js";
import type { CSource } from "./link.js";

/** How an addon is put together for an operating system. */
export interface System {
  /** For every unit. Only the addon's entry point is visible, so two addons in one process share no symbol. */
  readonly addonFlags: readonly string[];
  /** For the unit that calls Node. */
  readonly glueFlags: readonly string[];
  readonly linkFlags: readonly string[];
  /** The units that find what the addon calls, where the system's own way will not do. `glue` is the code that calls Node. */
  importsOf(glue: string): readonly CSource[];
}

const ELF: System = {
  addonFlags: ["-fPIC", "-fvisibility=hidden"],
  // Calls into Node go straight to their addresses, not through stubs.
  glueFlags: ["-fno-plt"],
  linkFlags: ["-shared"],
  importsOf: () => [],
};

const GLIBC: System = { ...ELF, importsOf: () => [standIn("glibc-hypot")] };

const APPLE: System = { ...ELF, glueFlags: [], linkFlags: ["-bundle", "-undefined", "dynamic_lookup"] };

const WINDOWS: System = {
  addonFlags: [],
  glueFlags: ["-DNAPI_EXTERN=__declspec(dllimport)"],
  // The compiler's own libraries are linked in, since no other machine has them.
  linkFlags: ["-shared", "-static", "-Wl,--no-insert-timestamp"],
  importsOf(glue) {
    const calls = unique(glue.match(/\b(napi|node_api)_\w+(?=\()/g) ?? []).map((name) => `each(${name})`);
    const math = Object.entries(MATH_FUNCTIONS).map(([name, arity]) => `of${arity}(${name})`);
    return [
      standIn("windows-imports", `#define LS_NODE_API(each) ${calls.join(" ")}`),
      standIn("windows-math", `#define LS_MATH(of1, of2) ${math.join(" ")}`),
    ];
  },
};

/** It defines functions of a library, which the compiler must not turn back into calls of themselves. */
function standIn(name: string, preamble = ""): CSource {
  return { name, text: `${preamble}\n${handWritten(`${name}.c`)}\n`, flags: ["-fno-builtin"] };
}

export function systemOf(compiler: Compiler): System {
  if (buildsForWindows(compiler)) return WINDOWS;
  if (defines(compiler, "__APPLE__")) return APPLE;
  return defines(compiler, "__GLIBC__") ? GLIBC : ELF;
}
