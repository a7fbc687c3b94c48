import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { baselineUnits } from "../build/native/addon.js";
import { locateErrors } from "../build/native/errors.js";
import { CompilerError, compileAndLink } from "../build/native/link.js";
import { obstacleToRunning } from "../build/native/probe.js";
import { commandFor, isForeign, linkFlagsOf, toolchainFor } from "../build/native/toolchain.js";
import type { Routine } from "../compile/ir/nodes.js";
import { representationOf } from "../expand/variables.js";
import { present } from "../model/collections.js";
import type { Target } from "../model/definitions.js";
import { Fault } from "../model/diagnostic.js";
import { capitalized } from "../model/wording.js";
import { type Boundary, printKernelUnit } from "../print/c/kernels.js";
import { CUnit } from "../print/c/unit.js";
import type { Backend, BackendOptions, Probe } from "./backend.js";

/** The types that a target may hold a mask in, if it is not a vector. */
const INTEGER_TYPE = /^(__mmask\d+|u?int\d+_t|unsigned.*)$/;

/** Every value but an array lies in its slot of the frame, and the host passes that slot's address. */
const THROUGH_SLOTS: Boundary = {
  receive: (type, name, arg) => [`${type} ${name};`, `memcpy(&${name}, ${arg}.data, sizeof ${name});`],
  give: (type, value) => [
    `{ const ${type} ls_given = ${value}; memcpy(ls_result->data, &ls_given, sizeof ls_given); }`,
  ],
};

export function cBackend({ emulate = false, sanitize = false }: BackendOptions): Backend {
  return {
    obstacle(target) {
      if (isForeign(target) && !emulate) return `It is for ${target.architecture}. Add --emulate to run it under QEMU.`;
      const obstacle = obstacleToRunning(toolchainFor(target), target);
      return obstacle && `${capitalized(obstacle)}.`;
    },

    holdsMaskAsBits: (target) => INTEGER_TYPE.test(representationOf(target, "mask", "i32")),

    async buildHost(target, probes, folder) {
      const toolchain = toolchainFor(target);
      const marked: Routine[] = [];
      const functions = probes.map(({ code }) => code);
      const text = printKernelUnit(functions, new CUnit(target, true, marked), THROUGH_SLOTS) + printOffsets(probes);
      const mostParams = Math.max(128, ...functions.map(({ params }) => params.length));
      const sources = [
        { name: target.name, text, flags: target.features },
        ...baselineUnits("test-host.c", [`-DLS_MOST_PARAMS=${mostParams}`], [target], ""),
      ];
      // Less than -O1 would not do: intrinsics need constants that only inlining reveals.
      const flags = ["-O1", ...(sanitize ? sanitizersFor(target) : [])];
      try {
        const program = join(folder, "host");
        const binary = await compileAndLink(toolchain.compiler, sources, flags, linkFlagsOf(toolchain));
        writeFileSync(program, binary, { mode: 0o700 });
        return commandFor(toolchain, program);
      } catch (thrown) {
        if (!(thrown instanceof CompilerError)) throw thrown;
        throw new Fault(present(locateErrors(thrown, marked, target)[0], "the compiler's error"));
      }
    },
  };
}

/** An emulator cannot give the address sanitizer its shadow memory. */
function sanitizersFor(target: Target): readonly string[] {
  return [
    `-fsanitize=${isForeign(target) ? "" : "address,"}undefined,float-cast-overflow`,
    "-fno-sanitize-recover=all",
  ];
}

function printOffsets(probes: readonly Probe[]): string {
  const rows = probes.map(({ layout: { params, result } }) => [...params, result].map((slot) => slot?.offset ?? 0));
  return `const uint32_t *const ls_offsets[] = {\n${rows.map((row) => `(const uint32_t[]){${row}},\n`).join("")}0};\n`;
}
