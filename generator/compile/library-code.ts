import { dispatchesOnValues } from "../collisions/overloads.js";
import { laneCount, REFERENCE_TARGET, type Target } from "../model/definitions.js";
import { attempt, type Diagnostic, type Staged } from "../model/diagnostic.js";
import { type Instance, type Library, limitOfImmediate } from "../model/library.js";
import { createEnvironment } from "./environment.js";
import type { Routine, Specialization } from "./ir/nodes.js";
import { type Environment, Unavailable } from "./lower/core/lowering.js";

/** What one target's library lacks. */
export interface LibraryHoles {
  readonly target: Target;
  /** Why each instance is missing: it is a declared hole, or its portable body needs one. */
  readonly holes: ReadonlyMap<Instance, string>;
}

/** The functions of one target's library. */
export interface LibraryCode extends LibraryHoles {
  /** Several for an instance with immediates, in a language that needs them as constants. */
  readonly routines: ReadonlyMap<Instance, readonly Routine[]>;
}

/** Where the functions of a target's library are lowered. */
export function libraryEnvironment(library: Library, target: Target): Environment {
  const isCallable = dispatchesOnValues(target) || target.name === REFERENCE_TARGET;
  return createEnvironment(library, target, isCallable ? "callable" : "linkable");
}

/** Expands and lowers every instance for a target, which is also how the faults inside bodies are found. */
export function compileLibrary(
  library: Library,
  target: Target,
  environment = libraryEnvironment(library, target),
): Staged<LibraryCode> {
  const diagnostics: Diagnostic[] = [];
  const routines = new Map<Instance, readonly Routine[]>();
  const holes = new Map<Instance, string>();
  for (const instance of library.instances) {
    attempt(diagnostics, () => {
      try {
        routines.set(instance, routinesOf(instance, environment));
      } catch (thrown) {
        if (!(thrown instanceof Unavailable)) throw thrown;
        holes.set(instance, thrown.message);
      }
    });
  }
  return { value: { target, routines, holes }, diagnostics };
}

export function routinesOf(instance: Instance, environment: Environment): readonly Routine[] {
  if (environment.purpose === "callable") return [environment.routine(instance, undefined)];
  return specializationsOf(instance, environment.target).map((one) => environment.routine(instance, one));
}

/**
 * A library spells out each value of a bounded immediate, and gives a variadic enough arguments to fill the lanes.
 * Kernels are not limited to these: they specialize for each call.
 */
function specializationsOf(instance: Instance, target: Target): readonly Specialization[] {
  const { params } = instance.primitive;
  const last = params.at(-1);
  const before = params.filter(({ role }) => role === last?.role).length - 1;
  const restCount = last?.variadic ? Math.max(1, laneCount(target, instance.type) - before) : 0;
  return params
    .filter(({ role }) => role === "immediate")
    .reduce<number[][]>(
      (prefixes, param) => {
        const limit = limitOfImmediate(param, instance, laneCount(target, instance.type));
        const values =
          limit === undefined ? [Number(param.default ?? 0)] : Array.from({ length: limit }, (_, value) => value);
        return prefixes.flatMap((prefix) => values.map((value) => [...prefix, value]));
      },
      [[]],
    )
    .map((immediates) => ({ immediates, restCount }));
}
