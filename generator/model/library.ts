import { present } from "./collections.js";
import type { Definition, Definitions, Parameter, Primitive, Target, TypeReference } from "./definitions.js";
import { bitsOf, type ElementType, isElementType, relativeOf } from "./element-types.js";
import type { Snippet } from "./snippet.js";

/** A functor at one element type, and at one second type if it takes one. */
export interface Instance {
  readonly primitive: Primitive;
  readonly type: ElementType;
  readonly to?: ElementType;
}

export interface DefinitionChoice {
  readonly kind: "definition";
  readonly definition: Definition;
  readonly owner: string;
}

/** What a target uses for an instance, and what it would use with some of its optional features. */
export type Choice = (
  | DefinitionChoice
  | { readonly kind: "portable"; readonly body: Snippet }
  | { readonly kind: "hole"; readonly reason: string }
) & { readonly upgrade?: DefinitionChoice };

export type Selection = ReadonlyMap<Target, ReadonlyMap<Instance, Choice>>;

/** For each element type, the instances that each name reaches, highest priority first. */
export type NameTable = ReadonlyMap<ElementType, ReadonlyMap<string, readonly Instance[]>>;

/** Everything that rendering a package or compiling a kernel needs to know. */
export interface Library extends Definitions {
  readonly instances: readonly Instance[];
  readonly selection: Selection;
  /** The names of the kernel API. */
  readonly names: NameTable;
}

export function choiceOf(library: Library, target: Target, instance: Instance): Choice {
  const { enhanced } = target;
  const choice = present(library.selection.get(enhanced?.base ?? target)?.get(instance), instance.primitive.functor);
  return enhanced ? withFeatures(choice, enhanced.enabled) : choice;
}

function withFeatures(choice: Choice, enabled: readonly string[]): Choice {
  return choice.upgrade?.definition.requires?.every((name) => enabled.includes(name)) ? choice.upgrade : choice;
}

/** Whether the target uses a definition that requires one of its optional features. */
export function isUpgraded(library: Library, target: Target, instance: Instance): boolean {
  const choice = choiceOf(library, target, instance);
  return choice.kind === "definition" && choice.definition.requires !== undefined;
}

export function tryResolveType(instance: Instance, reference: TypeReference): ElementType | undefined {
  if (reference === "own") return instance.type;
  if (reference === "second") return instance.to;
  return isElementType(reference) ? reference : relativeOf(instance.type, reference);
}

export function resolveType(instance: Instance, reference: TypeReference): ElementType {
  return present(tryResolveType(instance, reference), reference);
}

/** As in `f32.maskAdd` and `f32.convert(…, i32)`. */
export function labelOf({ primitive, type, to }: Instance): string {
  return `${type}.${primitive.functor}${to ? `(…, ${to})` : ""}`;
}

/** One more than the largest value of an immediate, if it declares one. */
export function limitOfImmediate({ below }: Parameter, { type }: Instance, lanes: number): number | undefined {
  if (below === "lanes+1") return lanes + 1;
  return below === "lanes" ? lanes : below === "bits" ? bitsOf(type) : below;
}
