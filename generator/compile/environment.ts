import type { ts } from "#typescript";
import { cached } from "../model/collections.js";
import { laneCount, type Target } from "../model/definitions.js";
import { attempt, error, Fault } from "../model/diagnostic.js";
import { choiceOf, type Instance, type Library } from "../model/library.js";
import { LIMITS } from "../model/limits.js";
import type { Snippet } from "../model/snippet.js";
import { type Draft, type Drafts, relink } from "./drafts.js";
import type { Routine, Specialization } from "./ir/nodes.js";
import { arrayRef } from "./lower/arrays.js";
import type { Environment, Purpose } from "./lower/lowering.js";
import { cycleAt } from "./lower/primitives.js";
import { lowerRoutine } from "./lower/routines.js";
import type { Scope } from "./lower/scope.js";
import { LIBRARY_SCOPE, moduleScope } from "./lower/top-level.js";
import { Questions } from "./questions.js";
import { isSimdSpecifier } from "./source/algorithms.js";
import { type KernelModule, readModule, SIMD_MODULE } from "./source/modules.js";
import { locate, refusal } from "./source/syntax.js";

const helperModules = new WeakMap<Snippet, KernelModule>();

/** Lowers routines for one target as they are needed, each once. Linkable environments may share their drafts. */
export function createEnvironment(library: Library, target: Target, purpose: Purpose, drafts?: Drafts): Environment {
  const routines = new Map<Instance, Map<string, Routine>>();
  const inProgress = new Set<Instance>();
  const scopes = new Map<KernelModule, Scope>();
  let tables = 0;
  let takesCopies = true;

  const lowerOnce = (instance: Instance, specialization: Specialization | undefined, site?: ts.Node): Routine => {
    if (site && inProgress.has(instance)) throw cycleAt(site, instance, [...inProgress]);
    if (site && inProgress.size >= LIMITS.callDepth) {
      const message = `Portable bodies call each other past the limit of ${LIMITS.callDepth} deep. Shorten the chain.`;
      throw new Fault(error("limit/nesting", message, locate(site)));
    }
    inProgress.add(instance);
    try {
      const choice = environment.choiceOf(instance);
      if (!drafts || choice.kind !== "portable") return lowerRoutine(instance, specialization, choice, environment);
      const own = drafts.of(instance, keyOf(specialization));
      const copy = takesCopies ? copyOfAny(own) : undefined;
      if (copy) return copy;
      const questions = new Questions(environment);
      const routine = lowerRoutine(instance, specialization, choice, questions);
      own.push({ routine, questions: [questions, ofConstants] });
      return routine;
    } finally {
      inProgress.delete(instance);
    }
  };

  const copyOfAny = (candidates: readonly Draft[]): Routine | undefined => {
    const draft = candidates.find(({ questions }) => questions.every((one) => one.haveSameAnswersIn(environment)));
    const copy = draft && attempt([], () => relink(draft, environment));
    // Only lowering words a fault well. To try both ways at each level of a chain of calls would take exponential time.
    if (draft && !copy) takesCopies = false;
    return copy;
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
    scopeOf: (module) => cached(scopes, module, () => moduleScope(module, ofConstants)),
    scopeAround({ primitive: { family }, type }) {
      const scope = (family.helpers ? environment.scopeOf(helperModule(family.helpers)) : LIBRARY_SCOPE).forBlock();
      scope.define("V", { kind: "namespace", element: type });
      return scope;
    },
    table(element, values) {
      const table = { ...arrayRef(`_${target.name}_${element}_table${++tables}`, element), values };
      return drafts?.intern(table) ?? table;
    },
  };
  const ofConstants = new Questions(environment);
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
