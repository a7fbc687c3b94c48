import type { ts } from "ts-morph";
import { fingerprintOf } from "../cache/cache.js";
import { cached } from "../model/collections.js";
import { laneCount, type Target } from "../model/definitions.js";
import { Fault } from "../model/diagnostic.js";
import { choiceOf, type Instance, type Library } from "../model/library.js";
import { LIMITS } from "../model/limits.js";
import type { Snippet } from "../model/snippet.js";
import type { ArrayRef, Routine, Specialization } from "./ir/nodes.js";
import type { Environment, Purpose } from "./lower/core/lowering.js";
import { withinStack } from "./lower/core/refusals.js";
import type { Scope } from "./lower/core/scope.js";
import { arrayRef } from "./lower/data/arrays.js";
import { cycleAt } from "./lower/library/primitives.js";
import { lowerRoutine } from "./lower/library/routines.js";
import { LIBRARY_SCOPE, moduleScope } from "./lower/syntax/top-level.js";
import { chainTooLong, checkRoutineSize } from "./size.js";
import { isSimdSpecifier } from "./source/algorithms.js";
import { type KernelModule, readModule, SIMD_MODULE } from "./source/modules.js";
import { locate, parseSnippet, refusal } from "./source/syntax.js";

const EXCESSES = ["limit/nesting", "limit/size", "kernel/too-large"];

const helperModules = new WeakMap<Snippet, KernelModule>();

/** Lowers routines for one target as they are needed, each once. */
export function createEnvironment(library: Library, target: Target, purpose: Purpose): Environment {
  const routines = new Map<Instance, Map<string, Routine>>();
  const inProgress = new Set<Instance>();
  const scopes = new Map<KernelModule, Scope>();
  const tables = new Map<string, ArrayRef>();

  /** Once a library is past a limit, all that rests on the culprit would take as long to fail in the same way. */
  let excess: Fault | undefined;

  const lowerOnce = (instance: Instance, specialization: Specialization | undefined, site?: ts.Node): Routine => {
    if (excess) throw excess;
    if (site && inProgress.has(instance)) throw cycleAt(site, instance, [...inProgress]);
    if (site && inProgress.size >= LIMITS.callDepth) throw chainTooLong(locate(site));
    inProgress.add(instance);
    try {
      const choice = environment.choiceOf(instance);
      const lower = (): Routine => checkRoutineSize(lowerRoutine(instance, specialization, choice, environment));
      return choice.kind === "portable" && !site ? withinStack(parseSnippet(choice.body), lower) : lower();
    } catch (thrown) {
      if (purpose !== "kernel" && thrown instanceof Fault && EXCESSES.includes(thrown.diagnostic.code)) excess = thrown;
      throw thrown;
    } finally {
      inProgress.delete(instance);
    }
  };

  const environment: Environment = {
    library,
    target,
    purpose,
    lanesOf: (type) => laneCount(target, type),
    choiceOf: (instance) => choiceOf(library, target, instance),
    routine(instance, specialization, site) {
      const key = keyOf(specialization);
      const own = cached(routines, instance, () => new Map<string, Routine>());
      return cached(own, key, () => lowerOnce(instance, specialization, site));
    },
    scopeOf: (module) => cached(scopes, module, () => moduleScope(module, environment)),
    scopeAround({ primitive: { family }, type }) {
      const scope = (family.helpers ? environment.scopeOf(helperModule(family.helpers)) : LIBRARY_SCOPE).forBlock();
      scope.define("V", { kind: "namespace", element: type });
      return scope;
    },
    table({ element, isClamped }, values) {
      // Named by its contents, so that code which was printed at different times can be put together.
      const contents = values.map((value) => (Object.is(value, -0) ? "-0" : value));
      const name = `_table_${fingerprintOf(`${element}${isClamped ? " clamped" : ""} ${contents}`).slice(0, 12)}`;
      return cached(tables, name, () => ({ ...arrayRef(name, element), isClamped, values }));
    },
  };
  return environment;
}

function keyOf(specialization: Specialization | undefined): string {
  if (!specialization) return "";
  const { immediates, restCount } = specialization;
  return immediates.length + restCount === 0 ? "/" : `${immediates}/${restCount}`;
}

function helperModule(source: Snippet): KernelModule {
  return cached(helperModules, source, () =>
    readModule(source, true, (specifier) => {
      if (isSimdSpecifier(specifier.text)) return SIMD_MODULE;
      throw refusal(
        specifier,
        "import",
        "Helpers import nothing: the namespaces, such as `f32`, are already in scope.",
      );
    }),
  );
}
