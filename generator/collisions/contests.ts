import { groupBy } from "../model/collections.js";
import type { Parameter } from "../model/definitions.js";
import type { Instance } from "../model/library.js";
import { type Kind, parametersFor } from "../model/signature.js";

/** One shape of call that fits several overloads. */
export interface Contest {
  /** The kind of each argument. */
  readonly call: readonly Kind[];
  readonly members: readonly [Instance, ...Instance[]];
}

export interface Verdict extends Contest {
  /** The members that keep the name. Empty where nothing decides between them. */
  readonly owners: readonly Instance[];
  /** Whether the name is safe here. */
  readonly settled: boolean;
}

export type KindOf = (instance: Instance, parameter: Parameter) => Kind;

/**
 * Finds every call that fits more than one overload. At a given number of arguments an overload takes exactly one
 * sequence of kinds, so equal sequences are the whole answer. One argument past the longest parameter list, only
 * variadics remain and nothing more can change.
 */
export function findContests(overloads: readonly Instance[], kindOf: KindOf): Contest[] {
  if (overloads.length < 2) return [];
  // A functor name that is used twice is reported as a duplicate, and would only be reported again here.
  const identities = new Set(overloads.map(({ primitive, to }) => `${primitive.functor} ${to}`));
  if (identities.size < overloads.length) return [];
  const longest = Math.max(...overloads.map(({ primitive }) => primitive.params.length));
  const contests: Contest[] = [];
  for (let count = 0; count <= longest + 1; count++) {
    const takers = overloads.filter(({ primitive }) => parametersFor(primitive, count));
    if (takers.length < 2) continue;
    const callOf = (one: Instance): Kind[] =>
      parametersFor(one.primitive, count)?.map((param) => kindOf(one, param)) ?? [];
    for (const members of groupBy(takers, (one) => callOf(one).join()).values()) {
      if (members.length > 1) contests.push({ call: callOf(members[0]), members });
    }
  }
  return contests;
}

/** The highest priority owns the name, along with every member that does the same thing. */
export function judge(contest: Contest, behaveAlike: (a: Instance, b: Instance) => boolean = () => false): Verdict {
  const { members } = contest;
  const champion = members.reduce((best, member) =>
    member.primitive.priority > best.primitive.priority ? member : best,
  );
  const alike = members.filter((member) => member === champion || behaveAlike(member, champion));
  // Two that are each like the champion may still differ from each other.
  const owners = alike.every((a) => alike.every((b) => a === b || behaveAlike(a, b))) ? alike : [champion];
  const losers = members.filter((member) => !owners.includes(member));
  if (losers.some(({ primitive }) => primitive.priority === champion.primitive.priority)) {
    return { ...contest, owners: [], settled: false };
  }
  return { ...contest, owners, settled: losers.every(hasOwnName) };
}

export function hasOwnName({ primitive }: Instance): boolean {
  return primitive.functor !== primitive.name;
}

export function losersOf({ members, owners }: Verdict): readonly Instance[] {
  return owners.length === 0 ? [] : members.filter((member) => !owners.includes(member));
}
