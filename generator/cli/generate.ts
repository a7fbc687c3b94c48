import type { Command } from "commander";
import { type GenerateOptions, type GenerateResult, generate } from "../index.js";
import { counted, listOf } from "../model/wording.js";
import { type Finish, printDiagnostics } from "./output.js";

export function addGenerate(program: Command, finish: Finish): void {
  program
    .command("generate")
    .description("write the library as a package that is ready to import")
    .argument("[dirs...]", "folders of YAML to add to the built-in library")
    .option("--out <dir>", "the package's folder", "generated")
    .option("--name <name>", "the package's name (default: @lanesmith/primitives)")
    .option("--targets <list>", "target names, or min, max, native, none, with + and - (default: all)")
    .option("--no-builtin", "leave out the built-in library")
    .option("--check", "write nothing, and fail if the package's source is out of date")
    .action(async (dirs: string[], flags: Omit<GenerateOptions, "dirs">) => {
      const result = await generate({ dirs, ...flags });
      printDiagnostics(result.diagnostics);
      if (result.ok) console.log(summarize(result, flags.out));
      finish(result.ok);
    });
}

function summarize({ changed, missing, orphaned, targets }: GenerateResult, out: string): string {
  const written = changed.length + missing.length;
  const work =
    written + orphaned.length === 0 ? "up to date" : `${counted(written, "file")} written, ${orphaned.length} removed`;
  return `${out}: ${work}, for ${listOf(targets)}.`;
}
