import { dirname, resolve } from "node:path";
import type { Command } from "commander";
import { type GenerateOptions, type GenerateResult, generate } from "../index.js";
import { BUILTIN_PRIMITIVES } from "../model/paths.js";
import { counted, listOf } from "../model/wording.js";
import { builtinOption, dirsArgument, formatOption, jsonOption, targetsOption } from "./options.js";
import { type Finish, type Format, printDiagnostics, printJson } from "./output.js";
import { withProgress } from "./progress.js";
import { watchCommand } from "./watch.js";

interface Flags extends Omit<GenerateOptions, "dirs"> {
  readonly watch?: boolean;
  readonly json?: boolean;
  readonly format?: Format;
}

export function addGenerate(program: Command, finish: Finish): void {
  program
    .command("generate")
    .description("write the library as a package that is ready to import")
    .addArgument(dirsArgument())
    .option("--out <dir>", "the package's folder", "generated")
    .option("--name <name>", "the package's name (default: @lanesmith/primitives)")
    .option("--package-version <version>", "the package's version (default: that of Lanesmith)")
    .option("--license <spdx>", "the package's licence, or UNLICENSED (default: MIT)")
    .addOption(targetsOption("all"))
    .option("--types <list>", "keep only these element types or groups, and what they depend on")
    .option("--primitives <list>", "keep only these names, functors or families, and what they depend on")
    .addOption(builtinOption())
    .option("--check", "write nothing, and fail if the package is out of date")
    .option("--watch", "generate again when a definition changes")
    .addOption(jsonOption())
    .addOption(formatOption())
    .action(async (dirs: string[], { watch, json, format, ...flags }: Flags) => {
      const run = async (): Promise<readonly string[]> => {
        const result = await withProgress((onProgress) => generate({ dirs, ...flags, onProgress }));
        if (json) {
          printJson(result);
        } else {
          printDiagnostics(result.diagnostics, format);
          if (result.ok) console.log(summarize(result, flags.out));
        }
        finish(result.ok);
        return [BUILTIN_PRIMITIVES, ...dirs];
      };
      await (watch ? watchCommand({ run, isInput: (file) => isDefinition(file, dirs) }, json) : run());
    });
}

function isDefinition(file: string, dirs: readonly string[]): boolean {
  const holdsAlgorithm = (folder: string): boolean => dirname(file) === resolve(folder, "algorithms");
  return /\.ya?ml$/i.test(file) || (file.endsWith(".ts") && [BUILTIN_PRIMITIVES, ...dirs].some(holdsAlgorithm));
}

function summarize({ changed, missing, orphaned, targets }: GenerateResult, out: string): string {
  const written = changed.length + missing.length;
  const work =
    written + orphaned.length === 0 ? "up to date" : `${counted(written, "file")} written, ${orphaned.length} removed`;
  return `${out}: ${work}, for ${listOf(targets)}.`;
}
