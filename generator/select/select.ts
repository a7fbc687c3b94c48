import { groupBy, unique } from "../model/collections.js";
import { type Coverage, REFERENCE_TARGET, type Target } from "../model/definitions.js";
import { type Diagnostic, error, type Staged } from "../model/diagnostic.js";
import type { Choice, Instance, Selection } from "../model/library.js";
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
  const { definitions, holes, portable } = instance.primitive;
  for (const owner of target.lineage) {
    const applies = (entry: Coverage & { targets: readonly string[] }): boolean =>
      entry.targets.includes(owner) && covers(entry, instance);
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
