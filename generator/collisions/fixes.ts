import { sortBy, unique } from "../model/collections.js";
import { type Primitive, type Target, VECTOR_ROLES } from "../model/definitions.js";
import { isBuiltIn } from "../model/paths.js";
import { describeParameters } from "../model/signature.js";
import { listOf, quoted } from "../model/wording.js";

// Advice that works as it is written. So it asks for changes only in the author's own files, and gives the values.

export const isOurs = ({ location }: Primitive): boolean => isBuiltIn(location);

/** `members` collide, and `namesakes` are all the overloads of their name. */
export function fixForOverloads(members: readonly Primitive[], namesakes: readonly Primitive[]): string {
  const own = members.filter((member) => !isOurs(member));
  const theirs = namesakes.filter((one) => !isOurs(one));
  // Built-in overloads collide only while someone edits the built-in library.
  if (own.length === 0) return fixByPriority(namesakes, []);
  const renamed = own.length < members.length ? own : inOrderOfClaim(own).slice(1);
  const fixes = [
    fixByPriority(theirs, namesakes.filter(isOurs)),
    `Or give ${quoted(renamed.map(({ functor }) => functor))} ${renamed.length > 1 ? "each " : ""}another \`name\`.`,
    fixByOverride(own, members.filter(isOurs)),
  ];
  return fixes.filter(Boolean).join(" ");
}

/** One whose functor is the name has no other, so it must not lose. */
function inOrderOfClaim(overloads: readonly Primitive[]): readonly Primitive[] {
  const needsName = ({ name, functor }: Primitive): number => Number(name === functor);
  return sortBy(overloads, ({ functor }) => functor).sort(
    (a, b) => needsName(b) - needsName(a) || b.priority - a.priority,
  );
}

/** Where all priorities differ, every call has one owner, whichever overloads meet on whichever target. */
function fixByPriority(editable: readonly Primitive[], fixed: readonly Primitive[]): string {
  const ordered = inOrderOfClaim(editable);
  const top = fixed.length > 0 ? Math.min(...fixed.map(({ priority }) => priority)) - 1 : ordered.length - 1;
  const steps = ordered.flatMap(({ name, functor, priority }, position) => {
    const keys = [
      ...(fixed.length > 0 && name === functor ? [`functor: ${name}Custom`] : []),
      ...(priority === top - position ? [] : [`priority: ${top - position}`]),
    ];
    return keys.length > 0 ? `${quoted(keys)} on \`${functor}\`` : [];
  });
  return `The one with the higher \`priority\` owns the name, and the others keep their functors: write ${listOf(steps)}.`;
}

function fixByOverride([own, other]: readonly Primitive[], builtIn: readonly Primitive[]): string {
  const original = own && builtIn.find((one) => describeParameters(one) === describeParameters(own));
  if (!own || other || !original) return "";
  const result = original.returns?.role ?? "void";
  const fitsTypes = own.types.every((type) => original.types.includes(type));
  const conditions = [
    ...((own.returns?.role ?? "void") === result ? [] : [`give it \`returns: ${result}\``]),
    ...(fitsTypes && (!own.portable || own.types.length === original.types.length) ? [] : ["remove its `types`"]),
  ];
  const rest = conditions.length > 0 ? `, and ${listOf(conditions)}` : "";
  return `To replace the built-in bodies instead, write \`functor: ${original.functor}\` and \`override: true\`${rest}.`;
}

/** For primitives that have one functor. */
export function fixForFunctor(owners: readonly Primitive[]): string {
  const [own, builtIn] = [owners.filter((one) => !isOurs(one)), owners.filter(isOurs)];
  const subject = builtIn.length > 0 ? "yours" : "all but one";
  const keys = own.some(({ name, functor }) => name !== functor) ? "`name` and `functor`" : "`name`";
  const overload = "An overload needs a `functor` of its own, and a lower `priority` if one call would fit both.";
  return [`Give ${subject} another ${keys}.`, overload, fixByOverride(own, builtIn)].filter(Boolean).join(" ");
}

/** For a target of the author's on which built-in overloads collide. */
export function fixForTarget({ representation }: Target): string {
  const own = VECTOR_ROLES.filter((role) =>
    [...representation[role].values()].some((type) => !isBuiltIn(type.locate(0))),
  );
  const keys = quoted(unique(own).map((role) => `representation.${role}`));
  return own.length > 0
    ? `Remove ${keys}, or give each role a type that JavaScript can tell from the others.`
    : "Remove its definitions of these primitives, so that their bodies are equal again.";
}
