import { join } from "node:path";
import type { Command } from "commander";
import { init } from "../index.js";
import { type Finish, printDiagnostics } from "./output.js";

export function addInit(program: Command, finish: Finish): void {
  program
    .command("init")
    .description("start a project with a custom primitive, a kernel, a test and a CI workflow")
    .argument("[dir]", "the project's folder", ".")
    .action(async (dir: string) => {
      const { ok, diagnostics, files, testScript } = await init({ dir });
      printDiagnostics(diagnostics);
      for (const path of files) console.log(`wrote ${join(dir, path)}`);
      const where = dir === "." ? "" : ` in ${dir}`;
      if (ok) console.log(`\nNext${where}: \`npm install\`, then \`npm run ${testScript}\`.`);
      finish(ok);
    });
}
