import { keep, recall, WHOLE_GENERATOR } from "../cache/cache.js";
import { digestOf, fingerprinterOf } from "../compile/fingerprint.js";
import type { ArrayRef, Failure, MathFunction, Routine } from "../compile/ir/nodes.js";
import { calleesOf, routinesUsedBy, tablesUsedBy } from "../compile/ir/usage.js";
import { compileLibrary, type LibraryHoles, libraryEnvironment } from "../compile/library-code.js";
import type { Environment } from "../compile/lower/core/lowering.js";
import { groupBy, present, sortBy, unique, uniqueBy } from "../model/collections.js";
import type { Primitive, Target } from "../model/definitions.js";
import { attempt, type Diagnostic, type Staged } from "../model/diagnostic.js";
import { type Instance, type Library, labelOf } from "../model/library.js";
import { printHeaderFunction } from "./c/header-function.js";
import { printSignature } from "./c/routines.js";
import { CUnit } from "./c/unit.js";
import { symbolParts } from "./symbols.js";
import { printLibraryBody } from "./typescript/functions.js";
import { symbolOf, WatModule } from "./wat/context.js";
import { printFunction } from "./wat/functions.js";

interface FunctionText {
  /** In TypeScript, only the body. */
  readonly text: string;
  /** In C, where a function is declared before it is used: its declaration, and the keys of those that it calls. */
  readonly prototype?: string;
  readonly calls?: readonly string[];
}

export interface PrintedFunction extends FunctionText {
  readonly instance: Instance;
  /** Unique in its library. */
  readonly key: string;
}

/** What printed functions need their file to declare. */
interface Needs {
  readonly tables: readonly ArrayRef[];
  readonly failures: readonly Failure[];
  readonly mathImports: readonly MathFunction[];
}

/** The functions of one target's library, those that are only called too, as text. */
export interface PrintedLibrary extends LibraryHoles, Needs {
  readonly functions: readonly PrintedFunction[];
}

/** One family's share, as plain data in which an instance is its label. */
interface Part extends Needs {
  readonly holes: readonly (readonly [label: string, reason: string])[];
  readonly own: readonly StoredFunction[];
  /** Specializations that its functions call, and that their own family may not list. */
  readonly called: readonly StoredFunction[];
}

type StoredFunction = FunctionText & { readonly label: string; readonly key: string };

/** Lowers and prints a target's library family by family, but for those that nothing has changed since an earlier run. */
export function printLibrary(library: Library, target: Target, instances = library.instances): Staged<PrintedLibrary> {
  const diagnostics: Diagnostic[] = [];
  const [environment, targetDigest] = [libraryEnvironment(library, target), digestOf(target)];
  const parts = Array.from(groupBy(instances, ({ primitive }) => primitive.family.name).values(), (own) => {
    const primitives = unique(own.map(({ primitive }) => primitive));
    const inputs = ["library", targetDigest, fingerprinterOf(library)(primitives), own.map(labelOf).join()];
    const known = recall<Part>(WHOLE_GENERATOR, inputs);
    if (known) return known;
    const printed = printPart(own, environment);
    diagnostics.push(...printed.diagnostics);
    return printed.diagnostics.length > 0 ? printed.value : keep(WHOLE_GENERATOR, inputs, printed.value);
  });
  const byLabel = new Map(library.instances.map((instance) => [labelOf(instance), instance]));
  const instanceOf = (label: string): Instance => present(byLabel.get(label), label);
  const stored = groupBy(
    [...parts.flatMap(({ own }) => own), ...parts.flatMap(({ called }) => called)],
    ({ key }) => key,
  );
  const value = {
    target,
    holes: new Map(parts.flatMap(({ holes }) => holes.map(([label, reason]) => [instanceOf(label), reason]))),
    functions: Array.from(stored.values(), ([one]) => ({ ...one, instance: instanceOf(one.label) })),
    tables: uniqueBy(
      parts.flatMap(({ tables }) => tables),
      ({ name }) => name,
    ),
    failures: parts.flatMap(({ failures }) => failures),
    mathImports: parts.flatMap(({ mathImports }) => mathImports),
  };
  return { value, diagnostics };
}

/** The functions of a library that is one file, by primitive and in order. */
export function sectionsOf({
  functions,
}: PrintedLibrary): readonly (readonly [Primitive, readonly PrintedFunction[]])[] {
  const byPrimitive = groupBy(functions, ({ instance }) => instance.primitive);
  return sortBy(byPrimitive, ([{ family, functor }]) => `${family.name} ${functor}`);
}

const keyOf = (routine: Routine): string => symbolParts(routine).join(" ");

function printPart(instances: readonly Instance[], environment: Environment): Staged<Part> {
  const { library, target } = environment;
  const { value: code, ...compiled } = compileLibrary({ ...library, instances }, target, environment);
  const diagnostics = [...compiled.diagnostics];
  const own = Array.from(code.routines.values()).flat();
  const called = routinesUsedBy(own).filter(
    ({ instance, specialization }) =>
      specialization && instance.primitive.params.some(({ role, variadic }) => variadic || role === "immediate"),
  );
  const [module, unit] = [new WatModule(target), new CUnit(target, false)];
  const print = (routine: Routine): FunctionText => {
    if (target.language === "typescript") return { text: printLibraryBody(routine, target) };
    if (target.language === "c") {
      const [text, prototype] = [printHeaderFunction(routine, library, unit), `${printSignature(routine, unit)};`];
      return { text, prototype, calls: unique(calleesOf(routine).map(keyOf)) };
    }
    const symbol = symbolOf(routine);
    const exportName = routine.instance.primitive.internal ? undefined : symbol;
    return { text: printFunction({ symbol, exportName, shape: routine }, module) };
  };
  const store = (routine: Routine): StoredFunction | [] =>
    attempt(diagnostics, () => ({ label: labelOf(routine.instance), key: keyOf(routine), ...print(routine) })) ?? [];
  const functions = { own: own.flatMap(store), called: called.flatMap(store) };
  const value = {
    ...functions,
    holes: Array.from(code.holes, ([instance, reason]) => [labelOf(instance), reason] as const),
    tables: tablesUsedBy([...own, ...called]),
    failures: [...module.failures.values()],
    mathImports: [...module.mathImports],
  };
  return { value, diagnostics };
}
