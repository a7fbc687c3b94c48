import { writeFileSync } from "node:fs";
import { baselineUnits } from "../build/native/addon.js";
import { defines } from "../build/native/compiler.js";
import { locateErrors } from "../build/native/errors.js";
import { CompilerError, compileAndLink } from "../build/native/link.js";
import { obstacleToRunning } from "../build/native/probe.js";
import {
  commandFor,
  isForeign,
  linkFlagsOf,
  programIn,
  type Toolchain,
  toolchainFor,
} from "../build/native/toolchain.js";
import type { Routine } from "../compile/ir/nodes.js";
import { representationOf } from "../expand/variables.js";
import { present } from "../model/collections.js";
import type { Target } from "../model/definitions.js";
import { Fault } from "../model/diagnostic.js";
import { ELEMENT_TYPES } from "../model/element-types.js";
import { capitalized } from "../model/wording.js";
import { type Boundary, printKernelUnit } from "../print/c/kernels.js";
import { CUnit } from "../print/c/unit.js";
import type { Backend, BackendOptions, Probe } from "./backend.js";

/** The types that a target may hold a mask in, if it is not a vector. */
const INTEGER_TYPE = /^(__mmask\d+|u?int\d+_t|unsigned.*)$/;

/** Every value but an array lies in its slot of the frame, and the host passes that slot's address. */
function throughSlots(target: Target): Boundary {
  // A register's type may have no size in C.
  const registers = ELEMENT_TYPES.map((type) => representationOf(target, "register", type));
  const sizeOf = (type: string): string =>
    registers.includes(type) && target.bits !== "lane" ? `${target.bits / 8}` : `sizeof(${type})`;
  return {
    receive: (type, name, arg) => [`${type} ${name};`, `memcpy(&${name}, ${arg}.data, ${sizeOf(type)});`],
    give: (type, value) => [
      `{ const ${type} ls_given = ${value}; memcpy(ls_result->data, &ls_given, ${sizeOf(type)}); }`,
    ],
  };
}

export function cBackend({ emulate = false, sanitize = false }: BackendOptions): Backend {
  const toolchainOf = (target: Target): Toolchain =>
    toolchainFor(target, emulate && obstacleToRunning(toolchainFor(target, false), target) !== undefined);
  return {
    obstacle(target) {
      if (isForeign(target) && !emulate) return `It is for ${target.architecture}. Add --emulate to run it under QEMU.`;
      const obstacle = obstacleToRunning(toolchainOf(target), target);
      return obstacle && `${capitalized(obstacle)}.`;
    },

    holdsMaskAsBits: (target) => target.hasPredicates || INTEGER_TYPE.test(representationOf(target, "mask", "i32")),

    async buildHost(target, probes, folder) {
      const toolchain = toolchainOf(target);
      const marked: Routine[] = [];
      const functions = probes.map(({ code }) => code);
      const text =
        printKernelUnit(functions, new CUnit(target, true, marked), throughSlots(target)) + printOffsets(probes);
      const mostParams = Math.max(128, ...functions.map(({ params }) => params.length));
      const sources = [
        { name: target.name, text, flags: target.features },
        ...baselineUnits("test-host.c", [`-DLS_MOST_PARAMS=${mostParams}`], [target], ""),
      ];
      // Less than -O1 would not do: intrinsics need constants that only inlining reveals.
      const flags = ["-O1", ...(sanitize ? sanitizersFor(toolchain) : [])];
      try {
        const program = programIn(folder, "host");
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

/** An emulator cannot give the address sanitizer its shadow memory, and Clang has no runtime for other processors. */
function sanitizersFor({ compiler, emulator }: Toolchain): readonly string[] {
  return [
    `-fsanitize=${emulator ? "" : "address,"}undefined,float-cast-overflow`,
    emulator && defines(compiler, "__clang__") ? "-fsanitize-trap=all" : "-fno-sanitize-recover=all",
  ];
}

function printOffsets(probes: readonly Probe[]): string {
  const rows = probes.map(({ layout: { params, result } }) => [...params, result].map((slot) => slot?.offset ?? 0));
  return `const uint32_t *const ls_offsets[] = {\n${rows.map((row) => `(const uint32_t[]){${row}},\n`).join("")}0};\n`;
}
