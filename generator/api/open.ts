import type { Collision } from "../collisions/collision.js";
import { checkFunctionCount } from "../expand/count.js";
import { REFERENCE_TARGET } from "../model/definitions.js";
import { error, hasErrors, type Staged, startOf, tidyDiagnostics } from "../model/diagnostic.js";
import type { Library } from "../model/library.js";
import { type Validated, validate } from "../validate/validate.js";
import { composeLibrary, loadSources, type SourcesForTargets } from "./library.js";

/** Loads and validates the definitions that the options name. */
export function readDefinitions(options: SourcesForTargets): Staged<Validated> {
  const sources = loadSources(options);
  const { value, ...validated } = validate(sources.value);
  const diagnostics = [...sources.diagnostics, ...validated.diagnostics];
  if (!hasErrors(diagnostics) && !value.definitions.targets.some(({ name }) => name === REFERENCE_TARGET)) {
    const message = `Every library needs the target \`${REFERENCE_TARGET}\`. Copy the built-in one, or keep the built-in library.`;
    diagnostics.push(error("target/incomplete", message, startOf(options.dirs?.[0] ?? ".")));
  }
  return { value, diagnostics };
}

export interface Opened extends Staged<Library | undefined> {
  /** Those that depend on no target. */
  readonly collisions: readonly Collision[];
}

/** The library for every target, with no body compiled yet: for commands that look at only a part of it. */
export function openLibrary(options: SourcesForTargets): Opened {
  const read = readDefinitions(options);
  const { definitions } = read.value;
  const diagnostics = [...read.diagnostics];
  const excess = checkFunctionCount(definitions.primitives, definitions.targets);
  if (excess) diagnostics.push(excess);
  const composed = hasErrors(diagnostics) ? undefined : composeLibrary(definitions, definitions.targets);
  diagnostics.push(...(composed?.diagnostics ?? []));
  return {
    value: hasErrors(diagnostics) ? undefined : composed?.library,
    diagnostics: tidyDiagnostics(diagnostics),
    collisions: composed?.collisions ?? [],
  };
}
