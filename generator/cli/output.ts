import type { Collision } from "../collisions/collision.js";
import { groupBy, unique } from "../model/collections.js";
import { type Diagnostic, formatLocation } from "../model/diagnostic.js";
import { counted, listOf } from "../model/wording.js";

export const EXIT = { success: 0, fault: 1, usage: 2 } as const;

/** What a command does with its outcome. */
export type Finish = (ok: boolean) => void;

export function formatDiagnostic({ severity, code, message, locations: [first, ...others] }: Diagnostic): string {
  const unmentioned = others.map(formatLocation).filter((place) => !message.includes(place));
  const head = `${first ? `${formatLocation(first)}: ` : ""}${severity} ${code}: ${message.replaceAll("\n", "\n  ")}`;
  return [head, ...unmentioned.map((place) => `  see ${place}`)].join("\n");
}

export function printDiagnostics(diagnostics: readonly Diagnostic[]): void {
  for (const diagnostic of diagnostics) console.error(formatDiagnostic(diagnostic));
  const errors = diagnostics.filter(({ severity }) => severity === "error").length;
  if (errors > 0) console.error(`${counted(errors, "error")}.`);
}

/** One entry for collisions that differ only in their target. */
export function formatCollisions(collisions: readonly Collision[]): readonly string[] {
  const alike = groupBy(collisions, ({ target: _, ...rest }) => JSON.stringify(rest));
  return Array.from(alike.values(), (group) => {
    const [{ name, kind, functors, types, settled, outcome }] = group;
    const targets = unique(group.map(({ target }) => target ?? "every target"));
    const state = settled ? "settled" : "not settled";
    return `${name}: ${listOf(functors)} are ${kind} on ${listOf(targets)}, for ${types.join(" ")}\n  ${state}: ${outcome}`;
  });
}
