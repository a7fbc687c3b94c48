import { type ArrayFunctionDescription, describeArrayFunctions } from "../arrays/describe.js";
import type { Collision } from "../collisions/collision.js";
import { dispatchesOnValues, resolveAliased } from "../collisions/overloads.js";
import { routinesUsedBy } from "../compile/ir/usage.js";
import { compileLibrary, type LibraryCode } from "../compile/library-code.js";
import { type Form, readAlgorithms } from "../compile/source/algorithms.js";
import { locate } from "../compile/source/syntax.js";
import { codeOf } from "../explain/code.js";
import { type Reasons, reasonsFor } from "../explain/reasons.js";
import { groupBy } from "../model/collections.js";
import type { Primitive } from "../model/definitions.js";
import {
  attempt,
  type Diagnostic,
  hasErrors,
  type Location,
  tidyDiagnostics,
  UsageError,
} from "../model/diagnostic.js";
import { type ElementType, isElementType } from "../model/element-types.js";
import { type Instance, type Library, labelOf, type NameTable } from "../model/library.js";
import { didYouMean, listOf } from "../model/wording.js";
import { printLibrary } from "../print/library.js";
import { type Provision, provisionOf } from "../render/provision.js";
import { signatureOfForm, signatureOfPrimitive, summaryOfForm } from "../render/signatures.js";
import { viewOf } from "../render/target-view.js";
import type { TargetList } from "../select/target-list.js";
import { chooseTypes, type WordList } from "../select/word-lists.js";
import { resolveTargets, type SourceOptions } from "./library.js";
import { openLibrary } from "./open.js";

export interface ExplainOptions extends SourceOptions {
  /** A name, which stands for all its overloads, a functor, or a function of `/array`. It may start with a type, as in `f32.add`. */
  readonly name: string;
  /** The default is every target. */
  readonly target?: TargetList | undefined;
  /** The default is every type. */
  readonly type?: WordList | undefined;
}

/** What one target uses for a functor at one type. */
export interface ExplainedChoice extends Reasons {
  readonly target: string;
  readonly type: ElementType;
  readonly to: ElementType | null;
  readonly provision: Provision;
  /** In the target's language, with any immediate at its first value. Null for a hole. */
  readonly code: string | null;
  /** The functions that the code reaches. */
  readonly calls: readonly { readonly label: string; readonly provision: Provision; readonly code: string }[];
}

export interface ExplainedOverload {
  /** Null for a loop form, which is kernel TypeScript and the same on every target. */
  readonly functor: string | null;
  readonly signature: string;
  readonly summary: string;
  readonly types: readonly ElementType[];
  readonly location: Location;
  readonly choices: readonly ExplainedChoice[];
}

export interface ExplainResult {
  readonly ok: boolean;
  readonly diagnostics: readonly Diagnostic[];
  readonly overloads: readonly ExplainedOverload[];
  /** The function of `/array` that has the name, with its kernels for the chosen types. */
  readonly arrayFunction: ArrayFunctionDescription | null;
  /** Those that the overloads take part in. */
  readonly collisions: readonly Collision[];
}

export async function explain(options: ExplainOptions): Promise<ExplainResult> {
  const [prefix = "", member] = options.name.split(/\.(.*)/);
  const [name, typeWords] =
    member && isElementType(prefix) ? [member, options.type ?? prefix] : [options.name, options.type];
  const types = chooseTypes(typeWords);
  const { value: library, ...opened } = openLibrary({ ...options, targets: options.target });
  const diagnostics = [...opened.diagnostics];
  const forms = library && attempt(diagnostics, () => readAlgorithms(library.algorithms).forms);
  const arrayFunctions = library && forms && attempt(diagnostics, () => describeArrayFunctions(library));
  if (!library || !forms || !arrayFunctions) {
    return { ok: false, diagnostics, overloads: [], arrayFunction: null, collisions: [] };
  }

  const primitives = library.primitives.filter((primitive) => primitive.name === name || primitive.functor === name);
  const ownForms = forms.get(name) ?? [];
  const onArrays = arrayFunctions.filter((one) => one.name === name);
  const known = [
    ...library.primitives.flatMap((primitive) => [primitive.name, primitive.functor]),
    ...forms.keys(),
    ...arrayFunctions.map((one) => one.name),
  ];
  if (!known.includes(name)) throw new UsageError(`Unknown primitive \`${name}\`.${didYouMean(name, known)}`);
  const offered = chooseTypes([...primitives, ...ownForms, ...onArrays].flatMap((one) => one.types));
  const isWanted = (one: { readonly types: readonly ElementType[] }): boolean =>
    one.types.some((type) => types.includes(type));
  if (!isWanted({ types: offered })) {
    throw new UsageError(`There is no \`${name}\` for ${listOf(types, "or")}. It exists for ${listOf(offered)}.`);
  }
  const targets = await resolveTargets(options.target, library.targets, library.targets);
  if (targets.length === 0) throw new UsageError("No target is left to explain. Name one with `--target`.");

  // Rivals for the name are compiled too: who owns it can depend on their bodies.
  const names = new Set(primitives.map((primitive) => primitive.name));
  const instances = library.instances.filter(
    ({ primitive, type }) => names.has(primitive.name) && types.includes(type),
  );
  const compiled = targets.map((target) => compileLibrary({ ...library, instances }, target));
  const code = compiled.map(({ value }) => value);
  const views = code.map((one) =>
    viewOf(dispatchesOnValues(one.target) ? printLibrary(library, one.target, instances).value : one),
  );
  const aliased = attempt(diagnostics, () => resolveAliased(namesOf(instances, library), views));
  diagnostics.push(...compiled.flatMap((one) => one.diagnostics), ...(aliased?.diagnostics ?? []));
  const byPrimitive = groupBy(
    instances.filter(({ primitive }) => primitives.includes(primitive)),
    ({ primitive }) => primitive,
  );
  return {
    ok: !hasErrors(diagnostics),
    diagnostics: tidyDiagnostics(diagnostics),
    overloads: [
      ...Array.from(byPrimitive, ([primitive, own]) => explainPrimitive(primitive, own, library, code)),
      ...ownForms.map(explainForm),
    ],
    arrayFunction:
      onArrays.filter(isWanted).map((one) => ({ ...one, kernels: one.kernels.filter(isWanted) }))[0] ?? null,
    collisions: [...opened.collisions, ...(aliased?.collisions ?? [])].filter(({ functors }) =>
      primitives.some(({ functor }) => functors.includes(functor)),
    ),
  };
}

function namesOf(instances: readonly Instance[], { names }: Library): NameTable {
  const keep = (overloads: readonly Instance[]): boolean => overloads.every((overload) => instances.includes(overload));
  return new Map(
    Array.from(names, ([type, byName]) => [type, new Map([...byName].filter(([, overloads]) => keep(overloads)))]),
  );
}

function explainPrimitive(
  primitive: Primitive,
  instances: readonly Instance[],
  library: Library,
  code: readonly LibraryCode[],
): ExplainedOverload {
  const { functor, summary, types, location } = primitive;
  const choices = code.flatMap((one) => instances.map((instance) => explainChoice(instance, library, one)));
  return { functor, signature: signatureOfPrimitive(primitive), summary, types, location, choices };
}

function explainChoice(instance: Instance, library: Library, code: LibraryCode): ExplainedChoice {
  const { target } = code;
  const [routine] = code.routines.get(instance) ?? [];
  return {
    target: target.name,
    type: instance.type,
    to: instance.to ?? null,
    provision: provisionOf(library, code, instance),
    ...reasonsFor(instance, library, code),
    code: routine ? codeOf(routine, target) : null,
    calls: routinesUsedBy(routine ? [routine] : []).map((callee) => ({
      label: labelOf(callee.instance),
      provision: provisionOf(library, code, callee.instance),
      code: codeOf(callee, target),
    })),
  };
}

function explainForm(form: Form): ExplainedOverload {
  const about = { signature: signatureOfForm(form), summary: summaryOfForm(form) };
  return { functor: null, ...about, types: form.types, location: locate(form.node), choices: [] };
}
