import type { Command } from "commander";
import { check } from "../index.js";
import { type Finish, type Format, formatCollisions, formatOption, printDiagnostics } from "./output.js";
import { withProgress } from "./progress.js";

interface Flags {
  readonly builtin: boolean;
  readonly format?: Format;
  readonly json?: boolean;
  readonly collisions?: boolean;
}

export function addCheck(program: Command, finish: Finish): void {
  program
    .command("check")
    .description("validate definitions and find their collisions, without writing anything")
    .argument("[dirs...]", "folders of YAML to add to the built-in library")
    .option("--no-builtin", "leave out the built-in library")
    .option("--targets <list>", "target names, or min, max, native, none, with + and - (default: all)")
    .option("--collisions", "list the settled collisions too")
    .option("--json", "print the diagnostics and collisions as JSON")
    .addOption(formatOption().conflicts("json"))
    .action(async (dirs: string[], flags: Flags) => {
      const { ok, diagnostics, collisions } = await withProgress((onProgress) => check({ dirs, ...flags, onProgress }));
      if (flags.json) {
        console.log(JSON.stringify({ diagnostics, collisions }, undefined, 2));
      } else {
        for (const entry of formatCollisions(collisions.filter(({ settled }) => settled))) console.log(entry);
        printDiagnostics(diagnostics, flags.format);
        if (ok) console.log("The definitions are valid.");
      }
      finish(ok);
    });
}
