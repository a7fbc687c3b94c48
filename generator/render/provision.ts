import type { LibraryHoles } from "../compile/library-code.js";
import { describeTypes } from "../model/element-types.js";
import { choiceOf, type Instance, type Library } from "../model/library.js";

export const PROVISIONS = ["own", "inherited", "portable", "hole"] as const;

/** Where a target's code for an instance comes from. A portable body that needs a hole is a hole too. */
export type Provision = (typeof PROVISIONS)[number];

export function provisionOf(library: Library, { target, holes }: LibraryHoles, instance: Instance): Provision {
  const choice = choiceOf(library, target, instance);
  if (holes.has(instance) || choice.kind === "hole") return "hole";
  if (choice.kind === "portable") return "portable";
  return choice.owner === target.name ? "own" : "inherited";
}

export function countProvisions(library: Library, code: LibraryHoles): Readonly<Record<Provision, number>> {
  const counts = { own: 0, inherited: 0, portable: 0, hole: 0 };
  for (const instance of library.instances) counts[provisionOf(library, code, instance)]++;
  return counts;
}

/** Some of one primitive's instances: by type where all of a type's are among them, and else pair by pair. */
export function describeInstances(some: readonly Instance[], all: readonly Instance[]): string {
  const isWhole = ({ type }: Instance): boolean => all.every((other) => other.type !== type || some.includes(other));
  const pairs = some.filter((instance) => !isWhole(instance)).map(({ type, to }) => `${type}→${to}`);
  return [describeTypes(some.filter(isWhole).map(({ type }) => type)), ...pairs].join(" ").trim();
}

/** Why the target lacks the instance. A primitive that it needs is named without its type, so that types can be grouped. */
export function reasonForHole({ holes }: LibraryHoles, instance: Instance): string | undefined {
  return holes.get(instance)?.replace(/^`\w+\.(\w+)[^`]*`/, "`$1`");
}
