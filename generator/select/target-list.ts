import { REFERENCE_TARGET, type Target } from "../model/definitions.js";
import { UsageError } from "../model/diagnostic.js";
import { didYouMean, quoted } from "../model/wording.js";

/** What the words `max` and `native` need to know about this machine. */
export interface Machine {
  canBuild(target: Target): boolean;
  canRun(target: Target): boolean;
}

/** Can do everything, so that a list gives all that it asks for. */
export const ANY_MACHINE: Machine = { canBuild: () => true, canRun: () => true };

/** Target names and the words `min`, `max`, `native` and `none`, with `+` and `-`. */
export type TargetList = string | readonly string[];

const MINIMAL = ["scalar", "simd128"];
const WORDS = ["min", "max", "native", "none"];

/**
 * Reads a list such as "max -relaxed". Removals apply after additions, so order decides nothing. A list that starts
 * from no set of its own, such as "-relaxed" or "+reference", adjusts the defaults.
 */
export function chooseTargets(
  list: TargetList | undefined,
  known: readonly Target[],
  defaults: readonly Target[],
  machine: Machine,
): readonly Target[] {
  if (list === undefined) return defaults;
  const text = [list].flat().join(" ").toLowerCase();
  const stray = /[+-](?!\s*[^\s,+-])/.exec(text);
  if (stray) throw new UsageError(`In the targets \`${text}\`, a \`${stray[0]}\` has no name after it.`);
  const terms = Array.from(text.matchAll(/([+-]?)\s*([^\s,+-]+)/g), ([, sign, word]) => ({
    sign,
    targets: targetsOf(word ?? "", known, machine),
  }));
  const marked = (sign: string): Target[] => terms.filter((term) => term.sign === sign).flatMap((term) => term.targets);
  const base = terms.length > 0 && terms.every(({ sign }) => sign !== "") ? defaults : marked("");
  const [added, removed] = [[...base, ...marked("+")], marked("-")];
  return known.filter((target) => added.includes(target) && !removed.includes(target));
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
  const choices = [...known.map(({ name }) => name), ...WORDS];
  throw new UsageError(`Unknown target \`${word}\`.${didYouMean(word, choices)} Use ${quoted(choices, "or")}.`);
}
