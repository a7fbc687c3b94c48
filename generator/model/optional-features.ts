import type { Target } from "./definitions.js";

/**
 * The target with those of the named features that it offers, as in `avx512+vbmi2`. It is a target in its own right,
 * with its own flags and probe, and ranks just above the one that it falls back to.
 */
export function withOptionalFeatures(base: Target, names: readonly string[]): Target {
  const added = Array.from(base.optional).filter(([name]) => names.includes(name));
  if (added.length === 0) return base;
  const enabled = added.map(([name]) => name);
  return {
    ...base,
    name: [base.name, ...enabled].join("+"),
    rank: base.rank + 0.5,
    features: [...base.features, ...added.flatMap(([, feature]) => feature.features)],
    enhanced: { base, enabled },
  };
}
