import type { Command } from "commander";
import {
  type ArrayFunctionDescription,
  type ExplainedChoice,
  type ExplainedOverload,
  type ExplainOptions,
  explain,
} from "../index.js";
import { groupBy, unique } from "../model/collections.js";
import { formatLocation } from "../model/diagnostic.js";
import { describeTypes } from "../model/element-types.js";
import { listOf } from "../model/wording.js";
import { indent, oneLine } from "../print/text.js";
import { builtinOption, dirsArgument, jsonOption } from "./options.js";
import { type Finish, formatCollisions, printDiagnostics, printJson } from "./output.js";

type Flags = Omit<ExplainOptions, "name" | "dirs"> & { readonly json?: boolean };

export function addExplain(program: Command, finish: Finish): void {
  program
    .command("explain")
    .description("show which definition of a primitive wins, from where and why, and the code that it expands to")
    .argument("<name>", "a name, a functor or an array function, as in add, maskAdd, f32.add or sum")
    .addArgument(dirsArgument())
    .option("--target <list>", "target names (default: all)")
    .option("--type <list>", "element types or groups of them (default: all)")
    .addOption(builtinOption())
    .addOption(jsonOption())
    .action(async (name: string, dirs: string[], flags: Flags) => {
      const result = await explain({ name, dirs, ...flags });
      if (flags.json) {
        printJson(result);
      } else {
        const collisions = formatCollisions(result.collisions).map(indent);
        const sections = [
          ...result.overloads.map(describeOverload),
          ...(result.arrayFunction ? [describeArrayFunction(result.arrayFunction)] : []),
          ...(collisions.length > 0 ? [["Collisions", ...collisions].join("\n")] : []),
        ];
        // An author's text must not steer the terminal.
        if (sections.length > 0) console.log(sections.join("\n\n").replace(/[^\P{Cc}\n\t]/gu, "\ufffd"));
        printDiagnostics(result.diagnostics);
      }
      finish(result.ok);
    });
}

function describeOverload({ functor, signature, summary, types, location, choices }: ExplainedOverload): string {
  const origin = `${functor ? `functor ${functor}` : "a form, in kernel TypeScript"}, for ${describeTypes(types)}, at ${formatLocation(location)}`;
  const isNarrow = unique(choices.map(({ target, type }) => `${target} ${type}`)).length === 1;
  const alike = groupBy(choices, (choice) =>
    JSON.stringify([choice.target, choice.location, choice.reason, choice.passedOver]),
  );
  const sections = Array.from(alike.values(), (group) => indent(describeChoices(group, isNarrow)));
  return [[signature, indent(oneLine(summary)), indent(origin)].join("\n"), ...sections].join("\n\n");
}

function describeArrayFunction({ signature, summary, types, functors, kernels }: ArrayFunctionDescription): string {
  const applied = functors.length > 0 ? `, which applies ${listOf(functors, "or")}` : "";
  const sections = kernels.map((kernel) => {
    const head = `${describeTypes(kernel.types)}: the kernel ${kernel.name}, from ${formatLocation(kernel.location)}`;
    return indent(`${head}\n${indent(kernel.code)}`);
  });
  const origin = `a function of /array${applied}, for ${describeTypes(types)}`;
  return [[signature, indent(oneLine(summary)), indent(origin)].join("\n"), ...sections].join("\n\n");
}

/** Types that fare alike are listed together, with the code of one. For one target and type, its callees follow. */
function describeChoices(group: readonly [ExplainedChoice, ...ExplainedChoice[]], withCallees: boolean): string {
  const shown = group.find(({ type }) => type === "f32") ?? group.find(({ type }) => type === "i32") ?? group[0];
  const { target, type, to, provision, location, reason, passedOver, code, calls } = shown;
  const seconds = to ? ` to ${describeTypes(group.flatMap((one) => one.to ?? []))}` : "";
  const callees = unique(calls.map((call) => `${call.label} (${call.provision})`));
  const lines = [
    `why: ${reason}`,
    ...passedOver.map((rival) => `not used: ${rival.reason}, at ${formatLocation(rival.location)}`),
    ...(callees.length > 0 ? [`calls: ${callees.join(", ")}`] : []),
    ...(code === null ? [] : [`code for ${type}${to ? ` to ${to}` : ""}:`, indent(code)]),
    ...(withCallees && target !== "reference" ? calls.map((call) => indent(call.code)) : []),
  ];
  const head = `${target}, ${describeTypes(group.map((one) => one.type))}${seconds}: ${provision}, from ${formatLocation(location)}`;
  return [head, ...lines.map(indent)].join("\n");
}
