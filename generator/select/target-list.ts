import { targetsOnRequest } from "../load/ports.js";
import { unique } from "../model/collections.js";
import { REFERENCE_TARGET, type Target } from "../model/definitions.js";
import { UsageError } from "../model/diagnostic.js";
import { withOptionalFeatures } from "../model/optional-features.js";
import { didYouMean, quoted } from "../model/wording.js";

/** What the words `max` and `native` need to know about this machine. */
export interface Machine {
  canBuild(target: Target): boolean;
  canRun(target: Target): boolean;
  /** Why the target cannot be built here, or cannot run here. */
  obstacle(target: Target): string | undefined;
  /** Those of the target's optional features that run here. A machine that has not been probed has none. */
  featuresOf?(target: Target): readonly string[];
}

/** Can do everything, so that a list gives all that it asks for. */
export const ANY_MACHINE: Machine = { canBuild: () => true, canRun: () => true, obstacle: () => undefined };

/** Target names and the words `min`, `max`, `native` and `none`, with `+` and `-`. */
export type TargetList = string | readonly string[];

/** Whether what a list gives depends on what the machine can run. */
export function needsProbes(list: TargetList | undefined): boolean {
  return /\bnative\b/i.test(String(list));
}

const MINIMAL = ["scalar", "simd128"];
const WORDS = ["min", "max", "native", "none"];

/**
 * Reads a list such as "max -relaxed". Removals apply after additions, so order decides nothing. A list that starts
 * from no set of its own, such as "-relaxed" or "+reference", adjusts the defaults. The name of an optional
 * feature, as in "avx512+vbmi2", adds a twin with that feature above each chosen target that offers it. `native` adds
 * one with this machine's features, above the best target that runs: the others are there for other machines.
 */
export function chooseTargets(
  list: TargetList | undefined,
  known: readonly Target[],
  defaults: readonly Target[],
  machine: Machine,
): readonly Target[] {
  if (list === undefined) return defaults;
  const words = wordsOf(list);
  const isFeature = (word: string): boolean =>
    known.some(({ optional }) => optional.has(word)) && !known.some(({ name }) => name === word);
  const features = namedIn(list).filter(isFeature);
  const terms = words.map(({ sign, word }) => ({
    sign,
    targets:
      isFeature(word) || (!namedIn(list).includes(word) && isAbsentPort(word, known))
        ? []
        : targetsOf(word, known, machine),
  }));
  const marked = (sign: string): Target[] => terms.filter((term) => term.sign === sign).flatMap((term) => term.targets);
  const base = terms.length > 0 && terms.every(({ sign }) => sign !== "") ? defaults : marked("");
  const [added, removed] = [[...base, ...marked("+")], marked("-")];
  const chosen = known.filter((target) => added.includes(target) && !removed.includes(target));
  const best = namedIn(list).includes("native") ? chosen.findLast(machine.canRun) : undefined;
  const found = best ? (machine.featuresOf?.(best) ?? []).filter((name) => !isRemoved(name, words)) : [];
  return chosen.flatMap((target) => {
    const twins = [features, target === best ? found : []].map((names) => withOptionalFeatures(target, names));
    return unique([target, ...twins]).sort((a, b) => a.rank - b.rank);
  });
}

/** Whether it is a twin that `native` added. Such a one holds only the kernels that use its features. */
export function isImplied({ enhanced }: Target, list: TargetList | undefined): boolean {
  return enhanced?.enabled.some((name) => !namedIn(list).includes(name)) ?? false;
}

/** The words that a list asks for and does not take away again. */
export function namedIn(list: TargetList = []): readonly string[] {
  const words = wordsOf(list);
  return words.map(({ word }) => word).filter((word) => !isRemoved(word, words));
}

interface SignedWord {
  readonly sign: string;
  readonly word: string;
}

function isRemoved(name: string, words: readonly SignedWord[]): boolean {
  return words.some(({ sign, word }) => sign === "-" && word === name);
}

function wordsOf(list: TargetList): readonly SignedWord[] {
  const text = [list].flat().join(" ").toLowerCase();
  const stray = /[+-](?!\s*[^\s,+-])/.exec(text);
  if (stray) throw new UsageError(`In the targets \`${text}\`, a \`${stray[0]}\` has no name after it.`);
  return Array.from(text.matchAll(/([+-]?)\s*([^\s,+-]+)/g), ([, sign = "", word = ""]) => ({ sign, word }));
}

function isAbsentPort(word: string, known: readonly Target[]): boolean {
  return !known.some(({ name }) => name === word) && targetsOnRequest().includes(word);
}

function targetsOf(word: string, known: readonly Target[], machine: Machine): readonly Target[] {
  // `reference` is for finding faults, not for speed: it is built only by name.
  const production = known.filter((target) => target.name !== REFERENCE_TARGET);
  if (word === "none") return [];
  if (word === "min") return known.filter((target) => MINIMAL.includes(target.name));
  if (word === "max") return production.filter((target) => machine.canBuild(target));
  if (word === "native") return production.filter((target) => machine.canBuild(target) && machine.canRun(target));
  const target = known.find(({ name }) => name === word);
  if (target) return [target];
  if (isAbsentPort(word, known)) {
    throw new UsageError(`This library has no target \`${word}\`. To add it, generate with \`--targets +${word}\`.`);
  }
  const choices = unique([...known.map(({ name }) => name), ...targetsOnRequest(), ...WORDS]);
  const hint = didYouMean(word, [...choices, ...known.flatMap(({ optional }) => [...optional.keys()])]);
  throw new UsageError(`Unknown target \`${word}\`.${hint} Use ${quoted(choices, "or")}.`);
}
