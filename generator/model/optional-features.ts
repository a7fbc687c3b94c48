import { cached, unique } from "./collections.js";
import type { Primitive, Target } from "./definitions.js";

/** Targets are compared by identity, so each twin is made once. */
const twins = new WeakMap<Target, Map<string, Target>>();

/**
 * The target with those of the named features that it offers, as in `avx512+vbmi2`. It is a target in its own right,
 * with its own flags and probe. It ranks just above the one that it falls back to, and higher with more features.
 */
export function withOptionalFeatures(base: Target, names: readonly string[]): Target {
  const added = Array.from(base.optional).filter(([name]) => names.includes(name));
  if (added.length === 0) return base;
  const enabled = added.map(([name]) => name);
  const name = [base.name, ...enabled].join("+");
  const own = cached(twins, base, () => new Map<string, Target>());
  return cached(own, name, () => ({
    ...base,
    name,
    rank: base.rank + added.length / (added.length + 1),
    features: withOneMarch([...base.features, ...added.flatMap(([, feature]) => feature.features)]),
    enhanced: { base, enabled },
  }));
}

/** A compiler heeds only the last `-march=VERSION+EXTENSION`. So they become one, of the latest version. */
function withOneMarch(flags: readonly string[]): readonly string[] {
  const isExtended = (flag: string): boolean => /^-march=.+\+/.test(flag);
  const parts = flags.filter(isExtended).map((flag) => flag.split("+"));
  if (parts.length < 2) return flags;
  const numberOf = (version: string): number => Number(/\d+(\.\d+)?/.exec(version)?.[0] ?? 0);
  const latest = parts.map(([version = ""]) => version).reduce((a, b) => (numberOf(b) > numberOf(a) ? b : a));
  const extensions = unique(parts.flatMap(([, ...own]) => own));
  return [...flags.filter((flag) => !isExtended(flag)), [latest, ...extensions].join("+")];
}

/** The target, and then its twin for each set of optional features that some definition requires. */
export function withEachRequirement(target: Target, primitives: readonly Primitive[]): readonly Target[] {
  const sets = primitives.flatMap(({ definitions }) =>
    definitions.flatMap(({ requires }) => (requires ? [requires] : [])),
  );
  return unique([target, ...sets.map((names) => withOptionalFeatures(target, names))]);
}
