import { cached, memoize, present } from "../model/collections.js";
import { isVectorRole, laneCount, type Target, VECTOR_ROLES, type VectorRole } from "../model/definitions.js";
import { error, Fault } from "../model/diagnostic.js";
import {
  ELEMENT_TYPES,
  type ElementType,
  isElementType,
  RELATIONS,
  relativeOf,
  typeFacts,
} from "../model/element-types.js";
import { expandTemplate, type TemplateScope, type TemplateValue } from "./template.js";

const scopesOf = memoize((target: Target) => memoize((type: ElementType) => createScope(target, type)), new WeakMap());

/**
 * What a body can say about an element type on a target: the facts of the type, the target's representation and
 * variables, and the same again for other types, as in `{{Wide.shape}}` and `{{u8.shape}}`.
 */
export function variablesFor(target: Target, type: ElementType): TemplateScope {
  return scopesOf(target)(type);
}

export function representationOf(target: Target, role: VectorRole, type: ElementType): string {
  return String(present(variablesFor(target, type).get(role), `the representation of ${role}`));
}

function createScope(target: Target, type: ElementType): TemplateScope {
  const { laneIndexes, minValue, maxValue, ...facts } = typeFacts(type, laneCount(target, type));
  const values = new Map<string, TemplateValue>(
    Object.entries({
      ...facts,
      target: target.name,
      bytes: facts.bits / 8,
      laneIndexes: laneIndexes.map(String),
      minValue: String(minValue),
      maxValue: String(maxValue),
    }),
  );
  const expanding = new Set<string>();
  const expandVariable = (name: string): string | undefined => {
    const template = (isVectorRole(name) ? target.representation[name] : target.variables.get(name))?.get(type);
    if (!template) return undefined;
    if (expanding.has(name)) {
      throw new Fault(error("template/cycle", `The variable \`${name}\` is defined by itself.`, template.locate(0)));
    }
    expanding.add(name);
    try {
      return cached(values, name, () => expandTemplate(template, scope)).toString();
    } finally {
      expanding.delete(name);
    }
  };
  const scope: TemplateScope = {
    get(name) {
      const known = values.get(name);
      if (known !== undefined) return known;
      const relation = RELATIONS.find((candidate) => candidate === name);
      const other = relation ? relativeOf(type, relation) : isElementType(name) ? name : undefined;
      return other ? variablesFor(target, other) : expandVariable(name);
    },
    names: () => [...values.keys(), ...VECTOR_ROLES, ...target.variables.keys(), ...RELATIONS, ...ELEMENT_TYPES],
  };
  return scope;
}
