import { representationOf } from "../expand/variables.js";
import { groupBy, unique } from "../model/collections.js";
import { isVectorRole, type Primitive, REFERENCE_TARGET, type Target } from "../model/definitions.js";
import { ELEMENT_TYPES, type ElementType } from "../model/element-types.js";
import { type Instance, type NameTable, resolveType } from "../model/library.js";
import { kindOf } from "../model/signature.js";
import type { Findings } from "./collision.js";
import { findContests, judge, type KindOf, losersOf, type Verdict } from "./contests.js";
import { describeVerdicts, type TargetVerdict } from "./report.js";

export interface Resolution extends Findings {
  readonly names: NameTable;
}

/** Decides which overloads each name reaches in the kernel API. */
export function resolveAmbiguous(instances: readonly Instance[]): Resolution {
  const byPriority = instances.toSorted((a, b) => b.primitive.priority - a.primitive.priority);
  const namesOf = (type: ElementType): Map<string, readonly Instance[]> => {
    const own = byPriority.filter((instance) => instance.type === type);
    return new Map([
      ...groupBy(own, ({ primitive }) => primitive.functor),
      ...groupBy(own, ({ primitive }) => primitive.alias ?? primitive.name),
      ...groupBy(own, ({ primitive }) => primitive.name),
    ]);
  };
  const candidates: NameTable = new Map(ELEMENT_TYPES.map((type) => [type, namesOf(type)]));
  const { names, verdicts } = settle(candidates, (overloads) =>
    findContests(overloads, kindOf).map((one) => judge(one)),
  );
  return { names, ...describeVerdicts("ambiguous", verdicts, primitivesIn(candidates)) };
}

/** A target's view of the instances, which only compiling their bodies can give. */
export interface TargetView {
  readonly target: Target;
  /** The kind of a parameter that is not a vector, in the target's language. */
  readonly scalarKindOf: KindOf;
  has(instance: Instance): boolean;
  behaveAlike(a: Instance, b: Instance): boolean;
}

export interface AliasResolution extends Findings {
  /** The names of each library that is called directly. */
  readonly names: ReadonlyMap<Target, NameTable>;
}

/** Whether a target's library is called with plain values, which no longer show their roles. */
export function dispatchesOnValues(target: Target): boolean {
  return target.language === "typescript" && target.name !== REFERENCE_TARGET;
}

/** Finds the overloads that differ in the kernel API but that a target represents alike. */
export function resolveAliased(kernelNames: NameTable, views: readonly TargetView[]): AliasResolution {
  const names = new Map<Target, NameTable>();
  const verdicts: TargetVerdict[] = [];
  for (const view of views) {
    const { target } = view;
    const resolved = settle(restrict(kernelNames, view.has), (overloads) => aliasedVerdicts(overloads, view));
    if (dispatchesOnValues(target)) names.set(target, resolved.names);
    verdicts.push(...resolved.verdicts.map((one) => ({ ...one, target, byRole: !dispatchesOnValues(target) })));
  }
  return { names, ...describeVerdicts("aliased", verdicts, primitivesIn(kernelNames)) };
}

function aliasedVerdicts(overloads: readonly Instance[], view: TargetView): Verdict[] {
  const representedKindOf: KindOf = (instance, param) =>
    isVectorRole(param.role) && view.target.name !== REFERENCE_TARGET
      ? representationOf(view.target, param.role, resolveType(instance, param.of))
      : isVectorRole(param.role) || param.role === "type"
        ? kindOf(instance, param)
        : view.scalarKindOf(instance, param);
  const contests = findContests(overloads, representedKindOf);
  // An ambiguity that is still open has been reported, and would only be reported again.
  if (contests.length === 0 || findContests(overloads, kindOf).length > 0) return [];
  return contests.map((contest) =>
    dispatchesOnValues(view.target)
      ? judge(contest, view.behaveAlike)
      : { ...contest, owners: contest.members, settled: true },
  );
}

/** Each is there under its functor, if under nothing else. */
function primitivesIn(names: NameTable): readonly Primitive[] {
  const instances = Array.from(names.values(), (byName) => [...byName.values()]).flat(2);
  return unique(instances.map(({ primitive }) => primitive));
}

function restrict(names: NameTable, keep: (instance: Instance) => boolean): NameTable {
  return mapOverloads(names, (overloads) => overloads.filter(keep));
}

/** An overload that loses any call loses the name, so that no call is routed to another in silence. */
function settle(
  candidates: NameTable,
  verdictsOn: (overloads: readonly Instance[]) => readonly Verdict[],
): { names: NameTable; verdicts: Verdict[] } {
  const verdicts: Verdict[] = [];
  const names = mapOverloads(candidates, (overloads) => {
    const own = verdictsOn(overloads);
    if (own.length === 0) return overloads;
    verdicts.push(...own);
    const losers = own.flatMap(losersOf);
    return overloads.filter((overload) => !losers.includes(overload));
  });
  return { names, verdicts };
}

/** Leaves out the names that have no overload left. */
function mapOverloads(names: NameTable, change: (overloads: readonly Instance[]) => readonly Instance[]): NameTable {
  const mapNames = (byName: ReadonlyMap<string, readonly Instance[]>): typeof byName =>
    new Map(Array.from(byName, ([name, all]) => [name, change(all)] as const).filter(([, kept]) => kept.length > 0));
  return new Map(Array.from(names, ([type, byName]) => [type, mapNames(byName)]));
}
