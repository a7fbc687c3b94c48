import type { Collision } from "../collisions/collision.js";
import { resolveAliased } from "../collisions/overloads.js";
import { readAlgorithms } from "../compile/algorithms.js";
import { compileLibrary } from "../compile/library-code.js";
import { locate } from "../compile/syntax.js";
import { REFERENCE_TARGET } from "../model/definitions.js";
import { attempt, type Diagnostic, error, hasErrors, startOf, tidyDiagnostics } from "../model/diagnostic.js";
import type { Library } from "../model/library.js";
import type { CheckedLibrary } from "../render/package.js";
import { viewOf } from "../render/target-view.js";
import { validate } from "../validate/validate.js";
import { assemble, loadSources, resolveTargets, type SourceOptions, type TargetList } from "./library.js";

export interface Analysis {
  /** Absent if there is any error. */
  readonly checked?: CheckedLibrary;
  readonly diagnostics: readonly Diagnostic[];
  /** Settled and not. */
  readonly collisions: readonly Collision[];
}

/** Every stage but rendering. */
export async function analyze(
  options: SourceOptions & { readonly targets?: TargetList | undefined },
): Promise<Analysis> {
  const sources = loadSources(options);
  const validated = validate(sources.value);
  const { definitions, documents } = validated.value;
  const diagnostics = [...sources.diagnostics, ...validated.diagnostics];
  const reference = definitions.targets.find(({ name }) => name === REFERENCE_TARGET);
  if (!reference && !hasErrors(diagnostics)) {
    const message = `Every library needs the target \`${REFERENCE_TARGET}\`. Copy the built-in one, or keep the built-in library.`;
    diagnostics.push(error("target/incomplete", message, startOf(options.dirs?.[0] ?? ".")));
  }
  // Later stages would report what follows from these faults as faults of their own.
  if (hasErrors(diagnostics)) return { diagnostics: tidyDiagnostics(diagnostics), collisions: [] };

  const chosen = await resolveTargets(options.targets, definitions.targets, definitions.targets);
  const targets = definitions.targets.filter((target) => target === reference || chosen.includes(target));
  const { library, ...assembled } = assemble(definitions, targets);
  diagnostics.push(...assembled.diagnostics);
  attempt(diagnostics, () => diagnostics.push(...hiddenForms(library)));

  const compiled = targets.map((target) => compileLibrary(library, target));
  const code = compiled.map(({ value }) => value);
  diagnostics.push(...compiled.flatMap((one) => one.diagnostics));
  const aliased = attempt(diagnostics, () => resolveAliased(library.names, code.map(viewOf)));
  diagnostics.push(...(aliased?.diagnostics ?? []));
  return {
    checked:
      aliased && !hasErrors(diagnostics) ? { library, documents, code, callableNames: aliased.names } : undefined,
    diagnostics: tidyDiagnostics(diagnostics),
    collisions: [...assembled.collisions, ...(aliased?.collisions ?? [])],
  };
}

function hiddenForms({ algorithms, primitives }: Library): Diagnostic[] {
  const { forms } = readAlgorithms(algorithms);
  return primitives.flatMap(({ name, functor, location }) => {
    const [form] = forms.get(name) ?? forms.get(functor) ?? [];
    const message = `\`${form?.name}\` is the name of a loop form. Choose another.`;
    return form ? [error("collision/duplicate", message, location, locate(form.node))] : [];
  });
}
