import type { Diagnostic } from "../model/diagnostic.js";

/** The faults that say that something is absent. The first code in each message names it. */
const ABSENCES = [
  "family/unknown",
  "kernel/call",
  "kernel/unknown-primitive",
  "primitive/unknown-functor",
  "primitive/unknown-target",
  "select/hole",
  "target/unknown",
];

/**
 * The primitives, targets and families that were left out, in whole or in part, because of a fault. The run goes on
 * without them, to find the other faults, but does not report their absence as one.
 */
export class Doubts {
  private readonly names = new Set<string>();

  constructor(private readonly coversEveryName: boolean) {}

  add(...entries: readonly (string | { readonly name?: string; readonly functor?: string })[]): void {
    for (const entry of entries) {
      for (const name of typeof entry === "string" ? [entry] : [entry.name, entry.functor]) {
        if (name !== undefined) this.names.add(name);
      }
    }
  }

  withoutConsequences(diagnostics: readonly Diagnostic[]): readonly Diagnostic[] {
    return diagnostics.filter(({ code, message }) => {
      const subject = /`(?:\w+\.)?([\w-]+)/.exec(message)?.[1] ?? "";
      return !ABSENCES.includes(code) || !(this.coversEveryName || this.names.has(subject));
    });
  }
}
