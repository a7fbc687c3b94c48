import type { Collision } from "../collisions/collision.js";
import { type Diagnostic, hasErrors } from "../model/diagnostic.js";
import { type AnalysisOptions, analyze } from "./analyze.js";

export interface CheckOptions extends AnalysisOptions {
  /** List the settled collisions too. */
  readonly collisions?: boolean | undefined;
}

export interface CheckResult {
  readonly ok: boolean;
  readonly diagnostics: readonly Diagnostic[];
  readonly collisions: readonly Collision[];
}

export async function check(options: CheckOptions = {}): Promise<CheckResult> {
  const { diagnostics, collisions } = await analyze(options, options.dirs?.length ? "custom" : "all");
  return {
    ok: !hasErrors(diagnostics),
    diagnostics,
    collisions: collisions.filter(({ settled }) => options.collisions || !settled),
  };
}
