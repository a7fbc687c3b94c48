import type { Command } from "commander";
import { type NativePackage, native } from "../index.js";
import { listOf } from "../model/wording.js";
import { describeSkipped } from "./build-report.js";
import { type Finish, printDiagnostics } from "./output.js";
import { withProgress } from "./progress.js";

export function addNative(program: Command, finish: Finish): void {
  program
    .command("native")
    .description("compile the array functions of an installed package for the C targets")
    .argument("[package]", "its name or folder (default: lanesmith and @lanesmith/primitives, if installed)")
    .option("--targets <list>", "target names, or max, native, with + and - (default: native)")
    .action(async (name: string | undefined, { targets }: { readonly targets?: string }) => {
      const result = await withProgress((onProgress) => native({ package: name, targets, onProgress }));
      printDiagnostics(result.diagnostics);
      for (const line of result.packages.flatMap(describePackage)) console.log(line);
      finish(result.ok);
    });
}

function describePackage({ folder, targets, skipped }: NativePackage): readonly string[] {
  const outcome =
    targets.length > 0 ? `built the array functions for ${listOf(targets)}` : "built nothing, so nothing has changed";
  return [folder, ...[outcome, ...describeSkipped(skipped)].map((line) => `  ${line}`)];
}
