import type { Command } from "commander";
import { type CheckOptions, check } from "../index.js";
import { builtinOption, dirsArgument, formatOption, jsonOption, targetsOption } from "./options.js";
import { type Finish, type Format, formatCollisions, printDiagnostics, printJson } from "./output.js";
import { withProgress } from "./progress.js";

type Flags = Omit<CheckOptions, "dirs"> & { readonly json?: boolean; readonly format?: Format };

export function addCheck(program: Command, finish: Finish): void {
  program
    .command("check")
    .description("validate definitions and find their collisions, without writing anything")
    .addArgument(dirsArgument())
    .addOption(builtinOption())
    .addOption(targetsOption("all"))
    .option("--collisions", "list the settled collisions too")
    .addOption(jsonOption())
    .addOption(formatOption())
    .action(async (dirs: string[], flags: Flags) => {
      const { ok, diagnostics, collisions } = await withProgress((onProgress) => check({ dirs, ...flags, onProgress }));
      if (flags.json) {
        printJson({ diagnostics, collisions });
      } else {
        for (const entry of formatCollisions(collisions.filter(({ settled }) => settled))) console.log(entry);
        printDiagnostics(diagnostics, flags.format);
        if (ok) console.log("The definitions are valid.");
      }
      finish(ok);
    });
}
