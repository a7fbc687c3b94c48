import { groupBy, unique, uniqueBy } from "../model/collections.js";
import type { DeclaredHole, Definition, Definitions, ForWidths, Primitive } from "../model/definitions.js";
import { compareLocations, error, formatLocation, type Location } from "../model/diagnostic.js";
import { type ElementType, typesOf } from "../model/element-types.js";
import type { Instance } from "../model/library.js";
import { builtInLast, isBuiltIn } from "../model/paths.js";
import { listOf, quoted } from "../model/wording.js";
import { covers } from "../select/select.js";
import type { Findings } from "./collision.js";
import { fixForFunctor, isOurs } from "./fixes.js";

interface Duplicate {
  readonly name: string;
  readonly members: readonly Primitive[];
  readonly problem: string;
  readonly fix: string;
  readonly target?: string;
  readonly types?: readonly ElementType[];
  readonly locations?: readonly Location[];
}

/** Finds the clashes that no priority can settle. */
export function findDuplicates(definitions: Definitions, instances: readonly Instance[]): Findings {
  const duplicates = [
    ...clashingSymbols(definitions.primitives, instances),
    ...rivalDefinitions(instances),
    ...clashingFiles(definitions),
  ];
  return {
    collisions: duplicates.map(({ name, members, problem, target, types }) => ({
      name,
      kind: "duplicate",
      functors: members.map((member) => member.functor),
      target: target ?? null,
      types: typesOf(types ?? members.flatMap((member) => member.types)),
      settled: false,
      outcome: problem,
    })),
    diagnostics: duplicates.map(({ members, problem, fix, locations }) => {
      const places = builtInLast((locations ?? members.map((member) => member.location)).toSorted(compareLocations));
      const lines = [problem, ...places.map((place) => `  at ${formatLocation(place)}`), fix];
      return error("collision/duplicate", lines.join("\n"), ...places);
    }),
  };
}

/** A word that a primitive needs for itself, in modules, file names and symbols. */
interface Claim {
  readonly primitive: Primitive;
  readonly word: string;
  /** Whether the word is the primitive's name, which its overloads share. */
  readonly shared: boolean;
}

function clashingSymbols(primitives: readonly Primitive[], instances: readonly Instance[]): Duplicate[] {
  const claims: Claim[] = [
    ...primitives.map((primitive) => ({ primitive, word: primitive.name, shared: true })),
    ...primitives.map((primitive) => ({ primitive, word: primitive.functor, shared: false })),
    ...mangledClaims(primitives, instances),
  ];
  const groups = Array.from(groupBy(claims, ({ word }) => word.toLowerCase()).values());
  const found = groups.flatMap((group) => describeClash(group) ?? []);
  // `foo` and `Foo` clash as names and again as functors, which is one mistake.
  return uniqueBy(found, ({ members }) => members.map(({ functor }) => functor).join());
}

/** Flat symbols spell out second types and immediates, as in `convert_i32` and `extract_3`. */
function mangledClaims(primitives: readonly Primitive[], instances: readonly Instance[]): Claim[] {
  const withSecondTypes = instances.flatMap(({ primitive, to }) =>
    to ? [{ primitive, word: `${primitive.functor}_${to}`, shared: false }] : [],
  );
  const specialized = primitives.filter(({ params }) => params.some((p) => p.role === "immediate" || p.variadic));
  const withNumbers = primitives.flatMap(({ functor }) => {
    const stem = /^(.*?)(_\d+)+$/.exec(functor)?.[1];
    return specialized
      .filter((p) => p.functor === stem)
      .map((primitive) => ({ primitive, word: functor, shared: false }));
  });
  return [...withSecondTypes, ...withNumbers];
}

function describeClash(claims: readonly [Claim, ...Claim[]]): Duplicate | undefined {
  const words = unique(claims.map((claim) => claim.word)).sort();
  const [{ word }] = claims;
  const everyone = unique(claims.map((claim) => claim.primitive));
  const owners = unique(claims.filter((claim) => !claim.shared).map((claim) => claim.primitive));
  const name = words[0] ?? word;
  if (words.length > 1) {
    const problem = `${quoted(words)} differ only in case, so their files and symbols would clash.`;
    return { name, members: everyone, problem, fix: `Rename ${everyone.some(isOurs) ? "yours" : "one of them"}.` };
  }
  if (owners.length > 1) {
    const isMangled = owners.some((owner) => owner.functor !== word);
    const problem = isMangled
      ? `The functors ${quoted(owners.map((owner) => owner.functor))} would have the same symbol, \`${word}\`.`
      : `The functor name \`${word}\` is used ${owners.length} times. A functor defaults to the primitive's name.`;
    const fix = isMangled ? "Give one of yours another `name` and `functor`." : fixForFunctor(owners);
    return { name, members: owners, problem, fix };
  }
  const [owner] = owners;
  if (!owner || owner.name === word || everyone.length === 1) return undefined;
  const problem = `The functor \`${word}\` of \`${owner.name}\` is also the name of another primitive.`;
  return {
    name,
    members: everyone,
    problem,
    fix: isOurs(owner) ? "Give yours another `name`." : `Give \`${owner.name}\` another \`functor\`.`,
  };
}

function rivalDefinitions(instances: readonly Instance[]): Duplicate[] {
  return Array.from(groupBy(instances, (instance) => instance.primitive)).flatMap(([primitive, own]) => {
    const entries = [...primitive.definitions, ...primitive.holes];
    const targets = unique(entries.flatMap((entry) => entry.targets)).sort();
    return targets.flatMap((target): Duplicate[] => {
      const onTarget = entries.filter((entry) => entry.targets.includes(target));
      const contested = own
        .map((instance) => ({
          type: instance.type,
          rivals: contenders(onTarget.filter((entry) => covers(entry, instance))),
        }))
        .filter(({ rivals }) => rivals.length > 1);
      if (contested.length === 0) return [];
      const types = typesOf(contested.map(({ type }) => type));
      const locations = unique(contested.flatMap(({ rivals }) => rivals)).map((rival) => rival.location);
      const problem = `\`${primitive.functor}\` has more than one definition on ${target} for ${listOf(types)}.`;
      const fix = fixForRivals(contested.flatMap(({ rivals }) => rivals));
      return [{ name: primitive.name, members: [primitive], target, types, locations, problem, fix }];
    });
  });
}

function fixForRivals(rivals: readonly (Definition | DeclaredHole)[]): string {
  if (rivals.some(({ overrides }) => overrides))
    return "Each says `override`. Remove all but one, or narrow their `types`.";
  return rivals.some(({ location }) => isBuiltIn(location))
    ? "To replace the built-in one, say `override: true` on yours."
    : "Narrow their `types` so that each type has one, or say `override: true` on the one that should win.";
}

/** Overrides leave only each other to compete with. A definition that requires a feature may stand beside a plain one. */
function contenders(entries: readonly (Definition | DeclaredHole)[]): readonly (Definition | DeclaredHole)[] {
  const kinds = groupBy(entries, (entry) => "requires" in entry && entry.requires !== undefined);
  return Array.from(kinds.values()).flatMap((kind) => {
    const overrides = kind.filter((entry) => entry.overrides);
    const rivals = overrides.length > 0 ? overrides : kind;
    const shareWidth = ({ bits }: ForWidths, other: ForWidths): boolean =>
      bits ? bits.some((width) => other.bits?.includes(width)) : !other.bits;
    return rivals.filter((one) => rivals.some((other) => other !== one && shareWidth(one, other)));
  });
}

function clashingFiles({ targets, primitives, algorithms }: Definitions): Duplicate[] {
  const families = Array.from(
    groupBy(primitives, ({ family }) => family.name),
    ([name, [{ location }]]) => ({ name, location }),
  );
  const sources = algorithms.map(({ name, source }) => ({ name, location: source.locate(0) }));
  const kinds: Record<string, readonly { name: string; location: Location }[]> = {
    targets,
    families,
    algorithms: sources,
  };
  return Object.entries(kinds).flatMap(([kind, items]) =>
    Array.from(groupBy(items, ({ name }) => name.toLowerCase()))
      .filter(([, group]) => group.length > 1)
      .map(([name, group]) => ({
        name,
        members: [],
        locations: group.map(({ location }) => location),
        problem: `The ${kind} ${quoted(group.map((item) => item.name).sort())} would be written to the same file.`,
        fix: "Rename one of them.",
      })),
  );
}
