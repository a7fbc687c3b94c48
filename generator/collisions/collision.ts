import { groupBy, unique } from "../model/collections.js";
import type { Diagnostic } from "../model/diagnostic.js";
import type { ElementType } from "../model/element-types.js";

/** Functors that compete for a name. */
export interface Collision {
  readonly name: string;
  readonly kind: "duplicate" | "ambiguous" | "aliased";
  readonly functors: readonly string[];
  /** Null where the collision is the same on every target. */
  readonly target: string | null;
  readonly types: readonly ElementType[];
  readonly settled: boolean;
  /** How it is settled, or why it is not, in a sentence. */
  readonly outcome: string;
}

export interface Findings {
  readonly collisions: readonly Collision[];
  readonly diagnostics: readonly Diagnostic[];
}

/** One entry for collisions that differ only in their target, with the targets in words. */
export function acrossTargets(
  collisions: readonly Collision[],
): (Collision & { readonly targets: readonly string[] })[] {
  const alike = groupBy(collisions, ({ target: _, ...rest }) => JSON.stringify(rest));
  return Array.from(alike.values(), (group) => ({
    ...group[0],
    targets: unique(group.map(({ target }) => target ?? "every target")),
  }));
}
