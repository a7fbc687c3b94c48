import { ts } from "ts-morph";
import { memoize, unique } from "../../../model/collections.js";
import type { Parameter, Primitive } from "../../../model/definitions.js";
import { type Instance, labelOf, resolveType } from "../../../model/library.js";
import { kindOf } from "../../../model/signature.js";
import type { Snippet } from "../../../model/snippet.js";
import { numberOf } from "../../ir/build.js";
import { type ArrayRef, type Expression, TARGETS_PLACEHOLDER } from "../../ir/nodes.js";
import { toElement, toInt } from "../../ir/numbers.js";
import { takesArray } from "../../ir/usage.js";
import { namesAssignedIn, parseSnippet, refusal } from "../../source/syntax.js";
import { type Lowering, unavailable } from "../core/lowering.js";
import type { Frame } from "../core/scope.js";
import {
  type Argument,
  type CallSite,
  describeKind,
  describeValue,
  isExpression,
  kindOfValue,
  type Value,
  VOID,
} from "../core/values.js";
import { bindIdentifier } from "../data/variables.js";
import { inlineBody } from "../syntax/calls.js";
import { lowerStatements } from "../syntax/statements.js";
import { asExpected, withIntegerElements } from "./integer-elements.js";
import { questionsOf } from "./known-values.js";
import { isSlowCall } from "./lane-by-lane.js";
import { type Operand, operandsFor } from "./operands.js";
import { resolveOverload } from "./overloads.js";
import { warnOfWidth } from "./widths.js";

/** Compiles a call of a primitive, from its definition alone: the compiler knows none of them by name. */
export function callPrimitive(
  label: string,
  overloads: readonly Instance[],
  site: CallSite,
  isUsersChoice = false,
  hasFixedWidth = false,
): Value {
  const { node, lowering } = site;
  const isPortable = lowering.activations.some(({ callee }) => "primitive" in callee);
  const args = isPortable ? withIntegerElements(overloads, site.args, lowering) : site.args;
  const { environment } = lowering;
  const { purpose } = environment;
  const instance = resolveOverload(label, overloads, args, node, environment.library);
  const { primitive } = instance;
  const choice = environment.choiceOf(instance);
  if (choice.kind === "hole")
    throw unavailable(
      node,
      `\`${labelOf(instance)}\` is not available on ${environment.target.name}: ${choice.reason}`,
    );
  if (lowering.activations.some(({ callee }) => callee === instance)) {
    throw cycleAt(
      node,
      instance,
      lowering.activations.flatMap(({ callee }) => ("primitive" in callee ? callee : [])),
    );
  }

  // In a callable library, every function checks its own bounds.
  const isInlined = purpose !== "callable" && isAlwaysInlined(primitive);
  const given = operandsFor(instance, args, node, lowering);
  const operands = isInlined
    ? given.map(({ param, value, node }) => ({ param, value: lowering.builder.fix(value, param.name), node }))
    : given;
  const inline = (body: Snippet, finish: (result: Argument) => Value): Value =>
    lowering.inside({ callee: instance, site: node, isLibrary: true }, () =>
      inlineBody(node, lowering, (frame) => {
        const onReturn = (value: Value, at: ts.Node): void => frame.onReturn(finish({ value, node: at }), at);
        lowerBody(instance, body, operands, { onReturn }, lowering);
      }),
    );
  if (isInlined && purpose === "kernel" && primitive.bounds) inline(primitive.bounds, () => VOID);
  const code = lowering.builder.capture(() =>
    isInlined && choice.kind === "portable"
      ? inline(choice.body, (result) => toResult(instance, result, lowering))
      : lowering.inside({ callee: instance, site: node, isLibrary: true }, () =>
          callRoutine(instance, operands, node, lowering),
        ),
  );
  lowering.builder.splice(code);
  if (isUsersChoice && !hasFixedWidth) warnOfWidth(label, instance, site, (body) => inline(body, ({ value }) => value));
  if (isUsersChoice && isSlowCall(instance, code, isInlined, environment.target)) {
    const message = `\`${label}\` goes lane by lane on ${TARGETS_PLACEHOLDER}, so it may be no faster there than a scalar loop.`;
    lowering.warn("lane-by-lane", message, node);
  }
  return code.value;
}

/** Whether its portable body becomes part of the caller's, where other primitives are called. */
export function isAlwaysInlined(primitive: Primitive): boolean {
  const { inline, params } = primitive;
  return inline || questionsOf(primitive).length > 0 || params.some(({ role }) => role === "array");
}

/** `callers` are the bodies that led to this call, outermost first. */
export function cycleAt(node: ts.Node, instance: Instance, callers: readonly Instance[]): Error {
  const cycle = [...unique(callers.slice(callers.indexOf(instance))), instance].map(
    ({ primitive }) => primitive.functor,
  );
  const message = `The portable body of \`${labelOf(instance)}\` depends on itself, in the cycle ${cycle.join(" → ")}. Give one of them a definition.`;
  return refusal(node, "cycle", message);
}

/** Lowers a primitive's `portable` or `bounds`, with its parameters in scope. */
export function lowerBody(
  instance: Instance,
  body: Snippet,
  operands: readonly Operand[],
  frame: Frame,
  lowering: Lowering,
): void {
  const file = parseSnippet(body);
  const scope = lowering.environment.scopeAround(instance).forCall(frame);
  for (const question of questionsOf(instance.primitive)) scope.define(question.name, question);
  for (const operand of operands) {
    const { name, role, variadic } = operand.param;
    const isInt = !variadic && (role === "int" || role === "index");
    bindIdentifier(identifierFor(operand.param), isInt, namesAssignedIn(file).has(name), operand, scope, lowering);
  }
  lowerStatements(file.statements, scope.forBlock(), lowering);
  if (lowering.builder.reachable) frame.onReturn(VOID, file.statements.at(-1) ?? file);
}

const identifierFor = memoize(({ name }: Parameter) => ts.factory.createIdentifier(name), new WeakMap());

/** What a portable body returns, as the signature declares it. */
export function toResult(instance: Instance, { value: returned, node }: Argument, lowering: Lowering): Value {
  const { returns, functor } = instance.primitive;
  const expected = returns ? kindOf(instance, returns) : "void";
  const value = asExpected(returned, expected, lowering);
  if (kindOfValue(value) !== expected) {
    const message = `\`${instance.type}.${functor}\` must return ${returns ? `a \`${describeKind(expected)}\`` : "nothing"}, but this gives ${describeValue(value)}.`;
    throw refusal(node, "type", message);
  }
  if (!isExpression(value) || !returns) return value;
  if (returns.role === "element") return toElement(value, resolveType(instance, returns.of));
  return returns.role === "int" ? toInt(value) : value;
}

function callRoutine(instance: Instance, operands: readonly Operand[], node: ts.Node, lowering: Lowering): Value {
  const { builder, environment } = lowering;
  const isSpecialized = environment.purpose !== "callable";
  const immediates: number[] = [];
  const args: (Expression | ArrayRef)[] = [];
  let restCount = 0;
  for (const { param, value } of operands) {
    const items = value.kind === "tuple" ? value.items : [value];
    if (param.variadic) restCount += items.length;
    for (const item of items) {
      if (!isExpression(item) && item.kind !== "array") continue;
      const immediate = isSpecialized && param.role === "immediate" && isExpression(item) ? numberOf(item) : undefined;
      if (immediate === undefined) args.push(item);
      else immediates.push(immediate);
    }
  }
  const routine = environment.routine(instance, isSpecialized ? { immediates, restCount } : undefined, node);
  if (!routine.result) {
    builder.emit({ kind: "perform", call: { kind: "call", routine, args } });
    return VOID;
  }
  const expression: Expression = { kind: "call", routine, args, type: routine.result };
  return takesArray(expression) ? builder.compute(expression, "loaded") : expression;
}
