import { groupBy, sortBy, unique } from "../model/collections.js";
import type { Primitive, Target } from "../model/definitions.js";
import { type Diagnostic, error, formatLocation } from "../model/diagnostic.js";
import { type ElementType, typesOf } from "../model/element-types.js";
import type { Instance } from "../model/library.js";
import { builtInLast, isBuiltIn } from "../model/paths.js";
import { describeParameters, type Kind } from "../model/signature.js";
import { counted, listOf, quoted } from "../model/wording.js";
import type { Collision, Findings } from "./collision.js";
import { hasOwnName, losersOf, type Verdict } from "./contests.js";
import { fixForOverloads, fixForTarget, isOurs } from "./fixes.js";

export interface TargetVerdict extends Verdict {
  readonly target?: Target;
  /** Calls on this target are resolved by role, when a kernel is compiled. */
  readonly byRole?: boolean;
}

type Group = readonly [TargetVerdict, ...TargetVerdict[]];
type OverloadKind = "ambiguous" | "aliased";

/** Gathers verdicts that share a functor into groups: one collision for each target, and at most one diagnostic. */
export function describeVerdicts(
  kind: OverloadKind,
  verdicts: readonly TargetVerdict[],
  primitives: readonly Primitive[],
): Findings {
  const alike = (some: readonly TargetVerdict[]): Group[] =>
    sortBy(
      groupBy(some, ({ members, settled }) => `${members[0].primitive.name} ${settled}`),
      ([key]) => key,
    ).map(([, group]) => group);
  const perTarget = alike(verdicts).flatMap((some) =>
    Array.from(groupBy(some, (one) => one.target).values()).flatMap(connect),
  );
  const groups = alike(verdicts.filter((one) => !isFaultOfTarget(one))).flatMap(connect);
  return {
    collisions: perTarget.map((group) => toCollision(kind, group)),
    diagnostics: [
      ...groups.flatMap((group) =>
        group[0].settled ? warnOfLosers(kind, group) : toDiagnostic(kind, group, primitives),
      ),
      ...Array.from(groupBy(verdicts.filter(isFaultOfTarget), ({ target }) => target)).flatMap(([target, own]) =>
        target ? blameTarget(target, own) : [],
      ),
    ],
  };
}

/** Built-in overloads that collide on a target of the author's, who can change only the target. */
function isFaultOfTarget({ settled, target, members }: TargetVerdict): boolean {
  return (
    !settled &&
    target !== undefined &&
    !isBuiltIn(target.location) &&
    members.every(({ primitive }) => isOurs(primitive))
  );
}

function blameTarget(target: Target, verdicts: Group): Diagnostic {
  const [{ members }] = verdicts;
  const names = unique(verdicts.map((one) => one.members[0].primitive.name));
  const example = members.map(({ primitive }) => `\`${primitive.functor}${describeParameters(primitive)}\``);
  const message =
    `\`${target.name}\` represents different roles alike, so it cannot tell apart the overloads of ` +
    `${counted(names.length, "built-in name")}, such as ${listOf(example)}.\n${fixForTarget(target)}`;
  return error("collision/aliased", message, target.location);
}

/** On `/scalar` a loss is only news if a built-in overload wins: any other is what the author's priorities asked for. */
function warnOfLosers(kind: OverloadKind, group: Group): Diagnostic[] {
  const losses = group.flatMap((verdict) => losersOf(verdict).map(({ primitive }) => ({ primitive, verdict })));
  return Array.from(groupBy(losses, ({ primitive }) => primitive)).flatMap(([loser, lost]) => {
    const [{ verdict }] = lost;
    const culprits = [loser, ...verdict.owners.map(({ primitive }) => primitive)].filter((one) => !isOurs(one));
    const isIntended = kind === "aliased" && !verdict.owners.some(({ primitive }) => isOurs(primitive));
    if (!culprits[0] || isIntended) return [];
    const where = verdict.target ? `On \`/${verdict.target.name}\`, for` : "For";
    const message =
      `${where} ${listOf(typesOf(lost.map((one) => one.verdict.members[0].type)))}, the overload ` +
      `\`${loser.name}${describeParameters(loser)}\` is reachable only as \`${loser.functor}\`: the call ` +
      `\`${sampleCall(verdict)}\` also fits ${quoted(functorsOf(verdict.owners))}, which has a higher priority. ` +
      `Call it by that name, or give \`${culprits[0].functor}\` another \`name\`.`;
    const locations = unique([...culprits, loser]).map(({ location }) => location);
    return { severity: "warning", code: "collision/lost-name", message, locations };
  });
}

function sampleCall({ members: [{ type, primitive }], call }: Verdict): string {
  return `${type}.${primitive.name}(${call.map(sampleOf).join(", ")})`;
}

function connect(verdicts: readonly TargetVerdict[]): Group[] {
  let groups: Group[] = [];
  for (const verdict of verdicts) {
    const own = verdict.members.map((member) => member.primitive);
    const joined = groups.filter((group) => membersOf(group).some((member) => own.includes(member)));
    const [first = verdict, ...rest] = [...joined.flat(), verdict];
    groups = [...groups.filter((group) => !joined.includes(group)), [first, ...rest]];
  }
  return sortBy(groups, (group) => functorsOf(group.flatMap((one) => one.members)).join());
}

function membersOf(group: Group): Primitive[] {
  const primitives = unique(group.flatMap(({ members }) => members.map((member) => member.primitive)));
  return sortBy(primitives, (primitive) => primitive.functor);
}

function functorsOf(instances: readonly Instance[]): string[] {
  return unique(instances.map(({ primitive }) => primitive.functor)).sort();
}

function typesIn(group: Group): readonly ElementType[] {
  return typesOf(group.map(({ members }) => members[0].type));
}

function toCollision(kind: OverloadKind, group: Group): Collision {
  const [{ members, target, settled }] = group;
  return {
    name: members[0].primitive.name,
    kind,
    functors: membersOf(group).map((member) => member.functor),
    target: target?.name ?? null,
    types: typesIn(group),
    settled,
    outcome: describeOutcome(group),
  };
}

function describeOutcome(group: Group): string {
  if (group[0].byRole) return "Kernels resolve the call by role.";
  if (group.some(({ owners }) => owners.length === 0)) return "No overload has the highest priority.";
  const losers = group.flatMap(losersOf);
  const nameless = functorsOf(losers.filter((loser) => !hasOwnName(loser)));
  if (nameless.length > 0) return `${quoted(nameless)} loses the name and has no other, so nothing could call it.`;
  if (losers.length === 0) return "Their bodies are equal, so they are merged.";
  const owners = functorsOf(group.flatMap((one) => one.owners).filter((owner) => !losers.includes(owner)));
  const rest = functorsOf(losers);
  return (
    `${quoted(owners)} ${owners.length === 1 ? "owns" : "own"} the name by priority; ` +
    `${quoted(rest)} ${rest.length === 1 ? "is" : "are"} called by functor name.`
  );
}

function toDiagnostic(kind: OverloadKind, group: Group, primitives: readonly Primitive[]): Diagnostic {
  const [{ members }] = group;
  const [{ primitive }] = members;
  const everyone = membersOf(group);
  const targets = unique(group.flatMap(({ target }) => target?.name ?? []));
  const where = kind === "aliased" ? `${listOf(targets)}, which represents their parameters alike` : "every target";
  const lines = [
    `The overloads of \`${primitive.name}\` are ${kind} on ${where}, for ${listOf(typesIn(group))}.`,
    ...everyone.map(
      (member) =>
        `  ${member.functor}${describeParameters(member)}, priority ${member.priority}, at ${formatLocation(member.location)}`,
    ),
    `The call \`${sampleCall(group[0])}\` fits ${quoted(functorsOf(members))}. ${describeOutcome(group)}`,
    fixForOverloads(
      everyone,
      primitives.filter(({ name }) => name === primitive.name),
    ),
  ];
  return error(`collision/${kind}`, lines.join("\n"), ...builtInLast(everyone.map((member) => member.location)));
}

function sampleOf(kind: Kind, position: number): string {
  if (kind === "number") return `${position + 1}`;
  if (kind === "bigint") return `${position + 1}n`;
  if (kind === "boolean") return "true";
  return /^type<(.*)>$/.exec(kind)?.[1] ?? kind.replace(/<.*/, "");
}
