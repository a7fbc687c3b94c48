import type { Command } from "commander";
import { type BuildOptions, build } from "../index.js";
import { isKernelFile } from "../load/kernel-files.js";
import { describeBuild, describeLoops } from "./build-report.js";
import { formatOption, jsonOption, targetsOption } from "./options.js";
import { type Finish, type Format, printDiagnostics, printJson } from "./output.js";
import { watchCommand } from "./watch.js";

interface Flags extends Omit<BuildOptions, "files"> {
  readonly json?: boolean;
  readonly format?: Format;
  readonly loops?: boolean;
  readonly watch?: boolean;
}

export function addBuild(program: Command, finish: Finish): void {
  program
    .command("build")
    .description("compile kernels to JavaScript modules that pick the best target at run time")
    .argument("<files...>", "kernel files in TypeScript, or globs")
    .requiredOption("--out <dir>", "the folder for the modules")
    .addOption(targetsOption("scalar simd128 relaxed"))
    .option("--baseline <target>", "leave out the targets below this one, and fail at load on a machine without it")
    .option("--emit", "keep the WAT and Wasm, or the C, beside each module")
    .option("--loops", "list each loop with its lanes, or with what keeps it from running in lanes")
    .option("--watch", "build again when a kernel file, a file that it imports or the library changes")
    .addOption(jsonOption())
    .addOption(formatOption())
    .action(async (files: string[], { loops, watch, json, format, ...flags }: Flags) => {
      const run = async (): Promise<readonly string[]> => {
        const result = await build({ files, ...flags });
        if (json) {
          printJson(result);
        } else {
          printDiagnostics(result.diagnostics, format);
          for (const line of [...describeBuild(result), ...(loops && result.ok ? describeLoops(result) : [])])
            console.log(line);
        }
        finish(result.ok);
        return result.inputs;
      };
      await (watch ? watchCommand({ run, isInput: isKernelFile }, json) : run());
    });
}
