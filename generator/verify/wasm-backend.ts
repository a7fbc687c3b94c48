import type { WasmHost } from "../../templates/testing/node-host.js";
import { type Slot, STATUS } from "../../templates/testing/protocol.js";
import { assembleWat } from "../build/wasm.js";
import { routinesUsedBy } from "../compile/ir/usage.js";
import { representationOf } from "../expand/variables.js";
import { present } from "../model/collections.js";
import type { Target } from "../model/definitions.js";
import { symbolOf, WatModule } from "../print/wat/context.js";
import { printFunction } from "../print/wat/functions.js";
import { layOutTables, printPreamble } from "../print/wat/module.js";
import type { Backend, Probe } from "./backend.js";
import { flagsToRun } from "./engine-flags.js";
import { writeNodeHost } from "./scripts.js";

const engineFlags = new WeakMap<Target, readonly string[]>();

export const WASM_BACKEND: Backend = {
  obstacle(target) {
    if (typeof WebAssembly === "undefined") return "This Node has no WebAssembly.";
    const needed = flagsToRun(target);
    if (!needed) return `Node ${process.versions.node} fails its probe. It needs ${target.features.join(", ")}.`;
    engineFlags.set(target, needed);
    return undefined;
  },

  holdsMaskAsBits: (target) => representationOf(target, "mask", "i32") !== "v128",

  buildHost(target, probes, folder) {
    const module = new WatModule(target);
    const routines = routinesUsedBy(probes.map(({ code }) => code));
    const functions = [
      ...routines.map((shape) => printFunction({ symbol: symbolOf(shape), shape }, module)),
      ...probes.flatMap((probe, index) => [
        printFunction({ symbol: `probe.${index}`, shape: probe.code, takesAllLengths: true }, module),
        printEntry(probe, index, module),
      ]),
    ];
    const text = `(module\n${[...printPreamble(module, functions), ...functions].join("\n")}\n)`;
    const host: WasmHost = {
      base64: Buffer.from(assembleWat(text, target, target.location)).toString("base64"),
      statuses: Array.from(module.failures.values(), ({ error }) => STATUS[error]),
      tableBytes: layOutTables(module).bytes.length,
    };
    const { command, args } = writeNodeHost(folder, `host.callingWasm(${JSON.stringify(host)})`);
    return { command, args: [...(engineFlags.get(target) ?? []), ...args] };
  },
};

/** A function that takes the address of a frame, and calls the probe on what is in it. */
function printEntry({ code, layout }: Probe, index: number, module: WatModule): string {
  const load = (type: string, offset: number): string => `(${type}.load offset=${offset} (local.get $frame))`;
  const args = code.params.map((param, position) => {
    const { offset }: Slot = present(layout.params[position], "a parameter's slot");
    if (param.kind === "variable") return load(module.typeName(param.type), offset);
    return `(i32.add (local.get $frame) ${load("i32", offset)}) ${load("i32", offset + 4)}`;
  });
  const call = `(call $probe.${index} ${args.join(" ")})`;
  const body =
    code.result && layout.result
      ? `(${module.typeName(code.result)}.store offset=${layout.result.offset} (local.get $frame) ${call})`
      : call;
  return `(func (export "${index}") (param $frame i32) ${body})`;
}
