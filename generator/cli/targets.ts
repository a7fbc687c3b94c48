import type { Command } from "commander";
import { type NativeArrays, type TargetInfo, type TargetsResult, targets } from "../index.js";
import { builtinOption, dirsArgument, jsonOption } from "./options.js";
import { type Finish, printDiagnostics, printJson } from "./output.js";

export function addTargets(program: Command, finish: Finish): void {
  program
    .command("targets")
    .description("list the targets, and say which run here and why the others do not")
    .addArgument(dirsArgument())
    .addOption(builtinOption())
    .addOption(jsonOption())
    .action(async (dirs: string[], flags: { readonly builtin: boolean; readonly json?: boolean }) => {
      const result = await targets({ dirs, ...flags });
      if (flags.json) {
        printJson(result);
      } else {
        if (result.targets.length > 0)
          console.log([tabulate(result), "", ...result.arrays.map(describeArrays)].join("\n"));
        printDiagnostics(result.diagnostics);
      }
      finish(result.ok);
    });
}

function tabulate(result: TargetsResult): string {
  const head = ["Target", "Language", "Bits", "Extends", "Runs here"];
  const rows = result.targets.map((target) => {
    const { name, language, bits } = target;
    return [
      name,
      language,
      bits === "lane" ? "one lane" : String(bits),
      target.extends ?? "",
      statusOf(target, result.best),
    ];
  });
  const table = [head, ...rows];
  const widths = head.map((_, column) => Math.max(...table.map((row) => row[column]?.length ?? 0)));
  return table
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column] ?? 0))
        .join("  ")
        .trimEnd(),
    )
    .join("\n");
}

function statusOf({ name, runs, reason, optional, onRequest }: TargetInfo, best: string | null): string {
  if (!runs) return `no: ${reason}`;
  const extras = optional.filter((feature) => feature.runs).map((feature) => `+${feature.name}`);
  return `yes${name === best ? ", the best" : onRequest ? ", if it is named" : ""}${extras.length > 0 ? ` (also ${extras.join(" ")})` : ""}`;
}

function describeArrays({ folder, target, reason }: NativeArrays): string {
  return `The array functions of ${folder} run on ${target ? `${target}.` : `no C target. ${reason}`}`;
}
