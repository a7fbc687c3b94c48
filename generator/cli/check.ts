import type { Command } from "commander";
import { check } from "../index.js";
import { type Finish, formatCollisions, printDiagnostics } from "./output.js";

interface Flags {
  readonly builtin: boolean;
  readonly json?: boolean;
  readonly collisions?: boolean;
}

export function addCheck(program: Command, finish: Finish): void {
  program
    .command("check")
    .description("validate definitions and find their collisions, without writing anything")
    .argument("[dirs...]", "folders of YAML to add to the built-in library")
    .option("--no-builtin", "leave out the built-in library")
    .option("--collisions", "list the settled collisions too")
    .option("--json", "print the diagnostics and collisions as JSON")
    .action(async (dirs: string[], flags: Flags) => {
      const { ok, diagnostics, collisions } = await check({ dirs, ...flags });
      if (flags.json) {
        console.log(JSON.stringify({ diagnostics, collisions }, undefined, 2));
      } else {
        for (const entry of formatCollisions(collisions.filter(({ settled }) => settled))) console.log(entry);
        printDiagnostics(diagnostics);
        if (ok) console.log("The definitions are valid.");
      }
      finish(ok);
    });
}
