import { expandTemplate, type TemplateValue, withVariables } from "../../../expand/template.js";
import { variablesFor } from "../../../expand/variables.js";
import type { Definition, Parameter } from "../../../model/definitions.js";
import { error, Fault } from "../../../model/diagnostic.js";
import { type Choice, type Instance, labelOf, resolveType } from "../../../model/library.js";
import type { Snippet } from "../../../model/snippet.js";
import { literal } from "../../ir/build.js";
import type { ArrayRef, Routine, Specialization, Variable } from "../../ir/nodes.js";
import { rangeOfElement } from "../../ir/ranges.js";
import { typeOfSlot } from "../../ir/types.js";
import { parseSnippet } from "../../source/syntax.js";
import { Builder } from "../core/builder.js";
import { type Environment, type Lowering, lowerFunction, Unavailable } from "../core/lowering.js";
import type { Frame } from "../core/scope.js";
import { isExpression, type Value } from "../core/values.js";
import { arrayRef } from "../data/arrays.js";
import { inlineBody } from "../syntax/calls.js";
import { lowerBody, toResult } from "./primitives.js";

interface Declared {
  readonly param: Parameter;
  /** What the body sees under the parameter's name. */
  readonly value: Value;
  /** What the caller passes for it. */
  readonly passed: readonly (Variable | ArrayRef)[];
}

/** Makes the function for one instance on one target: its definition expanded, or its portable body lowered. */
export function lowerRoutine(
  instance: Instance,
  specialization: Specialization | undefined,
  choice: Choice,
  environment: Environment,
): Routine {
  const { primitive } = instance;
  if (choice.kind === "hole") throw new Unavailable(error("kernel/unavailable", choice.reason, primitive.location));

  const bounds = environment.purpose === "callable" ? primitive.bounds : undefined;
  const portable = choice.kind === "portable" ? choice.body : undefined;
  const lowerBodies = (lowering: Lowering): readonly Declared[] => {
    const params = declareParameters(instance, specialization, lowering.builder);
    const lowerIn = (body: Snippet, frame: Frame): void => {
      const node = parseSnippet(body);
      const operands = params.map(({ param, value }) => ({ param, value, node }));
      lowerBody(instance, body, operands, frame, lowering);
    };
    if (bounds) inlineBody(parseSnippet(bounds), lowering, (frame) => lowerIn(bounds, frame));
    if (portable) {
      const activation = { callee: instance, site: parseSnippet(portable), isLibrary: true };
      lowering.inside(activation, () => lowerIn(portable, returningFrame(instance, lowering)));
    }
    return params;
  };
  const { value: declared, statements } =
    bounds || portable
      ? lowerFunction(environment, `${instance.type}.${primitive.functor}`, lowerBodies)
      : { value: declareParameters(instance, specialization, new Builder()), statements: [] };
  const last = statements.at(-1);
  return {
    instance,
    specialization,
    params: declared.flatMap(({ passed }) => passed),
    result: primitive.returns && typeOfSlot(instance, primitive.returns),
    statements: last?.kind === "return" && !last.value ? statements.slice(0, -1) : statements,
    native:
      choice.kind === "definition"
        ? { definition: choice.definition, text: expandDefinition(instance, choice.definition, declared, environment) }
        : undefined,
  };
}

function returningFrame(instance: Instance, lowering: Lowering): Frame {
  const { builder } = lowering;
  return {
    onReturn(returned, node) {
      if (!builder.reachable) return;
      const value = toResult(instance, { value: returned, node }, lowering);
      builder.emit({ kind: "return", value: isExpression(value) ? value : undefined });
    },
  };
}

function declareParameters(
  instance: Instance,
  specialization: Specialization | undefined,
  builder: Builder,
): Declared[] {
  const { params } = instance.primitive;
  const immediates = params.filter(({ role }) => role === "immediate");
  // Bodies refer to the parameters by name, so those names are taken before any other.
  for (const { name } of params) builder.uniqueName(name);
  return params.map((param): Declared => {
    const element = resolveType(instance, param.role === "type" ? "second" : param.of);
    const type = typeOfSlot(instance, param);
    const range = param.role === "element" ? rangeOfElement(element) : undefined;
    const variable = (name: string): Variable => ({ kind: "variable", name, type, mutable: false, range });
    const one = (value: Variable | ArrayRef): Declared => ({ param, value, passed: [value] });
    if (param.role === "type") return { param, value: { kind: "namespace", element }, passed: [] };
    if (param.role === "array") return one(arrayRef(param.name, element));
    const immediate = param.role === "immediate" ? specialization?.immediates[immediates.indexOf(param)] : undefined;
    if (immediate !== undefined) return { param, value: literal(immediate), passed: [] };
    if (!param.variadic) return one(variable(param.name));
    if (!specialization) return one({ ...arrayRef(param.name, element), item: type, isRest: true });
    const items = Array.from({ length: specialization.restCount }, (_, position) =>
      variable(builder.uniqueName(`${param.name}${position}`)),
    );
    return { param, value: { kind: "tuple", items }, passed: items };
  });
}

/** An immediate is its value (or its name, where it is passed at run time), and a variadic is a list of names. */
function expandDefinition(
  instance: Instance,
  definition: Definition,
  declared: readonly Declared[],
  { target }: Environment,
): string {
  const variables = new Map<string, TemplateValue>();
  for (const { param, value, passed } of declared) {
    if (value.kind === "namespace") variables.set(param.name, variablesFor(target, value.element));
    else if (value.kind === "constant") variables.set(param.name, Number(value.value));
    else if (param.role === "immediate") variables.set(param.name, param.name);
    else if (param.variadic)
      variables.set(
        param.name,
        passed.map(({ name }) => name),
      );
  }
  try {
    return expandTemplate(definition.body, withVariables(variablesFor(target, instance.type), variables)).trim();
  } catch (thrown) {
    if (!(thrown instanceof Fault)) throw thrown;
    const { diagnostic } = thrown;
    throw new Fault({
      ...diagnostic,
      message: `${diagnostic.message} (In \`${labelOf(instance)}\` on ${target.name}.)`,
    });
  }
}
