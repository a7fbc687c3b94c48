import type { Command } from "commander";
import { type DocsOptions, docs } from "../index.js";
import { counted } from "../model/wording.js";
import { type Finish, printDiagnostics } from "./output.js";
import { withProgress } from "./progress.js";

export function addDocs(program: Command, finish: Finish): void {
  program
    .command("docs")
    .description("write a static reference site for the library, custom definitions included")
    .argument("[dirs...]", "folders of YAML to add to the built-in library")
    .option("--out <dir>", "the site's folder", "site")
    .option("--title <text>", "the site's title (default: Lanesmith)")
    .option("--targets <list>", "target names, or min, max, native, none, with + and - (default: all)")
    .option("--no-builtin", "leave out the built-in library")
    .action(async (dirs: string[], flags: Omit<DocsOptions, "dirs">) => {
      const { ok, diagnostics, outputs } = await withProgress((onProgress) => docs({ dirs, ...flags, onProgress }));
      printDiagnostics(diagnostics);
      if (ok) console.log(`${flags.out}: ${counted(outputs.length, "file")}. Open ${outputs[0]} in a browser.`);
      finish(ok);
    });
}
