import { groupBy, unique } from "../model/collections.js";
import { type Coverage, type Definition, REFERENCE_TARGET, type Target } from "../model/definitions.js";
import { type Diagnostic, error, type Staged } from "../model/diagnostic.js";
import { describeTypes } from "../model/element-types.js";
import type { Choice, DefinitionChoice, Instance, Selection } from "../model/library.js";
import { isBuiltIn } from "../model/paths.js";
import { listOf } from "../model/wording.js";

interface Gap {
  readonly target: Target;
  readonly instance: Instance;
}

/** A definition or a declared hole. */
type Entry = Coverage & Pick<Definition, "targets" | "overrides" | "bits">;

/** For each target and instance: the target's own definition, then those it inherits, then `portable`. */
export function select(targets: readonly Target[], instances: readonly Instance[]): Staged<Selection> {
  const gaps: Gap[] = [];
  const chooseAll = (target: Target): Map<Instance, Choice> =>
    new Map(
      instances.map((instance) => {
        const choice = choose(target, instance);
        if (!choice) gaps.push({ target, instance });
        return [instance, choice ?? { kind: "hole", reason: "It has no body." }];
      }),
    );
  const selection = new Map(targets.map((target) => [target, chooseAll(target)]));
  const byTarget = groupBy(gaps.filter(isInCore), ({ target }) => target);
  const byPrimitive = groupBy(
    gaps.filter((gap) => !isInCore(gap)),
    ({ instance }) => instance.primitive,
  );
  return {
    value: selection,
    diagnostics: [...Array.from(byTarget.values(), describeCore), ...Array.from(byPrimitive.values(), describeGaps)],
  };
}

/** A built-in primitive with no portable body is for each new target to define. */
function isInCore({ target, instance }: Gap): boolean {
  return isBuiltIn(instance.primitive.location) && !isBuiltIn(target.location);
}

export function covers({ types, to }: Coverage, instance: Instance): boolean {
  return types.includes(instance.type) && (!instance.to || to.includes(instance.to));
}

function choose(target: Target, instance: Instance): Choice | undefined {
  const choice = chooseBase(target, instance);
  const upgrade = target.optional.size > 0 ? chooseUpgrade(target, instance) : undefined;
  const isOverridden = choice?.kind === "definition" && choice.definition.overrides && !upgrade?.definition.overrides;
  return choice && upgrade && !isOverridden ? { ...choice, upgrade } : choice;
}

/** The nearest definition that requires optional features which the target offers. */
function chooseUpgrade({ lineage, optional, bits }: Target, instance: Instance): DefinitionChoice | undefined {
  const offered = instance.primitive.definitions.filter(({ requires }) =>
    requires?.every((name) => optional.has(name)),
  );
  for (const owner of lineage) {
    const definition = entryFor(offered, owner, bits, instance);
    if (definition) return { kind: "definition", definition, owner };
  }
  return undefined;
}

function chooseBase(target: Target, instance: Instance): Choice | undefined {
  const { holes, portable } = instance.primitive;
  const definitions = instance.primitive.definitions.filter(({ requires }) => !requires);
  for (const owner of target.lineage) {
    const definition = entryFor(definitions, owner, target.bits, instance);
    const hole = entryFor(holes, owner, target.bits, instance);
    if (hole && (hole.overrides || !definition || (hole.bits && !definition.bits && !definition.overrides)))
      return { kind: "hole", reason: hole.reason };
    if (definition) return { kind: "definition", definition, owner };
  }
  return portable && { kind: "portable", body: portable };
}

/** The entry of one target for an instance: an override, or else one for its width, or else the first. */
function entryFor<T extends Entry>(
  entries: readonly T[],
  owner: string,
  bits: Target["bits"],
  instance: Instance,
): T | undefined {
  const rankOf = (entry: T): number => 2 * Number(entry.overrides) + Number(entry.bits !== undefined);
  let best: T | undefined;
  for (const entry of entries) {
    if (!entry.targets.includes(owner) || !covers(entry, instance) || entry.bits?.includes(bits) === false) continue;
    if (!best || rankOf(entry) > rankOf(best)) best = entry;
  }
  return best;
}

function describeCore(gaps: readonly [Gap, ...Gap[]]): Diagnostic {
  const [{ target }] = gaps;
  const lines = Array.from(
    groupBy(gaps, ({ instance }) => instance.primitive),
    ([primitive, own]) => `${primitive.functor}: ${describeTypes(own.map(({ instance }) => instance.type))}`,
  );
  const problem = `\`${target.name}\` lacks part of the core, which every target defines. Add these under \`extensions\`:`;
  return error("target/core", [problem, ...lines].join("\n"), target.location);
}

function describeGaps(gaps: readonly [Gap, ...Gap[]]): Diagnostic {
  const { primitive } = gaps[0].instance;
  const places = Array.from(
    groupBy(gaps, (gap) => gap.target.name),
    ([target, some]) => `${target} (${unique(some.map((gap) => gap.instance.type)).join(", ")})`,
  );
  const definition = gaps.some(({ target }) => target.name === REFERENCE_TARGET) ? "`reference` and " : "";
  const message =
    `\`${primitive.functor}\` has no body on ${listOf(places)}. Add a \`portable\` body, or ${definition}` +
    "`definitions`, or declare the hole under `unsupported` with a reason.";
  return error("select/hole", message, primitive.location);
}
