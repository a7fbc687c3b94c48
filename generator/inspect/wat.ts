import { instructionNames, type WatProblem, withWat } from "../build/binaryen.js";
import { assembleProbe } from "../build/wasm.js";
import { originOf } from "../expand/origin.js";
import { groupBy } from "../model/collections.js";
import type { Target } from "../model/definitions.js";
import { attempt, type Diagnostic, error } from "../model/diagnostic.js";
import { labelOf } from "../model/library.js";
import { didYouMean, quoted } from "../model/wording.js";
import { symbolOf, tall, WatModule } from "../print/wat/context.js";
import { printFunction } from "../print/wat/functions.js";
import { printPreamble } from "../print/wat/module.js";
import type { NativeRoutine } from "./inspect.js";

interface Failure {
  readonly problem: WatProblem;
  readonly moduleText: string;
}

/** Assembles the definitions. They go into one module, and only if that fails is each tried alone. */
export function inspectWat(routines: readonly NativeRoutine[], target: Target): readonly Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  if (!attempt(diagnostics, () => assembleProbe(target))) return diagnostics;
  const byDefinition = Array.from(groupBy(routines, ({ native }) => native.definition).values());
  const balanced = byDefinition.filter((own) => {
    const [fault] = own.flatMap((routine) => unbalanced(routine) ?? []);
    if (fault) diagnostics.push(fault);
    return !fault;
  });
  if (!failureOf(balanced.flat(), target)) return diagnostics;
  for (const own of balanced.filter((some) => failureOf(some, target))) {
    const culprit = own.find((routine) => failureOf([routine], target));
    const failure = culprit && failureOf([culprit], target);
    if (failure) diagnostics.push(describe(culprit, failure, target));
  }
  return diagnostics;
}

function failureOf(routines: readonly NativeRoutine[], target: Target): Failure | undefined {
  const module = new WatModule(target);
  const functions = routines.map((shape) => printFunction({ symbol: symbolOf(shape), shape }, module));
  const moduleText = tall("module", [...printPreamble(module, functions), ...functions]);
  const fail = (problem: WatProblem): Failure => ({ problem, moduleText });
  return withWat(moduleText, target, () => undefined, fail);
}

/** A parser would notice this only at the end of the module. */
function unbalanced({ native: { text, definition } }: NativeRoutine): Diagnostic | undefined {
  const fault = (message: string, offset: number): Diagnostic =>
    error("wasm/syntax", message, originOf(definition.body, text, offset));
  const open: number[] = [];
  for (const { 0: token, index } of text.matchAll(/;;[^\n]*|\(;.*?;\)|[()]/gs)) {
    if (token === "(") open.push(index);
    if (token === ")" && open.pop() === undefined) return fault("This `)` closes nothing. Remove it.", index);
  }
  const unclosed = open.pop();
  return unclosed === undefined ? undefined : fault("This `(` is never closed. Add a `)`.", unclosed);
}

function describe(routine: NativeRoutine, { problem, moduleText }: Failure, target: Target): Diagnostic {
  const { text, definition } = routine.native;
  const report = (message: string, offset: number): Diagnostic =>
    error(
      `wasm/${problem.kind}`,
      `${message} (In \`${labelOf(routine.instance)}\` on ${target.name}.)`,
      originOf(definition.body, text, Math.max(0, offset)),
    );
  if (problem.kind === "invalid") {
    const { instruction = "", message } = problem;
    const offset = instruction === "" ? -1 : text.indexOf(instruction);
    const subject = offset < 0 ? "This body" : `\`${instruction}\``;
    return report(`${subject} is not valid here: ${message}. ${fixFor(message, routine, target)}`, offset);
  }
  const word = /^[^\s()]*/.exec(moduleText.slice(problem.offset))?.[0] ?? "";
  const offset = offsetInBody(text, moduleText, problem.offset);
  if (offset === undefined) return report(`A helper that this uses has a fault at \`${word}\`: ${problem.message}.`, 0);
  if (problem.message === "unrecognized instruction") {
    const hint = didYouMean(word, instructionNames()) || " Check its spelling, and that this shape has it.";
    return report(`\`${word}\` is not a WebAssembly instruction.${hint}`, offset);
  }
  const [, local] = /^local (\S+) does not exist/.exec(problem.message) ?? [];
  if (local) {
    const params = routine.params.map(({ name }) => `$${name}`);
    const fix = `${params.length > 0 ? `Use ${quoted(params, "or")}, or declare` : "Declare"} it with \`(local …)\`.`;
    return report(`There is no local \`${local}\`. ${fix}`, text.lastIndexOf(local, offset));
  }
  const isShort = problem.message.includes("empty stack");
  const message = isShort
    ? "An operand or the result is missing here. Add it."
    : `This does not parse: ${problem.message}.`;
  return report(message, offset);
}

/** The body ends the module, indented, so its lines are counted from the end. */
function offsetInBody(body: string, moduleText: string, offset: number): number | undefined {
  const bodyLines = body.split("\n");
  const start = moduleText.lastIndexOf(body.replace(/\n(?=.)/g, "\n    "));
  if (start < 0 || offset < start) return undefined;
  const before = moduleText.slice(start, offset).split("\n");
  const indentation = before.slice(1).filter((_, line) => bodyLines[line + 1]).length * 4;
  return Math.min(offset - start - indentation, body.length - 1);
}

function fixFor(message: string, { result }: NativeRoutine, target: Target): string {
  if (/feature/.test(message)) return `Move it to a target whose \`features\` allow it: ${target.name} does not.`;
  if (!/body type|dropped/.test(message)) return "Check its operands.";
  return `It must leave ${result ? `one \`${new WatModule(target).typeName(result)}\`` : "no value"}.`;
}
