import { groupBy, sortBy, unique } from "../model/collections.js";
import type { Primitive } from "../model/definitions.js";
import { type Diagnostic, error, formatLocation } from "../model/diagnostic.js";
import { type ElementType, typesOf } from "../model/element-types.js";
import type { Instance } from "../model/library.js";
import { builtInLast, isBuiltIn } from "../model/paths.js";
import { describeParameters, type Kind } from "../model/signature.js";
import { listOf, quoted } from "../model/wording.js";
import type { Collision, Findings } from "./collision.js";
import { hasOwnName, losersOf, type Verdict } from "./contests.js";

export interface TargetVerdict extends Verdict {
  readonly target?: string;
  /** Calls on this target are resolved by role, when a kernel is compiled. */
  readonly byRole?: boolean;
}

type Group = readonly [TargetVerdict, ...TargetVerdict[]];
type OverloadKind = "ambiguous" | "aliased";

/** Gathers verdicts that share a functor into groups: one collision for each target, and at most one error. */
export function describeVerdicts(kind: OverloadKind, verdicts: readonly TargetVerdict[]): Findings {
  const byOutcome = groupBy(verdicts, ({ members, settled }) => `${members[0].primitive.name} ${settled}`);
  const alike = sortBy(byOutcome, ([key]) => key).map(([, some]) => some);
  const perTarget = alike.flatMap((some) => Array.from(groupBy(some, (one) => one.target).values()).flatMap(connect));
  return {
    collisions: perTarget.map((group) => toCollision(kind, group)),
    diagnostics: alike
      .filter(([{ settled }]) => !settled)
      .flatMap(connect)
      .map((group) => toDiagnostic(kind, group)),
  };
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
    target: target ?? null,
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

function toDiagnostic(kind: OverloadKind, group: Group): Diagnostic {
  const [{ members, call }] = group;
  const [{ primitive, type }] = members;
  const everyone = membersOf(group);
  const targets = unique(group.flatMap(({ target }) => target ?? []));
  const where = kind === "aliased" ? `${listOf(targets)}, which represents their parameters alike` : "every target";
  const lines = [
    `The overloads of \`${primitive.name}\` are ${kind} on ${where}, for ${listOf(typesIn(group))}.`,
    ...everyone.map(
      (member) =>
        `  ${member.functor}${describeParameters(member)}, priority ${member.priority}, at ${formatLocation(member.location)}`,
    ),
    `The call \`${type}.${primitive.name}(${call.map(sampleOf).join(", ")})\` fits ${quoted(functorsOf(members))}. ${describeOutcome(group)}`,
    fixFor(group),
  ];
  return error(`collision/${kind}`, lines.join("\n"), ...builtInLast(everyone.map((member) => member.location)));
}

function fixFor(group: Group): string {
  if (group.some(({ owners }) => owners.length === 0)) {
    return "Give the one that should own the name a higher `priority`; the others keep their functor names. Or change a signature.";
  }
  const builtIn = group.flatMap(losersOf).find((loser) => !hasOwnName(loser) && isBuiltIn(loser.primitive.location));
  return builtIn
    ? `Lower the \`priority\` of yours. To replace the built-in bodies instead, write \`functor: ${builtIn.primitive.functor}\` and \`override: true\`.`
    : "Give it a `functor` of its own, or the highest `priority`.";
}

function sampleOf(kind: Kind, position: number): string {
  if (kind === "number") return `${position + 1}`;
  if (kind === "bigint") return `${position + 1}n`;
  if (kind === "boolean") return "true";
  return /^type<(.*)>$/.exec(kind)?.[1] ?? kind.replace(/<.*/, "");
}
