import { acrossTargets, type Collision } from "../collisions/collision.js";
import type { Diagnostic } from "../model/diagnostic.js";
import { counted, listOf } from "../model/wording.js";
import { formatAnnotation, TextFormat } from "./format.js";

export const EXIT = { success: 0, fault: 1, usage: 2 } as const;

/** What a command does with its outcome. */
export type Finish = (ok: boolean) => void;

export type Format = "text" | "github";

export function printJson(result: object): void {
  console.log(JSON.stringify(result, undefined, 2));
}

export function printDiagnostics(diagnostics: readonly Diagnostic[], format: Format = "text"): void {
  const { NO_COLOR, TERM } = process.env;
  const text = new TextFormat(process.stderr.isTTY === true && !NO_COLOR && TERM !== "dumb");
  for (const diagnostic of diagnostics) {
    if (format === "github") console.log(formatAnnotation(diagnostic));
    console.error(text.format(diagnostic));
  }
  const errors = diagnostics.filter(({ severity }) => severity === "error").length;
  if (errors > 0) console.error(`${counted(errors, "error")}.`);
}

export function formatCollisions(collisions: readonly Collision[]): readonly string[] {
  return acrossTargets(collisions).map(({ name, kind, functors, targets, types, settled, outcome }) => {
    const state = settled ? "settled" : "not settled";
    return `${name}: ${listOf(functors)} are ${kind} on ${listOf(targets)}, for ${types.join(" ")}\n  ${state}: ${outcome}`;
  });
}
