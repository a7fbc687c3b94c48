import type { Command } from "commander";
import { type TestFailure, type TestOptions, type TestResult, test } from "../index.js";
import { groupBy } from "../model/collections.js";
import { error, formatLocation } from "../model/diagnostic.js";
import { counted, listOf } from "../model/wording.js";
import { formatAnnotation } from "./format.js";
import { builtinOption, dirsArgument, formatOption, jsonOption, targetsOption } from "./options.js";
import { type Finish, type Format, printDiagnostics, printJson } from "./output.js";
import { withProgress } from "./progress.js";

type Flags = Omit<TestOptions, "dirs"> & { readonly json?: boolean; readonly format?: Format };

/** A few names are worth listing. More are only counted. */
const MOST_NAMES = 8;

export function addTest(program: Command, finish: Finish): void {
  program
    .command("test")
    .description("run primitives on each target that runs here, against their references and examples")
    .addArgument(dirsArgument())
    .option("--primitives <list>", "names, functors or families (default: what the folders define or change, or all)")
    .option("--all", "test the built-in primitives too, even where the folders leave them as they are")
    .option("--types <list>", "element types or groups of them (default: all)")
    .addOption(targetsOption("all"))
    .option("--bits <list>", "the widths at which portable bodies run on reference: 64 to 1024, or all (default: 128)")
    .option("--seed <integer>", "for the random inputs (default: 1)", Number)
    .option("--emulate", "cross-compile the C targets of other processors, and run them under QEMU")
    .option("--sanitize", "compile the C targets with the address and undefined-behaviour sanitizers")
    .addOption(builtinOption())
    .addOption(jsonOption())
    .addOption(formatOption())
    .action(async (dirs: string[], flags: Flags) => {
      const result = await withProgress((onProgress) => test({ dirs, ...flags, onProgress }));
      if (flags.json) {
        printJson(result);
      } else {
        const alike = groupBy(result.failures, ({ functor, target }) => `${functor} ${target}`);
        for (const group of alike.values()) {
          const [{ message, locations }] = group;
          if (flags.format === "github") console.log(formatAnnotation(error("test/failure", message, ...locations)));
          console.error(describeFailures(group, dirs, flags));
        }
        printDiagnostics(result.diagnostics, flags.format);
        if (result.ok || result.targets.length + result.skipped.length > 0) console.log(summarize(result).join("\n"));
      }
      finish(result.ok);
    });
}

/** One body usually fails alike for several types, so the first is shown and the rest are named. */
function describeFailures(
  [first, ...others]: readonly [TestFailure, ...TestFailure[]],
  dirs: readonly string[],
  { emulate, sanitize }: Flags,
): string {
  const { functor, target, type, bits, inputs, expected, actual, seed, message, locations } = first;
  const [body, example] = locations.map(formatLocation);
  const width = target === "reference" && bits !== "lane" ? ` --bits ${bits}` : "";
  const folders = dirs.map((dir) => (/^[\w./-]+$/.test(dir) ? dir : JSON.stringify(dir)));
  const command = [
    "lanesmith test",
    ...folders,
    `--primitives ${functor} --types ${type} --targets ${target}${width} --seed ${seed}`,
    ...(emulate ? ["--emulate"] : []),
    ...(sanitize ? ["--sanitize"] : []),
  ];
  const rows = [
    ...Object.entries(inputs),
    ["expected", expected],
    ["actual", actual],
    ...(example ? [["example", example]] : []),
    ...(others.length > 0
      ? [["also for", others.map((one) => (one.to ? `${one.type}→${one.to}` : one.type)).join(" ")]]
      : []),
    ["repeat", command.join(" ")],
  ];
  const column = Math.max(...rows.map(([label = ""]) => label.length));
  const lines = rows.map(([label = "", text]) => `  ${label.padEnd(column)}  ${text}`);
  return [`${body}: FAIL ${message.replaceAll("\n", "\n  ")}`, ...lines, ""].join("\n");
}

function summarize({ ok, seed, scope, functors, targets, skipped, failures }: TestResult): readonly string[] {
  const names = functors.length <= MOST_NAMES && functors.length > 0 ? ` (${listOf(functors)})` : "";
  const reach =
    scope === "custom" ? ", which is what the folders define or change. Add --all for the built-in ones too" : "";
  const column = Math.max(...[...targets, ...skipped].map(({ target }) => target.length));
  return [
    `Tested ${counted(functors.length, "functor")}${names} with seed ${seed}${reach}.`,
    ...targets.map(({ target, functions, calls, failed, holes }) => {
      const outcome =
        failed > 0
          ? `${failed} of ${counted(functions, "function")} FAILED`
          : `${counted(functions, "function")} passed`;
      return `  ${target.padEnd(column)}  ${outcome}, in ${counted(calls, "call")}${holes > 0 ? `; ${holes} not supported` : ""}`;
    }),
    ...skipped.map(({ target, reason }) => `  ${target.padEnd(column)}  skipped: ${reason}`),
    ...(ok
      ? []
      : [failures.length > 0 ? `${counted(failures.length, "failure")}.` : "Not everything could be tested."]),
  ];
}
