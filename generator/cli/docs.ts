import type { Command } from "commander";
import { type DocsOptions, docs } from "../index.js";
import { counted } from "../model/wording.js";
import { builtinOption, dirsArgument, targetsOption } from "./options.js";
import { type Finish, printDiagnostics } from "./output.js";
import { withProgress } from "./progress.js";

export function addDocs(program: Command, finish: Finish): void {
  program
    .command("docs")
    .description("write a static reference site for the library, custom definitions included")
    .addArgument(dirsArgument())
    .option("--out <dir>", "the site's folder", "site")
    .option("--title <text>", "the site's title (default: Lanesmith)")
    .addOption(targetsOption("all"))
    .addOption(builtinOption())
    .action(async (dirs: string[], flags: Omit<DocsOptions, "dirs">) => {
      const { ok, diagnostics, outputs } = await withProgress((onProgress) => docs({ dirs, ...flags, onProgress }));
      printDiagnostics(diagnostics);
      if (ok) console.log(`${flags.out}: ${counted(outputs.length, "file")}. Open ${outputs[0]} in a browser.`);
      finish(ok);
    });
}
