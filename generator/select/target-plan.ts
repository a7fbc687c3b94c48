import { unique } from "../model/collections.js";
import { REFERENCE_TARGET, type Target } from "../model/definitions.js";
import { UsageError } from "../model/diagnostic.js";
import { didYouMean, quoted } from "../model/wording.js";
import { ANY_MACHINE, chooseTargets, isImplied, type Machine, namedIn, type TargetList } from "./target-list.js";

export interface TargetOptions {
  /** The default is `scalar simd128 relaxed`. */
  readonly targets?: TargetList | undefined;
  /** Leave out the targets below this one. The module then throws at load on a machine that cannot run it. */
  readonly baseline?: string | undefined;
}

export interface SkippedTarget {
  readonly target: string;
  readonly reason: string;
}

/** What becomes of each of a library's targets in a build. */
export interface BuildTargets {
  /** From the lowest rank. Never empty. */
  readonly chosen: readonly Target[];
  /** Those of them that `native` added, for this machine's optional features. */
  readonly implied: readonly Target[];
  readonly baseline: Target | undefined;
  readonly skipped: readonly SkippedTarget[];
}

const DEFAULT_TARGETS = ["scalar", "simd128", "relaxed"];

export function planTargets(options: TargetOptions, known: readonly Target[], machine: Machine): BuildTargets {
  const baseline = options.baseline === undefined ? undefined : findBaseline(options.baseline, known);
  const defaults = [...defaultsOf(known), ...(baseline ? [baseline] : [])];
  const chooseFor = (where: Machine, list = options.targets): readonly Target[] =>
    chooseTargets(
      list,
      known,
      known.filter((target) => defaults.includes(target)),
      where,
    );
  const asked = chooseFor(ANY_MACHINE);
  checkFeatures(options.targets, asked, known);
  // An addon is optional, so C targets alone get the usual fall-backs.
  const needsFallbacks = asked.length > 0 && asked.every(({ language }) => language === "c") && !baseline;
  const list = needsFallbacks ? [options.targets ?? [], "+min"].flat() : options.targets;
  const wanted = chooseFor(ANY_MACHINE, list);
  const possible = chooseFor(machine, list).filter((target) => machine.canBuild(target));
  if (baseline && !possible.includes(baseline)) {
    const problem = wanted.includes(baseline)
      ? `is not available: ${machine.obstacle(baseline)}.`
      : "is not among the targets. Add it to them.";
    throw new UsageError(`The baseline \`${baseline.name}\` ${problem}`);
  }
  const chosen = possible.filter(({ rank }) => !baseline || rank >= baseline.rank);
  if (chosen.length === 0) throw new UsageError("No target is left to build for. Name one with `--targets`.");

  const reasonFor = (target: Target): string => {
    if (possible.includes(target)) return `below the baseline, ${baseline?.name}`;
    return (wanted.includes(target) && machine.obstacle(target)) || "not asked for";
  };
  const absent = DEFAULT_TARGETS.filter((name) => !known.some((target) => target.name === name));
  const skipped = [
    ...unique([...known, ...wanted])
      .filter((one) => !chosen.includes(one))
      .map((one) => ({ target: one.name, reason: reasonFor(one) })),
    ...absent.map((target) => ({ target, reason: "not in the library" })),
  ];
  return { chosen, implied: chosen.filter((target) => isImplied(target, options.targets)), baseline, skipped };
}

/** A feature without its target would change nothing, and the report would not say so. */
function checkFeatures(list: TargetList | undefined, asked: readonly Target[], known: readonly Target[]): void {
  for (const word of namedIn(list).filter((one) => !known.some(({ name }) => name === one))) {
    const owners = known.filter(({ optional }) => optional.has(word));
    if (owners.length === 0 || owners.some((owner) => asked.includes(owner))) continue;
    // A target that needs the feature has it anyway.
    const flags = owners.flatMap(({ optional }) => optional.get(word)?.features ?? []);
    if (flags.length > 0 && asked.some(({ features }) => flags.every((flag) => features.includes(flag)))) continue;
    const names = owners.map(({ name }) => name);
    throw new UsageError(`\`${word}\` is a feature of ${quoted(names, "or")}, which is not among the targets.`);
  }
}

/** A library's own targets are built by name, unless it has no others. */
function defaultsOf(known: readonly Target[]): readonly Target[] {
  const usual = known.filter(({ name }) => DEFAULT_TARGETS.includes(name));
  const own = known.filter(
    ({ name, language }) => name !== REFERENCE_TARGET && ["wat", "typescript"].includes(language),
  );
  return [usual, own].find((targets) => targets.length > 0) ?? known.filter(({ name }) => name === REFERENCE_TARGET);
}

function findBaseline(word: string, known: readonly Target[]): Target {
  const target = known.find(({ name }) => name === word.trim().toLowerCase());
  if (target) return target;
  const names = known.map(({ name }) => name);
  throw new UsageError(`Unknown baseline \`${word}\`.${didYouMean(word, names)} Use ${quoted(names, "or")}.`);
}
