import { groupBy, unique } from "../model/collections.js";
import { type Coverage, REFERENCE_TARGET, type Target } from "../model/definitions.js";
import { type Diagnostic, error, type Staged } from "../model/diagnostic.js";
import type { Choice, DefinitionChoice, Instance, Selection } from "../model/library.js";
import { listOf } from "../model/wording.js";

interface Gap {
  readonly target: Target;
  readonly instance: Instance;
}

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
  const byPrimitive = groupBy(gaps, ({ instance }) => instance.primitive);
  return { value: selection, diagnostics: Array.from(byPrimitive.values(), describeGaps) };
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
function chooseUpgrade({ lineage, optional }: Target, instance: Instance): DefinitionChoice | undefined {
  const offered = instance.primitive.definitions.filter(
    (one) => one.requires?.every((name) => optional.has(name)) && covers(one, instance),
  );
  for (const owner of lineage) {
    const own = offered.filter(({ targets }) => targets.includes(owner));
    const definition = own.find(({ overrides }) => overrides) ?? own[0];
    if (definition) return { kind: "definition", definition, owner };
  }
  return undefined;
}

function chooseBase(target: Target, instance: Instance): Choice | undefined {
  const { holes, portable } = instance.primitive;
  const definitions = instance.primitive.definitions.filter(({ requires }) => !requires);
  for (const owner of target.lineage) {
    const applies = (entry: Coverage & { targets: readonly string[] }): boolean =>
      entry.targets.includes(owner) && covers(entry, instance);
    const overridingHole = holes.find((one) => one.overrides && applies(one));
    if (overridingHole) return { kind: "hole", reason: overridingHole.reason };
    const definition = definitions.find((one) => one.overrides && applies(one)) ?? definitions.find(applies);
    if (definition) return { kind: "definition", definition, owner };
    const hole = holes.find(applies);
    if (hole) return { kind: "hole", reason: hole.reason };
  }
  return portable && { kind: "portable", body: portable };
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
