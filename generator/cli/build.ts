import type { Command } from "commander";
import { type BuildOptions, type BuiltKernel, build } from "../index.js";
import { groupBy } from "../model/collections.js";
import { counted, listOf } from "../model/wording.js";
import { type Finish, printDiagnostics } from "./output.js";

export function addBuild(program: Command, finish: Finish): void {
  program
    .command("build")
    .description("compile kernels to JavaScript modules that pick the best target at run time")
    .argument("<files...>", "kernel files, in TypeScript")
    .requiredOption("--out <dir>", "the folder for the modules")
    .option(
      "--targets <list>",
      "target names, or min, max, native, none, with + and - (default: scalar simd128 relaxed)",
    )
    .option("--emit", "keep each kernel's WAT and Wasm beside its module")
    .action(async (files: string[], flags: Omit<BuildOptions, "files">) => {
      const { ok, diagnostics, kernels } = await build({ files, ...flags });
      printDiagnostics(diagnostics);
      for (const line of describeBuild(kernels)) console.log(line);
      finish(ok);
    });
}

function describeBuild(kernels: readonly BuiltKernel[]): readonly string[] {
  const alike = groupBy(kernels, ({ file, targets }) => `${file} ${targets}`);
  return [
    ...Array.from(
      alike.values(),
      (group) => `${group[0].file}: built ${counted(group.length, "kernel")} for ${listOf(group[0].targets)}.`,
    ),
    ...kernels.flatMap(({ name, skipped }) =>
      skipped.map(({ target, reason }) => `  skipped ${target} for ${name}: ${reason}`),
    ),
  ];
}
