import { cached, groupBy } from "../model/collections.js";
import { type ElementType, RELATIONS, relativeOf, typesOf } from "../model/element-types.js";
import type { Choice, Instance, Library } from "../model/library.js";
import type { Slice } from "../select/slice.js";
import { compileLibrary } from "./library-code.js";
import { questionsOf } from "./lower/library/known-values.js";

/** The compiler looks up the choice for every instance that some code calls, and for no other. */
class ObservedChoices extends Map<Instance, Choice> {
  constructor(
    choices: ReadonlyMap<Instance, Choice>,
    private readonly seen: Set<Instance>,
  ) {
    super(choices);
  }

  override get(instance: Instance): Choice | undefined {
    this.seen.add(instance);
    return super.get(instance);
  }
}

/**
 * The wanted instances with all that they depend on, on any target. They are found by compiling, since only that tells
 * which overload and which element type a body reaches.
 */
export function sliceFor(library: Library, wanted: readonly Instance[]): Slice {
  const needed = new Set(wanted);
  const selection = new Map(
    Array.from(library.selection, ([target, choices]) => [target, new ObservedChoices(choices, needed)]),
  );
  const compiled = new Set<Instance>();
  while (compiled.size < needed.size) {
    const instances = withCompanions(needed, library).filter((instance) => !compiled.has(instance));
    for (const instance of instances) {
      needed.add(instance);
      compiled.add(instance);
      for (const other of mentionedBy(instance, library)) needed.add(other);
    }
    for (const target of library.targets) compileLibrary({ ...library, selection, instances }, target);
  }
  const kept = library.instances.filter((instance) => needed.has(instance));
  return Array.from(
    groupBy(kept, ({ primitive }) => primitive),
    ([{ functor, second }, own]) => ({
      functor,
      types: typesOf(own.map(({ type }) => type)),
      to: second && typesOf(own.flatMap(({ to }) => to ?? [])),
    }),
  );
}

/** A body that asks about its arguments has branches that only a kernel takes, so all that it names is kept. */
function mentionedBy({ primitive, type }: Instance, { instances }: Library): readonly Instance[] {
  if (questionsOf(primitive).length === 0) return [];
  const words = new Set(`${primitive.portable?.text} ${primitive.family.helpers?.text}`.match(/\w+/g));
  const relatives = RELATIONS.flatMap((relation) => (words.has(relation) && relativeOf(type, relation)) || []);
  const isNamed = (other: ElementType): boolean => other === type || words.has(other) || relatives.includes(other);
  return instances.filter(
    (other) =>
      (words.has(other.primitive.name) || words.has(other.primitive.functor)) &&
      isNamed(other.type) &&
      isNamed(other.to ?? type),
  );
}

/**
 * The overloads of a name stay together, so that it is owned as in the whole library. And a functor keeps each pairing
 * of the types and second types that it keeps.
 */
function withCompanions(needed: ReadonlySet<Instance>, { instances }: Library): readonly Instance[] {
  const kept = new Map<string, Set<string>>();
  for (const { primitive, type, to } of needed) {
    cached(kept, primitive.name, () => new Set())
      .add(type)
      .add(`to ${to}`);
  }
  return instances.filter(({ primitive, type, to }) => {
    const types = kept.get(primitive.name);
    return types?.has(type) && (!to || types.has(`to ${to}`));
  });
}
